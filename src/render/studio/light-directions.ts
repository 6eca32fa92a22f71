// The directions from which the passes draw shadows. Each pass has one within the environment's brightest cone, its
// key, and each but the first has one from the rest of the sky.

import type { Environment } from '../../mesh/environment.ts';
import { mixed, RADIANS_PER_DEGREE, scaled, unit, type Vector3 } from '../../viewing/matrix.ts';
import { cosineBetween, directionAt, solidAngleBetween } from './panorama.ts';

/** The key is widened until it has this share of the light, since it gets half of all directions. */
const KEY_SHARE = 0.25;
const NARROWEST_KEY_COSINE = Math.cos(20 * RADIANS_PER_DEGREE);
const KEY_COSINE_STEPS = 100;
/** Fewer would each cast a shadow of their own. Those that no pass draws count as open. */
const LEAST_SKY_DIRECTIONS = 16;
/** A dim part of the sky is all that some surfaces see, so it is sampled as if it had this much of the mean more. */
const SKY_EVENNESS = 0.5;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface LightDirection {
  /** In the environment's own axes. */
  toward: Vector3;
  /** What it gives a surface that faces it. Together the directions have all of the environment's light. */
  light: number[];
}

export interface LightDirections {
  key: LightDirection[];
  sky: LightDirection[];
}

/** Van der Corput's sequence. */
export function radicalInverse(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + radicalInverse(Math.floor(index / base), base)) / base;
}

function luminanceAt(data: Float32Array, texel: number): number {
  return 0.2126 * data[3 * texel] + 0.7152 * data[3 * texel + 1] + 0.0722 * data[3 * texel + 2];
}

/** Where so much of the weights' sum is reached, counted in weights. */
function placeOf(share: number, weights: Float64Array): number {
  let left = share * weights.reduce((sum, weight) => sum + weight);
  let at = 0;
  for (const last = weights.findLastIndex((weight) => weight > 0); at < last && left >= weights[at]; at++)
    left -= weights[at];
  return at + Math.min(left / weights[at], 1 - 1e-9);
}

/** A Fibonacci lattice, warped to follow the light of some texels, in an order that spreads the first ones out. */
function sampled(
  { width, height, data }: Environment,
  isMember: boolean[],
  evenness: number,
  count: number,
): LightDirection[] {
  const areas = Array.from(
    { length: height },
    (_, y) => solidAngleBetween(y / height, (y + 1) / height) / width,
  );
  const weighted = (extra: number): Float64Array =>
    new Float64Array(width * height).map((_, texel) =>
      isMember[texel] ? areas[Math.floor(texel / width)] * (luminanceAt(data, texel) + extra) : 0,
    );
  const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value);
  const weights = weighted((evenness * sumOf(weighted(0))) / (4 * Math.PI));
  const rowOf = (y: number): Float64Array => weights.subarray(y * width, (y + 1) * width);
  const rows = new Float64Array(height).map((_, y) => sumOf(rowOf(y)));
  const total = sumOf(rows);
  if (total === 0) return [];

  const order = Array.from({ length: count }, (_, i) => i).sort(
    (a, b) => radicalInverse(a, 2) - radicalInverse(b, 2),
  );
  return order.map((i) => {
    const v = placeOf((i + 0.5) / count, rows);
    const u = placeOf((0.5 + i * GOLDEN_RATIO) % 1, rowOf(Math.floor(v)));
    const texel = Math.floor(v) * width + Math.floor(u);
    const share = (areas[Math.floor(v)] * total) / (weights[texel] * count * Math.PI);
    return {
      toward: directionAt(u / width, v / height),
      light: scaled([...data.subarray(3 * texel, 3 * texel + 3)], share),
    };
  });
}

function directionOf({ width, height }: Environment, texel: number): Vector3 {
  return directionAt(((texel % width) + 0.5) / width, (Math.floor(texel / width) + 0.5) / height);
}

/** The cosine of the key's edge. `cosines` are those of the texels to its axis. */
function edgeOfKey({ width, height, data }: Environment, cosines: number[]): number {
  const rings = new Float64Array(KEY_COSINE_STEPS + 1);
  cosines.forEach((cosine, texel) => {
    const sine = Math.sin((Math.PI * (Math.floor(texel / width) + 0.5)) / height);
    rings[Math.round((KEY_COSINE_STEPS * (1 - cosine)) / 2)] += sine * luminanceAt(data, texel);
  });
  return Math.min(1 - (2 * placeOf(KEY_SHARE, rings)) / KEY_COSINE_STEPS || 0, NARROWEST_KEY_COSINE);
}

/** Splits an environment into its key and its sky. The key is looked for in a `blurred` copy, which knows its power. */
export function directionSampler(
  environment: Environment,
  blurred: Environment,
): (passCount: number) => LightDirections {
  let brightest = 0;
  // Of an even sky it takes the top.
  for (let texel = 0; texel < blurred.width * blurred.height; texel++)
    if (luminanceAt(blurred.data, texel) > 1.01 * luminanceAt(blurred.data, brightest)) brightest = texel;
  const axis = directionOf(blurred, brightest);
  const cosines = Array.from({ length: environment.width * environment.height }, (_, texel) =>
    cosineBetween(axis, directionOf(environment, texel)),
  );
  const edge = edgeOfKey(environment, cosines);
  const isKey = cosines.map((cosine) => cosine > edge);
  const isSky = isKey.map((each) => !each);
  const spread = sampled(environment, isKey, 0, 256);
  const middle = spread.reduce((sum, { toward }) => mixed(sum, 1, toward, 1), axis);

  return (passCount) => {
    const key = sampled(environment, isKey, 0, passCount);
    // The first pass is seen alone while the camera moves. The wider the key is, the fainter its one shadow must be.
    const focus = Math.sqrt((1 - NARROWEST_KEY_COSINE) / (1 - edge));
    if (key.length > 0) key[0] = { toward: unit(middle), light: scaled(key[0].light, focus) };
    return {
      key,
      sky: sampled(environment, isSky, SKY_EVENNESS, Math.max(passCount - 1, LEAST_SKY_DIRECTIONS)),
    };
  };
}
