import { quatd, vec3d } from 'wgpu-matrix';
import { finite, finiteArray, positive } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { type Axes, axesOf, backOf, lookAt } from './camera.ts';
import {
  directionFrom,
  divided,
  inverse,
  mixed,
  pointFrom,
  RADIANS_PER_DEGREE,
  times,
  unit,
  type Vector3,
} from './matrix.ts';
import { orientationOf } from './standard-views.ts';

/** Where a camera is and what it looks at. Motions take one and give another. */
export interface Pose {
  eye: Vector3;
  /** In the middle of the picture. An orbit goes round it. */
  target: Vector3;
  /** Roughly, the top of the picture. */
  up: Vector3;
}

/** A pose from any arrays. `up` defaults to +y. */
export interface PoseInput {
  eye: ArrayLike<number>;
  target: ArrayLike<number>;
  up?: ArrayLike<number>;
}

export interface PolarOptions {
  /** Round the up axis, from the front (+z if +y is up) towards the right. */
  azimuthDegrees: number;
  /** Above the horizon. Past a pole, the camera is upside down. */
  elevationDegrees: number;
  /** As `roll`. Default: 0. */
  twistDegrees?: number;
  distance: number;
  /** Default: the origin. */
  target?: ArrayLike<number>;
  /** The model's up axis. Default: +y. */
  up?: ArrayLike<number>;
}

export function checkPose(pose: PoseInput, prefix = ''): Pose {
  const [eye, target] = [pointFrom(pose?.eye, `${prefix}eye`), pointFrom(pose.target, `${prefix}target`)];
  backOf(eye, target);
  return { eye, target, up: directionFrom(pose.up ?? [0, 1, 0], `${prefix}up`) };
}

export function axesOfPose({ eye, target, up }: Pose): Axes {
  return axesOf(backOf(eye, target), up);
}

/** Counter-clockwise, seen from the tip of the unit vector `axis`. */
export function rotated(vector: Vector3, axis: Vector3, degrees: number): Vector3 {
  return [...vec3d.transformQuat(vector, quatd.fromAxisAngle(axis, degrees * RADIANS_PER_DEGREE))] as Vector3;
}

/**
 * The view matrix of a pose.
 *
 * @example
 * const view = viewFromPose(orbit(pose, { azimuthDegrees: 10 }));
 */
export function viewFromPose(pose: PoseInput): Float64Array {
  const { eye, target, up } = checkPose(pose);
  return lookAt(eye, target, up);
}

/**
 * The pose of a right-handed view matrix, with the target at this distance ahead.
 *
 * @example
 * const pose = poseFromView(camera.view, 5);
 */
export function poseFromView(view: ArrayLike<number>, distance: number): Pose {
  const worldFromView = inverse(finiteArray(view, 16, 'view'), 'view');
  const eye = divided(times(worldFromView, [0, 0, 0]));
  const target = mixed(eye, 1, unit(worldFromView.subarray(8)), -positive(distance, 'distance'));
  return { eye, target, up: unit(worldFromView.subarray(4)) };
}

/**
 * The pose at an azimuth, an elevation and a distance from a target, twisted about its line of sight.
 *
 * @example
 * const view = viewFromPose(poseFromAngles({ azimuthDegrees: 30, elevationDegrees: 20, distance: 5 }));
 */
export function poseFromAngles(options: PolarOptions): Pose {
  checkOptions(
    options,
    ['azimuthDegrees', 'elevationDegrees', 'twistDegrees', 'distance', 'target', 'up'],
    'poseFromAngles',
  );
  const { azimuthDegrees, elevationDegrees, twistDegrees = 0, distance } = options;
  const target = pointFrom(options.target ?? [0, 0, 0], 'target');
  const { back, up } = orientationOf(
    { azimuthDegrees, elevationDegrees },
    directionFrom(options.up ?? [0, 1, 0], 'up'),
  );
  return {
    eye: mixed(target, 1, back, positive(distance, 'distance')),
    target,
    up: rotated(up, back, finite(twistDegrees, 'twistDegrees')),
  };
}
