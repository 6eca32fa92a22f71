// Looks into drawn frames. Failures name the first few pixels, where a matcher would print them all.

import { expect } from 'vitest';
import { compareWithReference } from '../reference/compare.ts';
import type { ReferenceScene } from '../reference/scene.ts';
import type { DrawnFrame } from './draw.ts';

const PIXELS_DESCRIBED = 5;

export function objectAt({ ids, width }: DrawnFrame, x: number, y: number): number {
  return ids[2 * (y * width + x)];
}

export function colorAt({ pixels, width }: DrawnFrame, x: number, y: number): number[] {
  return [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
}

/** The ids of the objects that show, ascending. */
export function objectsSeen({ ids }: Pick<DrawnFrame, 'ids'>): number[] {
  const seen = new Set(ids.filter((_, i) => i % 2 === 0));
  seen.delete(-1);
  return [...seen].sort((a, b) => a - b);
}

export function coveredPixels({ depth }: Pick<DrawnFrame, 'depth'>): number {
  return depth.reduce((count, value) => count + Number(value !== Infinity), 0);
}

/** `faultAt` returns what is wrong with a pixel, or something falsy. */
export function expectEveryPixel(
  { width, height }: { width: number; height: number },
  faultAt: (x: number, y: number, pixel: number) => string | false | undefined,
): void {
  const described: string[] = [];
  let count = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const fault = faultAt(x, y, y * width + x);
      if (fault && count++ < PIXELS_DESCRIBED) described.push(`(${x}, ${y}) ${fault}`);
    }
  }
  if (count > 0) expect.fail(`${count} of ${width}x${height} pixels are wrong: ${described.join('; ')}`);
}

/** The same ids, depths and colours, bit for bit. */
export function expectSameFrame(actual: DrawnFrame, expected: DrawnFrame): void {
  expect([actual.width, actual.height]).toEqual([expected.width, expected.height]);
  for (const [plane, stride] of [
    ['ids', 2],
    ['depth', 1],
    ['pixels', 4],
  ] as const) {
    const [found, wanted] = [actual[plane], expected[plane]];
    expect(found.length, plane).toBe(wanted.length);
    if (Buffer.from(found.buffer).equals(Buffer.from(wanted.buffer))) continue;
    expectEveryPixel(expected, (_x, _y, pixel) => {
      const [a, b] = [found, wanted].map((values) =>
        values.subarray(stride * pixel, stride * (pixel + 1)).join(),
      );
      return a !== b && `has ${plane} ${a}, not ${b}`;
    });
  }
}

export function expectMatchesReference(scene: ReferenceScene, frame: DrawnFrame): void {
  const { covered, mismatched, mismatches } = compareWithReference(scene, frame);
  expect(mismatches, `${mismatched} pixels differ from the reference`).toEqual([]);
  expect(covered, 'pixels that the scene covers').toBeGreaterThan(0);
}

/** Colours are 8-bit: a channel may be rounded either way, and `levels` allows more. */
export function colorFault(actual: number[], expected: number[], levels = 1): string | false {
  const isClose = expected.every((value, channel) => Math.abs(actual[channel] - 255 * value) <= levels);
  return !isClose && `is ${actual}, not ${expected.map((value) => (255 * value).toFixed(1))}`;
}

export function cropOf(frame: DrawnFrame, { x, y, width, height }): DrawnFrame {
  const crop = (values, stride: number) =>
    new values.constructor(width * height * stride).map((_, i: number) => {
      const pixel = Math.floor(i / stride);
      return values[
        ((y + Math.floor(pixel / width)) * frame.width + x + (pixel % width)) * stride + (i % stride)
      ];
    });
  return {
    ...frame,
    width,
    height,
    ids: crop(frame.ids, 2),
    depth: crop(frame.depth, 1),
    pixels: crop(frame.pixels, 4),
  };
}
