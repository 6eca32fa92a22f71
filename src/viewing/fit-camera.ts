import { mat4d, vec3d } from 'wgpu-matrix';
import { badArgument, finite, finiteArray, oneOf, positive } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { type Bounds, isEmpty } from './bounds.ts';
import { type BuiltCamera, lookAt } from './camera.ts';
import { directionFrom, pointFrom, row, times, unit, type Vector3 } from './matrix.ts';
import {
  orthographic,
  PROJECTION_KINDS,
  type ProjectionKind,
  perspective,
  recession,
  shearAbout,
} from './projections.ts';
import { type Orientation, orientationOf, type StandardView, type ViewDirection } from './standard-views.ts';

/** What is given is kept, and the rest is fitted. */
export interface FitCameraOptions {
  /** Width over height. */
  aspect: number;
  /** The side to look from; parallel unless `fovYDegrees` is given. Default: in perspective, from where `dimetric` looks. */
  view?: StandardView | ViewDirection;
  /** The way depth recedes in an oblique view, counter-clockwise from the right. Default: 45. */
  recedingDegrees?: number;
  /** Default: as close as shows all of the bounds. */
  eye?: ArrayLike<number>;
  /** Default: the centre of the bounds. */
  target?: ArrayLike<number>;
  /** The model's up axis, which also orients `view`. Default: +y. */
  up?: ArrayLike<number>;
  /** Default: 45. */
  fovYDegrees?: number;
  /** Makes the projection parallel, with this many of the model's units from top to bottom. */
  orthoHeight?: number;
  /** Default: in front of the bounds. Under a parallel projection that may be behind the eye. */
  near?: number;
  /** Default: behind the bounds. */
  far?: number;
}

/** A camera, and the places that it was made from. */
export interface FittedCamera extends BuiltCamera {
  eye: Vector3;
  target: Vector3;
  near: number;
  far: number;
}

export const DEFAULT_FOV_Y_DEGREES = 45;
/** The share of the picture's width or height that the bounds reach across. */
const FILL = 0.95;
/** With the eye among the bounds, the near plane is this share of the way to their far end. */
const LEAST_NEAR_RATIO = 1e-7;

/** The corners, the centre, and a size that is never zero. Empty bounds count as the origin. */
function measure(bounds: Bounds): { corners: Vector3[]; centre: Vector3; radius: number } {
  if (!bounds?.min || !bounds.max) throw badArgument('bounds must be { min, max }');
  const ends = (['min', 'max'] as const).map((end) =>
    pointFrom(isEmpty(bounds) ? [0, 0, 0] : bounds[end], `bounds.${end}`),
  );
  const centre = [...vec3d.midpoint(ends[0], ends[1])] as Vector3;
  const corners = Array.from(
    { length: 8 },
    (_, i): Vector3 => [ends[i & 1][0], ends[(i >> 1) & 1][1], ends[i >> 2][2]],
  );
  const radius = Math.hypot(...vec3d.subtract(ends[1], centre)) || Math.max(1, 1e-6 * Math.hypot(...centre));
  return { corners, centre, radius };
}

interface Aim extends Orientation {
  target: Vector3;
  /** Known if the eye was given. */
  eye?: Vector3;
}

function aimOf(options: FitCameraOptions, centre: Vector3, radius: number): Aim {
  const up = directionFrom(options.up ?? [0, 1, 0], 'up');
  const { view } = options;
  const target = options.target === undefined ? centre : pointFrom(options.target, 'target');
  if (options.eye === undefined) return { ...orientationOf(view ?? 'dimetric', up), target };

  const eye = pointFrom(options.eye, 'eye');
  const toEye = vec3d.subtract(eye, target);
  const hasDirection = toEye.some((value) => value !== 0);
  if (options.target !== undefined) {
    if (view)
      throw badArgument(
        `eye and target fix the direction, so view ${typeof view === 'string' ? `${view} ` : ''}cannot go with both`,
      );
    if (!hasDirection) throw badArgument(`eye and target are the same point (${eye.join(', ')})`);
  }
  if (hasDirection && !view) return { back: unit(toEye), up, depthScale: 0, target, eye };

  const orientation = orientationOf(view ?? 'front', up);
  const toCentre = vec3d.dot(toEye, orientation.back);
  const ahead = vec3d.addScaled(eye, orientation.back, toCentre > 0 ? -toCentre : -radius);
  return { ...orientation, target: [...ahead] as Vector3, eye };
}

function greatest(points: Vector3[], measureOf: (point: Vector3) => number): number {
  return Math.max(...points.map(measureOf));
}

function parallelPlanes(
  nearest: number,
  farthest: number,
  radius: number,
  given: Partial<FitCameraOptions>,
): number[] {
  const slack = Math.max(radius / 2, 1e-4 * Math.abs(farthest));
  const near = given.near ?? Math.min(nearest, finite(given.far ?? nearest, 'far')) - slack;
  return [near, given.far ?? Math.max(farthest, finite(near, 'near')) + slack];
}

