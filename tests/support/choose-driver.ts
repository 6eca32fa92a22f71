// Global set-up of the GPU tests. They use whatever adapter Dawn finds; where it finds none, the
// SwiftShader that comes with the browser. A library path is read when a process starts, so the choice
// is made here, before the workers do.

import { spawnSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';
import { swiftShader } from '../../src/cli/vulkan-drivers.ts';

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

export default async function chooseDriver({ config }: TestProject): Promise<void> {
  let adapter = probeAdapter(config.root, {});
  // A driver that was asked for by name is never replaced by another.
  if (!adapter && !process.env.VK_ICD_FILENAMES) {
    const variables = (await swiftShader()) ?? {};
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
