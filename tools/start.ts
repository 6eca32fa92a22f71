import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { createServer } from 'vite';
import { hasDisplay, showInOwnBrowser } from '../src/cli/desktop.ts';
import { launchOffscreenBrowser } from '../src/cli/launch-browser.ts';
import { DRAGON_PATH } from './baked-dragon.ts';
import { buildCommand } from './build.ts';
import { runScript } from './programs.ts';

const PICTURE = 'out/dragon.png';

/** It fills the picture with the dragon. */
const SHOT = '--look studio --eye 0.075,0.185,0.385 --target -0.003,0.122,0 --fov 24 --background #2b303a';

async function hasGpu(): Promise<boolean> {
  let isSoftware = false;
  await (await launchOffscreenBrowser({ warn: () => (isSoftware = true) })).close();
  return !isSoftware;
}

async function renderDragon(): Promise<void> {
  const [isQuick] = await Promise.all([hasGpu(), buildCommand()]);
  const quality = isQuick ? '--ground shadow' : '--adapter software --passes 1';
  mkdirSync('out', { recursive: true });
  runScript('dist/node/zmin.js', ['render', DRAGON_PATH, '-o', PICTURE, ...`${SHOT} ${quality}`.split(' ')]);
  console.log(`There is no display for the demo, so the dragon is in ${resolve(PICTURE)}`);
}

/** In a browser of our own launching, since on Linux the user's may have WebGPU switched off. */
export async function showDemo(name: string): Promise<void> {
  const server = await createServer({ configFile: 'demos/vite.config.ts', server: { open: false } });
  try {
    const [url] = (await server.listen()).resolvedUrls?.local ?? [];
    console.log(`The demos are at ${url}. Close the window or press Ctrl-C to stop.`);
    await showInOwnBrowser(`${url}${name}/`, 'auto');
  } finally {
    await server.close();
  }
}

export default async function start(): Promise<void> {
  if (!hasDisplay()) return renderDragon();
  await showDemo('viewer');
}
