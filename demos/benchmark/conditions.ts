// What is the same for every scene and every contender.

import { lookAt, perspective, RENDER_DEFAULTS } from 'zmin';
import { type BenchmarkScene, type Point, rgb } from './scene.ts';

export const WIDTH = 1280;
export const HEIGHT = 720;
export const LENS = { fovYDegrees: 45, aspect: WIDTH / HEIGHT, near: 0.1, far: 1000 };

export const BACKGROUND = rgb(RENDER_DEFAULTS.background);
/** The baselines have this plain light. zmin is timed under its studio light, and compared under this. */
export const HEADLIGHT = 0.94;
export const AMBIENT = 0.06;

/** The eye circles its place at this distance, so that no frame repeats the last. */
const SWAY_RADIUS = 0.02;
const SWAY_RADIANS_PER_FRAME = 0.3;

export interface Viewpoint {
  eye: Point;
  target: Point;
  view: Float64Array;
  projection: Float64Array;
  lodError: number;
}

export function viewpointAt(
  { eye: [x, y, z], target, lodError = 0 }: BenchmarkScene,
  frame: number,
): Viewpoint {
  const angle = frame * SWAY_RADIANS_PER_FRAME;
  const eye: Point = [x + SWAY_RADIUS * Math.cos(angle), y + SWAY_RADIUS * Math.sin(angle), z];
  return { eye, target, view: lookAt(eye, target, [0, 1, 0]), projection: perspective(LENS), lodError };
}
