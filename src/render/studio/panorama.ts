// Arithmetic on equirectangular pictures.

import type { Environment } from '../../mesh/environment.ts';
import type { Vector3 } from '../../viewing/matrix.ts';

/** A weight for the cosine of an angle. */
export type Lobe = (cosine: number) => number;

/** Of a place in the picture, from 0 to 1 each way. */
export function directionAt(u: number, v: number): Vector3 {
  const [azimuth, sine] = [2 * Math.PI * (u - 0.5), Math.sin(Math.PI * v)];
  return [sine * Math.cos(azimuth), Math.cos(Math.PI * v), sine * Math.sin(azimuth)];
}

export function cosineBetween(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Of the band between two heights of the picture. */
export function solidAngleBetween(top: number, bottom: number): number {
  return 2 * Math.PI * (Math.cos(Math.PI * top) - Math.cos(Math.PI * bottom));
}

/** `colorAt` also gets the texel's column and row. */
export function painted(
  width: number,
  height: number,
  colorAt: (direction: Vector3, x: number, y: number) => ArrayLike<number>,
): Environment {
  const data = new Float32Array(3 * width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      data.set(colorAt(directionAt((x + 0.5) / width, (y + 0.5) / height), x, y), 3 * (y * width + x));
  return { width, height, data };
}

/** For each of `count` cells, those of `sourceCount` that it overlaps, with their shares of it. */
function overlaps(
  count: number,
  sourceCount: number,
  measure: (from: number, to: number) => number,
): [number, number][][] {
  return Array.from({ length: count }, (_, cell) => {
    const [from, to] = [cell / count, (cell + 1) / count];
    const shares: [number, number][] = [];
    for (let i = Math.floor((cell * sourceCount) / count); i * count < (cell + 1) * sourceCount; i++)
      shares.push([
        i,
        measure(Math.max(from, i / sourceCount), Math.min(to, (i + 1) / sourceCount)) / measure(from, to),
      ]);
    return shares;
  });
}

/** Twice as wide as high, and with the same light. A value that is negative or not finite counts as none. */
export function resampled(source: Environment, width: number): Environment {
  const height = width / 2;
  const columns = overlaps(width, source.width, (from, to) => to - from);
  const data = new Float32Array(3 * width * height);
  overlaps(height, source.height, solidAngleBetween).forEach((rows, y) => {
    for (const [row, rowShare] of rows) {
      for (let x = 0; x < width; x++) {
        for (const [column, share] of columns[x]) {
          for (let channel = 0; channel < 3; channel++) {
            const value = source.data[3 * (row * source.width + column) + channel];
            if (value > 0 && value < Infinity)
              data[3 * (y * width + x) + channel] += rowShare * share * value;
          }
        }
      }
    }
  });
  return { width, height, data };
}

/**
 * The mean under a lobe round each direction. `width` is a multiple of the source's. A weight depends only on two
 * rows and on how far apart the columns are, so each serves a whole row.
 */
export function blurred(source: Environment, width: number, lobe: Lobe): Environment {
  const [height, step] = [width / 2, width / source.width];
  const data = new Float32Array(3 * width * height);
  const sums = new Float64Array(3 * width);
  const turns = Array.from({ length: width }, (_, shift) =>
    Math.cos((2 * Math.PI * (shift + 0.5 - step / 2)) / width),
  );
  for (let y = 0; y < height; y++) {
    let total = 0;
    sums.fill(0);
    for (let row = 0; row < source.height; row++) {
      const [a, b] = [(Math.PI * (y + 0.5)) / height, (Math.PI * (row + 0.5)) / source.height];
      const [along, across] = [Math.cos(a) * Math.cos(b), Math.sin(a) * Math.sin(b)];
      const area = solidAngleBetween(row / source.height, (row + 1) / source.height);
      for (let shift = 0; shift < width; shift++) {
        const weight = area * lobe(along + across * turns[shift]);
        total += weight / step;
        for (let x = 0, from = 3 * row * source.width; weight > 0 && x < source.width; x++) {
          const to = 3 * ((x * step + shift) % width);
          sums[to] += weight * source.data[from++];
          sums[to + 1] += weight * source.data[from++];
          sums[to + 2] += weight * source.data[from++];
        }
      }
    }
    data.set(
      sums.map((sum) => sum / total),
      3 * width * y,
    );
  }
  return { width, height, data };
}
