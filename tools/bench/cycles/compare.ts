// The studio look and three.js against Blender's Cycles, with direct light only.

import { execFile } from 'node:child_process';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { decode, encode } from 'fast-png';
import type { Page } from 'playwright-core';
import type { Table } from '../../../demos/benchmark/study.ts';
import type { AdapterKind } from '../../../src/cli/browser-flags.ts';
import { launchBrowser } from '../../../src/cli/launch-browser.ts';
import { ZminError } from '../../../src/errors.ts';
import { buildCode } from '../../build.ts';
import { bundle } from '../../bundle.ts';
import { glbOf, hdrOf, LIT_SCENES, type LitScene } from './scenes.ts';

const FOLDER = 'out/cycles';
const SIDE = 256;
const FOV_Y_DEGREES = 45;
const SAMPLES = { reference: 1024, timed: 64 };
const DEFAULT_PASSES = 64;
const PASSES = [17, 24, 32, 48, DEFAULT_PASSES, 96, 128, 192, 256];
/** three.js is given its best. */
const OCCLUSION_RADII = [0.25, 0.5, 1, 2];
const ORIGIN = 'http://localhost/';

type Pixels = ArrayLike<number>;

/** The root mean square over red, green and blue, in levels of 255. */
function errorOf(pixels: Pixels, reference: Pixels): number {
  let sum = 0;
  for (let i = 0; i < pixels.length; i++) sum += i % 4 === 3 ? 0 : (pixels[i] - reference[i]) ** 2;
  return Math.sqrt(sum / (0.75 * pixels.length));
}

async function drawInCycles(
  scene: LitScene,
  pathOf: (ending: string) => string,
): Promise<{ seconds: number; pixels: Pixels }[]> {
  const pictures = Object.values(SAMPLES).map((samples) => ({
    samples,
    path: pathOf(`-cycles-${samples}.png`),
  }));
  const order = {
    ...scene,
    lamps: scene.lamps ?? [],
    model: pathOf('.glb'),
    environment: pathOf('.hdr'),
    side: SIDE,
    fovYDegrees: FOV_Y_DEGREES,
    pictures,
  };
  const flags = ['--background', '--python-exit-code', '1', '--python', 'tools/bench/cycles/render.py'];
  const { stdout } = await promisify(execFile)('blender', [...flags, '--', JSON.stringify(order)], {
    maxBuffer: Infinity,
  }).catch((cause) => {
    if (cause.code !== 'ENOENT') throw cause;
    throw new ZminError(
      'argument',
      "--cycles needs blender on the PATH, such as Debian's blender with python3-numpy",
    );
  });
  const times = Array.from(stdout.matchAll(/^seconds: (.*)/gm), ([, seconds]) => Number(seconds));
  return Promise.all(
    pictures.map(async ({ path }, i) => ({ seconds: times[i], pixels: decode(await readFile(path)).data })),
  );
}

function inPage<Result>(page: Page, name: string, ...args: unknown[]): Promise<Result> {
  return page.evaluate(`import('./main.js').then((code) => code.${name}(...${JSON.stringify(args)}))`);
}

async function rowOf(
  scene: LitScene,
  scripts: Record<string, string>,
  adapter: AdapterKind,
): Promise<string[]> {
  const pathOf = (ending: string): string => resolve(FOLDER, scene.name + ending);
  const save = (ending: string, pixels: Pixels): Promise<void> =>
    writeFile(pathOf(ending), encode({ width: SIDE, height: SIDE, data: Uint8Array.from(pixels) }));
  const [glb, hdr] = [await glbOf(scene), hdrOf(scene.environment())];
  await Promise.all([writeFile(pathOf('.glb'), glb), writeFile(pathOf('.hdr'), hdr)]);
  const [reference, timed] = await drawInCycles(scene, pathOf);
  const goal = errorOf(timed.pixels, reference.pixels);

  const browser = await launchBrowser({ adapter });
  try {
    const page = await browser.newPage();
    const files: Record<string, string | Uint8Array> = {
      '': '<!doctype html>',
      ...scripts,
      'model.glb': glb,
      'sky.hdr': hdr,
    };
    await page.route(`${ORIGIN}**`, (route) => {
      const name = route.request().url().slice(ORIGIN.length);
      return route.fulfill({
        body: Buffer.from(files[name] ?? ''),
        contentType: name ? 'text/javascript' : 'text/html',
      });
    });
    await page.goto(ORIGIN);
    await inPage(page, 'open', { ...scene, side: SIDE, fovYDegrees: FOV_Y_DEGREES });
    const draw = async (passes: number): Promise<{ seconds: number; pixels: Pixels; error: number }> => {
      const drawn = await inPage<{ seconds: number; pixels: Pixels }>(page, 'drawInZmin', passes);
      return { ...drawn, error: errorOf(drawn.pixels, reference.pixels) };
    };
    await draw(2);
    const ours = await draw(DEFAULT_PASSES);
    await save('-zmin.png', ours.pixels);
    let reached = 'not reached';
    for (const passes of PASSES) {
      const { seconds, error } = passes === DEFAULT_PASSES ? ours : await draw(passes);
      reached = `${error.toFixed(2)} after ${passes} passes, ${seconds.toFixed(1)} s`;
      if (error <= goal || seconds > 2 * timed.seconds) break;
    }

    const [theirs] = (await inPage<Pixels[]>(page, 'drawInThree', OCCLUSION_RADII))
      .map((pixels) => ({ pixels, error: errorOf(pixels, reference.pixels) }))
      .sort((a, b) => a.error - b.error);
    await save('-three.png', theirs.pixels);
    const errors = [ours.error, theirs.error, ours.error / theirs.error].map((value) => value.toFixed(2));
    return [scene.name, ...errors, `${goal.toFixed(2)}, ${timed.seconds.toFixed(1)} s`, reached];
  } finally {
    await browser.close();
  }
}

export async function benchCycles(adapter: AdapterKind, onProgress: (text: string) => void): Promise<Table> {
  await buildCode();
  await mkdir(FOLDER, { recursive: true });
  const scripts = await bundle('tools/bench/cycles/page.js');
  const rows: string[][] = [];
  for (const scene of LIT_SCENES) {
    onProgress(`Drawing the ${scene.name}`);
    rows.push(await rowOf(scene, scripts, adapter));
  }
  return {
    title: 'Against Cycles',
    note:
      `Errors at ${SIDE}x${SIDE} from ${SAMPLES.reference} samples of Cycles, in levels of 255. zmin has ${DEFAULT_PASSES} passes on the ${adapter} adapter, ` +
      `and is to have at most half of three.js's error. It is also to reach that of ${SAMPLES.timed} samples sooner than Cycles. The pictures are in ${FOLDER}.`,
    head: ['Scene', 'zmin', 'three.js', 'Ratio', `Cycles, ${SAMPLES.timed} samples`, 'zmin, towards that'],
    rows,
  };
}
