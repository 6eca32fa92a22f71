// Generates and bakes the model of the landscape demo, unless it is there, and shows it.

import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command } from 'commander';
import { hasDisplay } from '../src/cli/desktop.ts';
import { ZminError } from '../src/errors.ts';
import { buildCode } from './build.ts';
import { writeTerrain } from './landscape/terrain.ts';
import { runScript } from './programs.ts';
import { showDemo } from './start.ts';

/** The demos serve this folder at their root. */
const LANDSCAPE_PATH = 'out/served/landscape.zmin';
const SOURCE_PATH = 'out/landscape.ply';
const DEFAULT_MILLIONS = 100;

export default async function landscape(args: string[]): Promise<void> {
  const { millions } = new Command('npm run landscape --')
    .description(`Makes ${LANDSCAPE_PATH}, and opens the demo that flies over it.`)
    .option('--millions <count>', `of triangles; it is then made anew (default: ${DEFAULT_MILLIONS})`, Number)
    .parse(args, { from: 'user' })
    .opts<{ millions?: number }>();
  if (millions !== undefined && !(millions > 0 && millions <= 4000))
    throw new ZminError('argument', '--millions must be above 0, and at most 4000');

  if (millions !== undefined || !existsSync(LANDSCAPE_PATH)) {
    await buildCode();
    mkdirSync(dirname(LANDSCAPE_PATH), { recursive: true });
    console.error(`Generating ${SOURCE_PATH}`);
    writeTerrain(SOURCE_PATH, 1e6 * (millions ?? DEFAULT_MILLIONS));
    runScript('dist/node/zmin.js', ['bake', SOURCE_PATH, '-o', LANDSCAPE_PATH]);
    rmSync(SOURCE_PATH);
  }
  if (hasDisplay()) await showDemo('landscape');
  else console.log(`There is no display for the demo. Its model is ${LANDSCAPE_PATH}`);
}
