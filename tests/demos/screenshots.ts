// Compares pictures with committed baselines. `ZMIN_UPDATE_BASELINES=1` writes them instead.

import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, encode } from 'fast-png';
import pixelmatch from 'pixelmatch';

const FAILURES = fileURLToPath(new URL('../../out/screenshots/', import.meta.url));
/** Enough for the rounding of another processor or browser version. */
const COLOR_THRESHOLD = 0.02;
const MAX_DIFFERENT_SHARE = 0.0002;

export interface Picture {
  width: number;
  height: number;
  /** RGBA. */
  data: Uint8Array;
}

/** Takes 8-bit RGB or RGBA. */
export function decodePicture(png: Uint8Array): Picture {
  const { width, height, channels, data } = decode(png);
  const rgba = new Uint8Array(4 * width * height);
  return {
    width,
    height,
    data: rgba.map((_, i) => (i % 4 < channels ? data[(i >> 2) * channels + (i % 4)] : 255)),
  };
}

/** Anti-aliased pixels count too: lines are made of them. */
export function countDifferences(a: Picture, b: Picture, marked?: Uint8Array): number {
  return pixelmatch(a.data, b.data, marked, a.width, a.height, {
    threshold: COLOR_THRESHOLD,
    includeAA: true,
  });
}

async function save(path: string, picture: Picture): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, encode(picture, { zlib: { level: 9 } }));
}

/** On a mismatch, leaves the picture and the difference in `failureFolder`, by default out/screenshots. */
export async function expectBaseline(
  picture: Picture,
  baselineUrl: URL,
  failureFolder = FAILURES,
): Promise<void> {
  const path = fileURLToPath(baselineUrl);
  if (process.env.ZMIN_UPDATE_BASELINES === '1') return save(path, picture);
  if (!existsSync(path))
    throw new Error(`${path} is missing: run with ZMIN_UPDATE_BASELINES=1, and look at it`);

  const baseline = decodePicture(await readFile(path));
  const [size, baselineSize] = [picture, baseline].map(({ width, height }) => `${width}x${height}`);
  if (size !== baselineSize) throw new Error(`the picture is ${size}, but ${path} is ${baselineSize}`);

  const marked = new Uint8Array(picture.data.length);
  const count = countDifferences(baseline, picture, marked);
  if (count <= MAX_DIFFERENT_SHARE * picture.width * picture.height) return;
  const stem = join(failureFolder, basename(path, '.png'));
  await save(`${stem}.actual.png`, picture);
  await save(`${stem}.difference.png`, { ...picture, data: marked });
  throw new Error(`${count} pixels differ from ${path}: see ${stem}.difference.png`);
}
