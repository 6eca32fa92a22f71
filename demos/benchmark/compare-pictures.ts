// Whether two rasterizers drew the same picture, though they snap vertices to different grids.
//
// Moving the edges in a picture by d pixels changes it by about d times its total variation, the sum
// of the differences between neighbouring pixels. So the difference between two pictures, over that
// variation, says how far the edges would have to move to explain it.

import type { Rgb } from './scene.ts';

/** The coarsest grid that a WebGPU driver snaps to. */
export const MAX_SHIFT_PIXELS = 1 / 16;
/** Drivers may round to sRGB either way. */
const ROUNDING_LEVELS = 1;
const HASH_BYTES = 8;

export interface Picture {
  width: number;
  /** RGBA. */
  pixels: Uint8ClampedArray;
}

export interface Comparison {
  /** The shift that would explain the difference in which pixels are covered. */
  coverageShiftPixels: number;
  /** The shift that would explain the difference in colour. */
  shadingShiftPixels: number;
  isSame: boolean;
}

type Plane = Uint8ClampedArray;

function channelsOf({ pixels }: Picture): Plane[] {
  return [0, 1, 2].map((channel) =>
    new Uint8ClampedArray(pixels.length / 4).map((_, i) => pixels[4 * i + channel]),
  );
}

function coverageOf(channels: Plane[], background: Rgb): Plane {
  const isCovered = (i: number): boolean =>
    channels.some((plane, c) => Math.abs(plane[i] - Math.round(255 * background[c])) > ROUNDING_LEVELS);
  return channels[0].map((_, i) => (isCovered(i) ? 255 : 0));
}

function shiftBetween(planes: Plane[], others: Plane[], width: number): number {
  const distance = (a: number, b: number): number =>
    Math.abs(a - b) > ROUNDING_LEVELS ? Math.abs(a - b) : 0;
  let difference = 0;
  let variation = 0;
  planes.forEach((plane, p) => {
    for (let i = 0; i < plane.length; i++) {
      difference += distance(plane[i], others[p][i]);
      if (i % width > 0) variation += distance(plane[i], plane[i - 1]);
      if (i >= width) variation += distance(plane[i], plane[i - width]);
    }
  });
  // A blank reference has no variation, and JSON has no infinity.
  return difference / Math.max(variation, 1);
}

/**
 * The pictures have one size. Two empty ones do not pass: they show that nothing was drawn. Simplified
 * meshes may shift by `lodError` more.
 */
export function comparePictures(
  reference: Picture,
  other: Picture,
  background: Rgb,
  lodError = 0,
): Comparison {
  const [channels, otherChannels] = [reference, other].map(channelsOf);
  const [coverage, otherCoverage] = [channels, otherChannels].map((planes) => coverageOf(planes, background));
  const coverageShiftPixels = shiftBetween([coverage], [otherCoverage], reference.width);
  const shadingShiftPixels = shiftBetween(channels, otherChannels, reference.width);
  const isSame =
    coverage.some(Boolean) &&
    Math.max(coverageShiftPixels, shadingShiftPixels) <= MAX_SHIFT_PIXELS + lodError;
  return { coverageShiftPixels, shadingShiftPixels, isSame };
}

export function countDifferingPixels({ pixels }: Picture, other: Picture): number {
  let count = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    count += Number([0, 1, 2, 3].some((channel) => pixels[at + channel] !== other.pixels[at + channel]));
  }
  return count;
}

export async function hashOf({ pixels }: Picture): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', pixels.slice()));
  return Array.from(digest.subarray(0, HASH_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
