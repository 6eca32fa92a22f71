// An image and its mip levels, cut into tiles.

import { IMAGE_TILE_SIDE as SIDE, IMAGE_TILE_STEP as STEP } from './layout.ts';
import type { DecodedImage } from './material.ts';
import { halved, type ImageContent } from './mip-level.ts';
import { inRowSlices, type Sliced } from './slices.ts';

export interface TiledImage {
  width: number;
  height: number;
  /** A word a texel: level after level, each tile by tile, each of those by rows. */
  texels: Uint32Array<ArrayBuffer>;
}

const tiledImages = new WeakMap<DecodedImage, Partial<Record<ImageContent, TiledImage>>>();

function tileCount(width: number, height: number): number {
  return Math.ceil(width / STEP) * Math.ceil(height / STEP);
}

/** Beyond its last column and row the image repeats. Sampling that clamps never looks there. */
function* writeTiles({ width, height, data }: DecodedImage, tiles: Uint32Array): Sliced<void> {
  const aligned = data.byteOffset % 4 === 0 ? data : new Uint8Array(data);
  const source = new Uint32Array(aligned.buffer, aligned.byteOffset, width * height);
  let at = 0;
  yield* inRowSlices(Math.ceil(height / STEP), width * STEP, (tileRow) => {
    for (let left = 0; left < width; left += STEP) {
      for (let y = 0; y < SIDE; y++) {
        const row = ((tileRow * STEP + y) % height) * width;
        for (let x = left; x < left + SIDE; x++) tiles[at++] = source[row + (x < width ? x : x % width)];
      }
    }
  });
}

function* tile(image: DecodedImage, content: ImageContent): Sliced<TiledImage> {
  const { width, height } = image;
  const counts = Array.from({ length: 32 - Math.clz32(Math.max(width, height)) }, (_, level) =>
    tileCount(Math.max(width >> level, 1), Math.max(height >> level, 1)),
  );
  const texels = new Uint32Array(counts.reduce((sum, count) => sum + count) * SIDE ** 2);
  let [level, start] = [image, 0];
  for (const count of counts) {
    if (start > 0) level = yield* halved(level, content);
    yield* writeTiles(level, texels.subarray(start));
    start += count * SIDE ** 2;
  }
  return { width, height, texels };
}

/** An image is read once for each kind of content, however many meshes have it. */
export function* tiledImageOf(image: DecodedImage, content: ImageContent): Sliced<TiledImage> {
  const known = tiledImages.get(image) ?? {};
  tiledImages.set(image, known);
  const tiled = known[content] ?? (yield* tile(image, content));
  // Another mesh may have got there meanwhile.
  known[content] ??= tiled;
  return known[content];
}
