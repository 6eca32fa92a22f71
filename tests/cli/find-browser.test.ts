import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findBrowser } from '../../src/cli/find-browser.ts';
import { folderWith } from './support.ts';

let home: string;
vi.mock('node:os', async (original) => ({ ...(await original()), homedir: () => home }));
vi.mock('playwright-core', () => ({ chromium: { executablePath: () => join(home, 'playwright/chrome') } }));

const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });

function install(path) {
  mkdirSync(dirname(join(home, path)), { recursive: true });
  writeFileSync(join(home, path), '', { mode: 0o755 });
  return join(home, path);
}

beforeEach(() => {
  home = folderWith();
  pretend('linux');
  vi.stubEnv('PATH', join(home, 'bin'));
  vi.stubEnv('ZMIN_BROWSER', undefined);
});

afterEach(() => {
  pretend(platform);
  vi.unstubAllEnvs();
});

test("Chrome comes before Chromium, Edge and Playwright's download", async () => {
  expect(await findBrowser()).toBeUndefined();
  for (const path of ['playwright/chrome', 'bin/microsoft-edge', 'bin/chromium', 'bin/google-chrome']) {
    const installed = install(path);
    expect(await findBrowser()).toBe(installed);
  }
});

test('a folder with the name of a browser is passed over', async () => {
  install('bin/chromium/readme');
  expect(await findBrowser()).toBeUndefined();
});

test('ZMIN_BROWSER names a path or a command, and nothing stands in for it', async () => {
  install('bin/chromium');
  const brave = install('bin/brave');
  for (const name of [brave, 'brave']) {
    vi.stubEnv('ZMIN_BROWSER', name);
    expect(await findBrowser()).toBe(brave);
  }
  vi.stubEnv('ZMIN_BROWSER', 'mosaic');
  await expect(findBrowser()).rejects.toThrow('ZMIN_BROWSER is "mosaic", which is no program');
});

test('on macOS it looks among the applications', async () => {
  pretend('darwin');
  install('Applications/Google Chrome.app/Contents/MacOS/Google Chrome');
  expect(await findBrowser()).toMatch(/Google Chrome\.app.Contents.MacOS.Google Chrome$/);
});

test('on Windows it looks among the program files', async () => {
  pretend('win32');
  for (const variable of ['LOCALAPPDATA', 'PROGRAMFILES']) vi.stubEnv(variable, undefined);
  vi.stubEnv('PROGRAMFILES(X86)', home);
  const edge = install('Microsoft/Edge/Application/msedge.exe');
  expect(await findBrowser()).toBe(edge);
});
