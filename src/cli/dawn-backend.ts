// Draws through the `webgpu` package. That has a process of its own, since a driver is chosen as a process starts, and
// may crash or hang.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ZminError } from '../errors.ts';
import type { Backend } from './backends.ts';
import type { BakedFiles } from './baked-models.ts';
import type { AdapterKind } from './browser-flags.ts';
import type { DawnMessage } from './dawn-process.ts';
import { chooseAdapter, type LaunchOptions, mayHaveGpu } from './launch-browser.ts';
import { PageServer } from './page-server.ts';
import { softwareDrivers } from './vulkan-drivers.ts';

type Dawn = Omit<Backend, 'baked'>;

export function hasDawn(): boolean {
  try {
    return !!createRequire(import.meta.url).resolve('webgpu');
  } catch {
    return false;
  }
}

/** Nothing, if Dawn finds no adapter of that kind with these environment variables. */
async function start(
  kind: AdapterKind,
  variables: Record<string, string>,
  baked: BakedFiles,
): Promise<Dawn | undefined> {
  const server = new PageServer({ receives: false, baked });
  const child = fork(join(import.meta.dirname, 'dawn-process.js'), [kind, await server.listen()], {
    env: { ...process.env, ...variables },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let lastWords = '';
  child.stderr?.on('data', (text) => (lastWords = String(text).trim().split('\n').at(-1) ?? ''));
  const kill = (): boolean => child.kill('SIGKILL');
  process.on('exit', kill);
  const ended = once(child, 'close').then(([status, signal]) => {
    process.off('exit', kill);
    server.close();
    return new ZminError(
      'device',
      `the webgpu package failed: ${signal ?? (lastWords || `status ${status}`)}`,
    );
  });
  const close = async (): Promise<void> => void (kill() && (await ended));

  const waiting = new Map<number, { resolve(reply: ArrayBuffer): void; reject(error: Error): void }>();
  let count = 0;
  ended.then((error) => {
    for (const { reject } of waiting.values()) reject(error);
  });
  const [greeting]: DawnMessage[] = await Promise.race([once(child, 'message'), ended.then(() => [])]);
  if (!greeting || !('isReady' in greeting) || !greeting.isReady) {
    await close();
    if (greeting && 'failure' in greeting)
      throw new ZminError('device', `the webgpu package could not be loaded: ${greeting.failure}`);
    return undefined;
  }
  child.on('message', (message: DawnMessage) => {
    if (!('reply' in message)) return;
    waiting.get(message.id)?.resolve(message.reply);
    waiting.delete(message.id);
  });
  return {
    close,
    link: (request) =>
      new Promise((resolve, reject) => {
        waiting.set(++count, { resolve, reject });
        child.send({ id: count, request }, (error) => error && ended.then(reject));
      }),
  };
}

export async function openDawn(options: LaunchOptions, baked: BakedFiles): Promise<Dawn> {
  if (!hasDawn())
    throw new ZminError('device', '--backend node needs the webgpu package: run "npm install webgpu"');
  return chooseAdapter(
    options,
    async () => (mayHaveGpu() ? start('hardware', {}, baked) : undefined),
    async () => {
      for (const variables of await softwareDrivers()) {
        const dawn = await start('software', variables, baked);
        if (dawn) return dawn;
      }
      throw new ZminError(
        'device',
        "found no software driver that WebGPU can use: install conda-forge's mesa-lavapipe and libvulkan-loader, " +
          'mesa-vulkan-drivers of Debian 13 or later, or chromium for its SwiftShader, or name a driver in VK_ICD_FILENAMES',
      );
    },
    'through Vulkan',
  );
}