function perspectivePlanes(
  nearest: number,
  farthest: number,
  radius: number,
  given: Partial<FitCameraOptions>,
): number[] {
  const reach = farthest > 0 ? farthest : radius;
  const limit = given.far === undefined || given.far === Infinity ? Infinity : positive(given.far, 'far');
  const near =
    given.near ?? Math.max(Math.min(nearest, limit) / 2, Math.min(reach, limit) * LEAST_NEAR_RATIO);
  return [near, given.far ?? 2 * Math.max(reach, near)];
}

/**
 * A camera that shows all of `bounds`, as large as they fit.
 *
 * @example
 * const camera = fitCamera(scene.bounds, { aspect: 16 / 9, view: 'iso', up: [0, 0, 1] });
 */
export function fitCamera(bounds: Bounds, options: FitCameraOptions): FittedCamera {
  checkOptions(
    options,
    ['aspect', 'view', 'recedingDegrees', 'eye', 'target', 'up', 'fovYDegrees', 'orthoHeight', 'near', 'far'],
    'fitCamera',
  );
  const aspect = positive(options.aspect, 'aspect');
  const { orthoHeight, fovYDegrees = DEFAULT_FOV_Y_DEGREES } = options;
  if (options.fovYDegrees !== undefined && orthoHeight !== undefined) {
    throw badArgument(
      'give fovYDegrees for a perspective or orthoHeight for a parallel projection, not both',
    );
  }
  const isParallel = options.fovYDegrees === undefined && (orthoHeight ?? options.view) !== undefined;
  const { corners, centre, radius } = measure(bounds);
  const { back, up, depthScale, target, eye: givenEye } = aimOf(options, centre, radius);

  // The corners along the camera's axes, from the target, and sheared as the projection will shear them.
  const rotation = lookAt([0, 0, 0], vec3d.negate(back), up);
  const shear = recession(depthScale, options.recedingDegrees);
  const points = corners.map((corner): Vector3 => {
    const [x, y, z] = [0, 1, 2].map((axis) => vec3d.dot(row(rotation, axis), vec3d.subtract(corner, target)));
    return [x - shear[0] * z, y - shear[1] * z, z];
  });
  const halfHeightFor = ([x, y]: Vector3): number => Math.max(Math.abs(x) / aspect, Math.abs(y)) / FILL;
  // A point, or a line seen end on, has no size in the picture to go by.
  const padding = greatest(points, halfHeightFor) > 1e-12 * radius ? 0 : radius;
  const front = greatest(points, ([, , z]) => z);
  const rear = -greatest(points, ([, , z]) => -z);

  const slope = Math.tan((positive(fovYDegrees, 'fovYDegrees') * Math.PI) / 360);
  const fittedDistance = isParallel
    ? front + radius
    : greatest(points, (point) => point[2] + (halfHeightFor(point) + padding) / slope);
  const distance = givenEye
    ? Math.hypot(...vec3d.subtract(givenEye, target))
    : fittedDistance > 0
      ? fittedDistance
      : radius;
  const eye = givenEye ?? ([...vec3d.addScaled(target, back, distance)] as Vector3);

  const planes = isParallel ? parallelPlanes : perspectivePlanes;
  const [near, far] = planes(distance - front, distance - rear, radius, options);
  const height = positive(orthoHeight ?? 2 * (greatest(points, halfHeightFor) + padding), 'orthoHeight');
  const upright = isParallel
    ? orthographic({ height, aspect, near, far })
    : perspective({ fovYDegrees, aspect, near, far });

  const view = mat4d.translate(rotation, vec3d.negate(eye));
  const projection = mat4d.multiply(upright, shearAbout(distance, shear));
  if (![...view, ...projection].every(Number.isFinite)) {
    throw badArgument("the camera's distances are too large or too small to compute with");
  }
  return { view, projection, eye, target, near, far };
}

/**
 * Near and far planes that hold all of `bounds` that is ahead of a right-handed view, with room to spare.
 * For a parallel projection they hold what is behind the eye too.
 *
 * @example
 * const projection = perspective({ fovYDegrees: 45, aspect, ...fitNearAndFar(scene.bounds, view) });
 */
export function fitNearAndFar(
  bounds: Bounds,
  view: ArrayLike<number>,
  kind: ProjectionKind = 'perspective',
): { near: number; far: number } {
  const { corners, radius } = measure(bounds);
  const matrix = finiteArray(view, 16, 'view');
  const distances = corners.map((corner) => -times(matrix, corner)[2]);
  const planes = oneOf(kind, PROJECTION_KINDS, 'kind') === 'parallel' ? parallelPlanes : perspectivePlanes;
  const [near, far] = planes(Math.min(...distances), Math.max(...distances), radius, {});
  return { near, far };
}
