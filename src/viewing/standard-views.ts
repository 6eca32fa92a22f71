import { vec3d } from 'wgpu-matrix';
import { unit, type Vector3 } from './matrix.ts';

interface ViewDefinition {
  /** Round the up axis, from the front towards the right. */
  azimuthRadians: number;
  elevationRadians: number;
  /** In an oblique view, the drawn length of a unit of depth. */
  recession?: number;
}

const DEGREE = Math.PI / 180;

const VIEWS = {
  front: { azimuthRadians: 0, elevationRadians: 0 },
  back: { azimuthRadians: 180 * DEGREE, elevationRadians: 0 },
  left: { azimuthRadians: -90 * DEGREE, elevationRadians: 0 },
  right: { azimuthRadians: 90 * DEGREE, elevationRadians: 0 },
  top: { azimuthRadians: 0, elevationRadians: 90 * DEGREE },
  bottom: { azimuthRadians: 0, elevationRadians: -90 * DEGREE },
  // Width, height and depth are drawn as 1 : 1 : 1, as 1 : 1 : 1/2, and each at a scale of its own.
  iso: { azimuthRadians: 45 * DEGREE, elevationRadians: Math.atan(Math.SQRT1_2) },
  dimetric: { azimuthRadians: Math.asin(Math.sqrt(1 / 8)), elevationRadians: Math.asin(1 / 3) },
  trimetric: { azimuthRadians: 35 * DEGREE, elevationRadians: 20 * DEGREE },
  cavalier: { azimuthRadians: 0, elevationRadians: 0, recession: 1 },
  cabinet: { azimuthRadians: 0, elevationRadians: 0, recession: 0.5 },
} satisfies Record<string, ViewDefinition>;

export type StandardView = keyof typeof VIEWS;

export const STANDARD_VIEWS = Object.freeze(Object.keys(VIEWS)) as readonly StandardView[];

export interface Orientation {
  /** From the target towards the eye. */
  back: Vector3;
  up: Vector3;
  /** How far a point is drawn to the right, and as far up, for each unit that it lies behind the target. */
  shear: number;
}

/** Where +z goes in the shortest turn that takes +y to `up`: so the front of a z-up model faces -y. */
function frontFor([x, y, z]: Vector3): Vector3 {
  const isUpsideDown = 1 + y < 1e-9;
  return isUpsideDown ? [0, 0, 1] : unit([(-x * z) / (1 + y), -z, 1 - (z * z) / (1 + y)]);
}

/** Exact at right angles, so that a face seen edge-on has no width at all. */
function sineAndCosine(radians: number): number[] {
  return [Math.sin(radians), Math.cos(radians)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
}

function combine(a: ArrayLike<number>, aWeight: number, b: ArrayLike<number>, bWeight: number): Vector3 {
  return [0, 1, 2].map((axis) => a[axis] * aWeight + b[axis] * bWeight) as Vector3;
}

/** How a standard view faces a model that stands along the unit vector `modelUp`. */
export function orientationOf(view: StandardView, modelUp: Vector3): Orientation {
  const { azimuthRadians, elevationRadians, recession = 0 }: ViewDefinition = VIEWS[view];
  const [sinAzimuth, cosAzimuth] = sineAndCosine(azimuthRadians);
  const [sinElevation, cosElevation] = sineAndCosine(elevationRadians);
  const front = frontFor(modelUp);
  const level = combine(front, cosAzimuth, vec3d.cross(modelUp, front), sinAzimuth);
  return {
    back: combine(level, cosElevation, modelUp, sinElevation),
    up: combine(level, -sinElevation, modelUp, cosElevation),
    shear: recession * Math.SQRT1_2,
  };
}
