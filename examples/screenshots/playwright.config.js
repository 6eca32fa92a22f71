import { defineConfig } from 'playwright/test';
import { launchOptions } from 'zmin/playwright';

export default defineConfig({
  testDir: 'tests',
  // One baseline serves every machine.
  snapshotPathTemplate: '{testDir}/baselines/{arg}{ext}',
  fullyParallel: true,
  // The software driver compiles shaders on the processor, for each page anew.
  timeout: 120_000,
  expect: { timeout: 30_000, toHaveScreenshot: { threshold: 0, maxDiffPixels: 0 } },
  use: { launchOptions: launchOptions(), viewport: { width: 320, height: 240 } },
  webServer: {
    command: 'vite build && vite preview --port 0',
    env: { FORCE_COLOR: '0', NO_COLOR: '1' },
    // Any free port will do: the address that Vite prints becomes the tests' base URL.
    wait: { stdout: /Local: +(?<playwright_test_base_url>\S+)/ },
  },
});
