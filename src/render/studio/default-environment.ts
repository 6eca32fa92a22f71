// A photographer's studio: pale walls over a grey floor, and three soft lamps. A white surface that faces the key
// lamp is about white.

import type { Environment } from '../../mesh/environment.ts';
import { RADIANS_PER_DEGREE, unit, type Vector3 } from '../../viewing/matrix.ts';
import { cosineBetween, painted } from './panorama.ts';

const WIDTH = 512;
const FLOOR = [0.2, 0.19, 0.18];
const WALL = [0.36, 0.37, 0.39];
const CEILING = [0.5, 0.53, 0.58];

/** `light` is what each gives a surface that faces it. */
const LAMPS = [
  { toward: unit([-0.5, 0.72, 0.48]), radiusDegrees: 13, light: [0.66, 0.63, 0.57] },
  { toward: unit([0.85, 0.2, 0.5]), radiusDegrees: 24, light: [0.15, 0.16, 0.18] },
  { toward: unit([0.35, 0.45, -0.82]), radiusDegrees: 20, light: [0.3, 0.3, 0.31] },
].map(({ toward, radiusDegrees, light }) => {
  const radius = radiusDegrees * RADIANS_PER_DEGREE;
  const radiance = light.map((value) => value / Math.sin(radius) ** 2);
  return { toward, radiance, edge: Math.cos(1.1 * radius), core: Math.cos(0.9 * radius) };
});

function smoothstep(from: number, to: number, value: number): number {
  const share = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return share * share * (3 - 2 * share);
}

function radianceFrom(direction: Vector3): number[] {
  const [pastFloor, pastWall] = [smoothstep(-0.25, 0.05, direction[1]), smoothstep(0.1, 0.9, direction[1])];
  const color = FLOOR.map(
    (floor, i) => floor + pastFloor * (WALL[i] - floor) + pastWall * (CEILING[i] - WALL[i]),
  );
  for (const { toward, radiance, edge, core } of LAMPS) {
    const share = smoothstep(edge, core, cosineBetween(toward, direction));
    for (let i = 0; i < 3; i++) color[i] += share * radiance[i];
  }
  return color;
}

let made: Environment | undefined;

export function defaultEnvironment(): Environment {
  made ??= painted(WIDTH, WIDTH / 2, radianceFrom);
  return made;
}
