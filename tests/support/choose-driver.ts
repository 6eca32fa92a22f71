// Global set-up of the GPU tests. They use whatever adapter Dawn finds; where it finds none, the
// SwiftShader that comes with the browser. A library path is read when a process starts, so the choice
// is made here, before the workers do.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { findBrowser } from '../../src/cli/find-browser.ts';

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const LIBRARY_PATH = { win32: 'PATH', darwin: 'DYLD_LIBRARY_PATH' }[process.platform] ?? 'LD_LIBRARY_PATH';

const PROBE = `
  import { create } from 'webgpu';
  const gpu = create([]);
  const adapter = await gpu.requestAdapter();
  if (adapter) console.log(adapter.info.device || adapter.info.description || 'an unnamed adapter');
  process.exit();
`;

/** The name of the adapter that a process with these extra variables gets, or '' if it gets none. */
function probeAdapter(root: string, variables: Record<string, string>): string {
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', PROBE], {
    cwd: root,
    env: { ...process.env, ...variables },
    encoding: 'utf8',
  });
  return stdout.trim();
}

function swiftShaderFolder(browserPath: string): string | undefined {
  // Linux distributions put a script in /usr/bin, and the browser itself in a folder of the same name.
  const packaged = ['/usr/lib', '/usr/lib64'].map((folder) => join(folder, basename(browserPath)));
  const beside = dirname(realpathSync(browserPath));
  // On Windows the libraries are in a folder named for the version.
  const versions = readdirSync(beside).filter((name) => /^[\d.]+$/.test(name));
  return [beside, ...packaged, ...versions.map((version) => join(beside, version))].find((folder) =>
    existsSync(join(folder, SWIFTSHADER_MANIFEST)),
  );
}

async function swiftShaderVariables(): Promise<Record<string, string>> {
  const browserPath = await findBrowser();
  const folder = browserPath && swiftShaderFolder(browserPath);
  if (!folder) return {};
  return {
    VK_ICD_FILENAMES: join(folder, SWIFTSHADER_MANIFEST),
    [LIBRARY_PATH]: [folder, process.env[LIBRARY_PATH]].filter(Boolean).join(delimiter),
  };
}

export default async function chooseDriver({ config }: TestProject): Promise<void> {
  let adapter = probeAdapter(config.root, {});
  // A driver that was asked for by name is never replaced by another.
  if (!adapter && !process.env.VK_ICD_FILENAMES) {
    const variables = await swiftShaderVariables();
    config.env = { ...config.env, ...variables };
    adapter = probeAdapter(config.root, variables);
  }
  if (!adapter) {
    throw new Error(
      process.env.VK_ICD_FILENAMES
        ? `Dawn finds no adapter in VK_ICD_FILENAMES=${process.env.VK_ICD_FILENAMES}`
        : 'the GPU tests need a GPU, or the SwiftShader that comes with Chrome, Chromium or Edge',
    );
  }
  console.log(`GPU tests run on ${adapter}`);
}
