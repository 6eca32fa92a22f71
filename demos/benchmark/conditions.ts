// What is the same for every scene and every contender.

import { lookAt, perspective, RENDER_DEFAULTS } from 'zmin';
import { type BenchmarkScene, type Point, rgb, type Size } from './scene.ts';

export const WIDTH = 1280;
export const HEIGHT = 720;
export const LENS = { fovYDegrees: 45, near: 0.1, far: 1000 };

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
  size: Size;
  lodError: number;
  look: BenchmarkScene['look'];
  /** How far the eye, or else what moves, is from its place. */
  sway: Point;
}

export function viewpointAt(
  { eye: [x, y, z], target, lodError = 0, look, isCameraStill }: BenchmarkScene,
  frame: number,
  size: Size = { width: WIDTH, height: HEIGHT },
): Viewpoint {
  const angle = frame * SWAY_RADIANS_PER_FRAME;
  const sway: Point = [SWAY_RADIUS * Math.cos(angle), SWAY_RADIUS * Math.sin(angle), 0];
  const eye: Point = isCameraStill ? [x, y, z] : [x + sway[0], y + sway[1], z];
  return {
    eye,
    target,
    view: lookAt(eye, target, [0, 1, 0]),
    projection: perspective({ ...LENS, aspect: size.width / size.height }),
    size,
    lodError,
    look,
    sway,
  };
}
