// The body of a page of an image, before it is deflated. It loses nothing. Green is taken from red and blue, and
// each channel is predicted as in LOCO-I (Weinberger, Seroussi and Sapiro, 2000) and stored by itself.

import type { PageArea } from '../../mesh/image-pages.ts';
import { IMAGE_TILE_SIDE as SIDE, IMAGE_TILE_STEP as STEP } from '../../mesh/layout.ts';
import type { DecodedImage } from '../../mesh/material.ts';

type Size = Pick<PageArea, 'width' | 'height'>;

/** A page has one more column and row, from its neighbours. */
export function residualCount({ width, height }: Size): number {
  return 4 * (width + 1) * (height + 1);
}

export function tileCountOf({ width, height }: Size): number {
  return Math.ceil(width / STEP) * Math.ceil(height / STEP);
}

/** From the values to the left and above. A plane of `planes` has `height` + 1 rows of `columns`. */
function predict(planes: Uint8Array, at: number, x: number, y: number, columns: number): number {
  if (y === 0) return x === 0 ? 0 : planes[at - 1];
  if (x === 0) return planes[at - columns];
  const left = planes[at - 1];
  const above = planes[at - columns];
  const slope = left + above - planes[at - columns - 1];
  return Math.max(Math.min(left, above), Math.min(Math.max(left, above), slope));
}

/** Beyond its last column and row the level repeats, as in a `TiledImage`. */
export function residualsOf(level: DecodedImage, area: PageArea): Uint8Array {
  const { data } = level;
  const [columns, rows] = [area.width + 1, area.height + 1];
  const size = columns * rows;
  const planes = new Uint8Array(4 * size);
  for (let y = 0, at = 0; y < rows; y++) {
    const row = ((area.top + y) % level.height) * level.width;
    for (let x = 0; x < columns; x++, at++) {
      const from = 4 * (row + ((area.left + x) % level.width));
      planes[at] = data[from + 1];
      planes[size + at] = data[from] - data[from + 1] + 128;
      planes[2 * size + at] = data[from + 2] - data[from + 1] + 128;
      planes[3 * size + at] = data[from + 3];
    }
  }
  const residuals = new Uint8Array(planes.length);
  for (let row = 0, at = 0; row < 4 * rows; row++)
    for (let x = 0, y = row % rows; x < columns; x++, at++)
      residuals[at] = planes[at] - predict(planes, at, x, y, columns);
  return residuals;
}

/** Tile by tile. It overwrites the residuals. */
export function texelsOf(residuals: Uint8Array, area: Size): Uint32Array<ArrayBuffer> {
  const [columns, rows] = [area.width + 1, area.height + 1];
  const size = columns * rows;
  const planes = residuals;
  for (let row = 0, at = 0; row < 4 * rows; row++)
    for (let x = 0, y = row % rows; x < columns; x++, at++) planes[at] += predict(planes, at, x, y, columns);

  const bytes = new Uint8Array(4 * SIDE ** 2 * tileCountOf(area));
  let to = 0;
  for (let top = 0; top < area.height; top += STEP) {
    for (let left = 0; left < area.width; left += STEP) {
      for (let y = top; y < top + SIDE; y++) {
        for (let x = left; x < left + SIDE; x++) {
          const at = Math.min(y, area.height) * columns + Math.min(x, area.width);
          bytes[to++] = planes[size + at] + planes[at] - 128;
          bytes[to++] = planes[at];
          bytes[to++] = planes[2 * size + at] + planes[at] - 128;
          bytes[to++] = planes[3 * size + at];
        }
      }
    }
  }
  return new Uint32Array(bytes.buffer);
}
