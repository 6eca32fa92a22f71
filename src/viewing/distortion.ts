// OpenCV's lens: Brown and Conrady's radial and tangential terms, with a rational radial one.

import { badArgument, describe, finiteNumbers } from '../arguments.ts';
import type { OpenCvCamera } from './opencv.ts';

const LENGTHS = [4, 5, 8];
const MAX_STEPS = 40;
const TOLERANCE_PIXELS = 1e-5;

/** k1, k2, p1, p2, k3, k4, k5 and k6, or nothing if all are 0. */
export function checkedDistortion(given: ArrayLike<number> | undefined, name: string): number[] | undefined {
  if (given === undefined) return undefined;
  if (!LENGTHS.includes(given?.length)) {
    const lacked = { 12: ' of the thin prism model', 14: ' of the tilted model' }[given?.length] ?? '';
    throw badArgument(
      `${name} must be k1, k2, p1, p2, then perhaps k3, then perhaps k4, k5, k6: not ${given?.length ?? describe(given)} numbers${lacked}`,
    );
  }
  const terms = [...finiteNumbers(given, given.length, name), 0, 0, 0, 0].slice(0, 8);
  return terms.some(Boolean) ? terms : undefined;
}

/** Where the centre of each pixel looks. */
export interface LensRays {
  /** x / z and y / z in OpenCV's axes, by rows. NaN where the lens's formula turns back before it reaches the pixel. */
  slopes: Float32Array;
  /** The most by which the lens stretches the pinhole's picture, and at least 1. */
  magnification: number;
}

/** By Newton's method. Each pixel starts from its neighbour nearer the axis, which keeps it on the lens's first sheet. */
export function lensRays({ width, height, intrinsics, skew = 0 }: OpenCvCamera, terms: number[]): LensRays {
  const [fx, fy, cx, cy] = Array.from(intrinsics);
  const [k1, k2, p1, p2, k3, k4, k5, k6] = terms;
  const slopes = new Float32Array(2 * width * height).fill(Number.NaN);
  let magnification = 1;

  function solve(column: number, line: number, from: number | undefined): number | undefined {
    const v = (line - cy) / fy;
    const u = (column - cx - skew * v) / fx;
    let [x, y] = from === undefined ? [0, 0] : [slopes[from], slopes[from + 1]];
    for (let step = 0; step < MAX_STEPS; step++) {
      const r = x * x + y * y;
      const below = 1 + r * (k4 + r * (k5 + r * k6));
      const radial = (1 + r * (k1 + r * (k2 + r * k3))) / below;
      const growth =
        (2 * (k1 + r * (2 * k2 + 3 * r * k3) - radial * (k4 + r * (2 * k5 + 3 * r * k6)))) / below;
      const missX = x * radial + 2 * p1 * x * y + p2 * (r + 2 * x * x) - u;
      const missY = y * radial + p1 * (r + 2 * y * y) + 2 * p2 * x * y - v;
      // The Jacobian is symmetric.
      const xx = radial + x * x * growth + 2 * p1 * y + 6 * p2 * x;
      const yy = radial + y * y * growth + 6 * p1 * y + 2 * p2 * x;
      const xy = x * y * growth + 2 * p1 * x + 2 * p2 * y;
      const determinant = xx * yy - xy * xy;
      if (!(determinant > 0 && xx > 0)) break;
      if (Math.abs(missX * fx) + Math.abs(missY * fy) < TOLERANCE_PIXELS) {
        const at = 2 * (line * width + column);
        slopes[at] = x;
        slopes[at + 1] = y;
        magnification = Math.max(magnification, (xx + yy + Math.sqrt((xx - yy) ** 2 + 4 * xy * xy)) / 2);
        return at;
      }
      x -= (yy * missX - xy * missY) / determinant;
      y -= (xx * missY - xy * missX) / determinant;
    }
    return undefined;
  }

  /** Visits the places of a line from the one nearest to `middle` outwards, in both directions, while they have rays. */
  function spread(
    middle: number,
    count: number,
    from: number | undefined,
    visit: (at: number, from?: number) => number | undefined,
  ): number | undefined {
    const start = Math.min(Math.max(Math.round(middle), 0), count - 1);
    const first = visit(start, from);
    for (const step of [-1, 1])
      for (let at = start + step, last = first; last !== undefined && at >= 0 && at < count; at += step)
        last = visit(at, last);
    return first;
  }
  spread(cy, height, undefined, (line, above) =>
    spread(cx, width, above, (column, from) => solve(column, line, from)),
  );
  return { slopes, magnification };
}
