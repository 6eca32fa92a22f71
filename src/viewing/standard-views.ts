import { vec3d } from 'wgpu-matrix';
import { badArgument, finite, oneOf, positive, within } from '../arguments.ts';
import { mixed, pointFrom, RADIANS_PER_DEGREE, sineAndCosine, unit, type Vector3 } from './matrix.ts';
import { DEPTH_SCALES } from './projections.ts';

/** The side from which a model is seen. */
export interface ViewDirection {
  /** Round the up axis, from the front towards the right. */
  azimuthDegrees: number;
  /** Above the horizon. */
  elevationDegrees: number;
  /** Makes the view oblique: the drawn length of a unit of depth. Default: 0. */
  depthScale?: number;
}

/**
 * The direction of the axonometric view that draws width, height and depth in these proportions.
 *
 * @example
 * const camera = fitCamera(scene.bounds, { aspect, view: axonometric([1, 1, 0.75]) });
 */
export function axonometric(ratios: ArrayLike<number>): ViewDirection {
  const lengths = pointFrom(ratios, 'ratios').map((ratio, i) => within(ratio, 0, Infinity, `ratios[${i}]`));
  const longest = positive(Math.max(...lengths), 'the greatest of ratios');
  const squares = lengths.map((length) => (length / longest) ** 2);
  const halfSum = (squares[0] + squares[1] + squares[2]) / 2;
  if (halfSum < 1 - 1e-12) {
    throw badArgument(
      `no view has ratios ${lengths.join(' : ')}: one's square exceeds the sum of the other two's`,
    );
  }
  // An axis is drawn at the sine of its angle to the view direction, and the squares of the three sum to 2.
  const [x, y, z] = squares.map((square) => Math.sqrt(Math.max(0, 1 - square / halfSum)));
  return {
    azimuthDegrees: Math.atan2(x, z) / RADIANS_PER_DEGREE,
    elevationDegrees: Math.atan2(y, Math.hypot(x, z)) / RADIANS_PER_DEGREE,
  };
}

const VIEWS = {
  front: { azimuthDegrees: 0, elevationDegrees: 0 },
  back: { azimuthDegrees: 180, elevationDegrees: 0 },
  left: { azimuthDegrees: -90, elevationDegrees: 0 },
  right: { azimuthDegrees: 90, elevationDegrees: 0 },
  top: { azimuthDegrees: 0, elevationDegrees: 90 },
  bottom: { azimuthDegrees: 0, elevationDegrees: -90 },
  iso: axonometric([1, 1, 1]),
  dimetric: axonometric([1, 1, 0.5]),
  trimetric: { azimuthDegrees: 35, elevationDegrees: 20 },
  cavalier: { azimuthDegrees: 0, elevationDegrees: 0, depthScale: DEPTH_SCALES.cavalier },
  cabinet: { azimuthDegrees: 0, elevationDegrees: 0, depthScale: DEPTH_SCALES.cabinet },
} satisfies Record<string, ViewDirection>;

export type StandardView = keyof typeof VIEWS;

/**
 * The names that `fitCamera` takes as its `view`.
 *
 * @example
 * const cameras = STANDARD_VIEWS.map((view) => fitCamera(scene.bounds, { aspect: 1, view }));
 */
export const STANDARD_VIEWS = Object.freeze(Object.keys(VIEWS)) as readonly StandardView[];

export interface Orientation {
  /** From the target towards the eye. */
  back: Vector3;
  up: Vector3;
  depthScale: number;
}

/** Where +z goes in the shortest turn that takes +y to `up`: so the front of a z-up model faces -y. */
export function frontFor([x, y, z]: Vector3): Vector3 {
  const isUpsideDown = 1 + y < 1e-9;
  return isUpsideDown ? [0, 0, 1] : unit([(-x * z) / (1 + y), -z, 1 - (z * z) / (1 + y)]);
}

/** How a view faces a model that stands along the unit vector `modelUp`. */
export function orientationOf(view: StandardView | ViewDirection, modelUp: Vector3): Orientation {
  const direction: ViewDirection =
    view && typeof view === 'object' ? view : VIEWS[oneOf(view, STANDARD_VIEWS, 'view')];
  const [sinAzimuth, cosAzimuth] = sineAndCosine(finite(direction.azimuthDegrees, 'azimuthDegrees'));
  const [sinElevation, cosElevation] = sineAndCosine(finite(direction.elevationDegrees, 'elevationDegrees'));
  const front = frontFor(modelUp);
  const level = mixed(front, cosAzimuth, vec3d.cross(modelUp, front), sinAzimuth);
  return {
    back: mixed(level, cosElevation, modelUp, sinElevation),
    up: mixed(level, -sinElevation, modelUp, cosElevation),
    depthScale: direction.depthScale ?? 0,
  };
}
