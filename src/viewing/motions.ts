// Each motion gives a new pose, and leaves its argument as it was.

import { vec3d } from 'wgpu-matrix';
import { finite, positive } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { directionFrom, mixed, pointFrom, scaled, unit, type Vector3 } from './matrix.ts';
import { axesOfPose, checkPose, type Pose, type PoseInput, rotated } from './pose.ts';

interface Upright {
  /** The world's up axis. Default: +y. */
  worldUp?: ArrayLike<number>;
}

export interface OrbitOptions extends Upright {
  /** Moves the eye to the right, round `worldUp`. */
  azimuthDegrees?: number;
  /** Moves the eye up the picture. */
  elevationDegrees?: number;
}

export interface LookAroundOptions extends Upright {
  /** Turns to the right, about `worldUp`. */
  rightDegrees?: number;
  upDegrees?: number;
}

/** In the units of the model. */
export interface PanOptions {
  right?: number;
  up?: number;
}

/** `forward` and `right` keep to the level, and `up` is along `worldUp`. */
export interface WalkOptions extends PanOptions, Upright {
  forward?: number;
}

function worldUpOf({ worldUp = [0, 1, 0] }: Upright): Vector3 {
  return directionFrom(worldUp, 'worldUp');
}

/** Carries `up` along with the turn, which is why a pole is no special place. */
function turnedAbout(
  pivot: Vector3,
  pose: Pose,
  worldUp: Vector3,
  yawDegrees: number,
  pitchDegrees: number,
): Pose {
  const { right, up } = axesOfPose(pose);
  const turned = (vector: Vector3): Vector3 =>
    rotated(rotated(vector, right, pitchDegrees), worldUp, yawDegrees);
  const [eye, target] = [pose.eye, pose.target].map((point) =>
    mixed(pivot, 1, turned(mixed(point, 1, pivot, -1)), 1),
  );
  return { eye, target, up: turned(up) };
}

function moved({ eye, target, up }: Pose, step: Vector3): Pose {
  return { eye: mixed(eye, 1, step, 1), target: mixed(target, 1, step, 1), up };
}

/**
 * Moves the eye round the target. It passes smoothly over a pole, and is then upside down.
 *
 * @example
 * const turned = orbit(pose, { azimuthDegrees: 15, elevationDegrees: -5 });
 */
export function orbit(pose: PoseInput, options: OrbitOptions): Pose {
  checkOptions(options, ['azimuthDegrees', 'elevationDegrees', 'worldUp'], 'orbit');
  const { azimuthDegrees = 0, elevationDegrees = 0 } = options;
  const from = checkPose(pose);
  return turnedAbout(
    from.target,
    from,
    worldUpOf(options),
    finite(azimuthDegrees, 'azimuthDegrees'),
    -finite(elevationDegrees, 'elevationDegrees'),
  );
}

/**
 * Moves the target round the eye.
 *
 * @example
 * const facingRight = lookAround(pose, { rightDegrees: 90 });
 */
export function lookAround(pose: PoseInput, options: LookAroundOptions): Pose {
  checkOptions(options, ['rightDegrees', 'upDegrees', 'worldUp'], 'lookAround');
  const { rightDegrees = 0, upDegrees = 0 } = options;
  const from = checkPose(pose);
  return turnedAbout(
    from.eye,
    from,
    worldUpOf(options),
    -finite(rightDegrees, 'rightDegrees'),
    finite(upDegrees, 'upDegrees'),
  );
}

/**
 * Turns the camera counter-clockwise about its line of sight, so that the picture turns clockwise.
 *
 * @example
 * const tilted = roll(pose, 10);
 */
export function roll(pose: PoseInput, degrees: number): Pose {
  const from = checkPose(pose);
  const { up, back } = axesOfPose(from);
  return { ...from, up: rotated(up, back, finite(degrees, 'degrees')) };
}

/**
 * Moves eye and target across the line of sight.
 *
 * @example
 * const shifted = pan(pose, { right: 0.5 });
 */
export function pan(pose: PoseInput, options: PanOptions): Pose {
  checkOptions(options, ['right', 'up'], 'pan');
  const { right = 0, up = 0 } = options;
  const from = checkPose(pose);
  const axes = axesOfPose(from);
  return moved(from, mixed(axes.right, finite(right, 'right'), axes.up, finite(up, 'up')));
}

/**
 * Multiplies the distance to the target by `factor`. The point `anchor`, by default the target, keeps its
 * place in the picture.
 *
 * @example
 * const closer = dolly(pose, 0.5, (await renderer.pick(x, y))?.point);
 */
export function dolly(pose: PoseInput, factor: number, anchor?: ArrayLike<number>): Pose {
  const from = checkPose(pose);
  const fixed = pointFrom(anchor ?? from.target, 'anchor');
  const [eye, target] = [from.eye, from.target].map((point) =>
    mixed(fixed, 1, mixed(point, 1, fixed, -1), positive(factor, 'factor')),
  );
  return { ...from, eye, target };
}

/**
 * Moves eye and target over level ground, however far up or down the camera looks.
 *
 * @example
 * const next = walk(pose, { forward: 1.4 * elapsedSeconds });
 */
export function walk(pose: PoseInput, options: WalkOptions): Pose {
  checkOptions(options, ['forward', 'right', 'up', 'worldUp'], 'walk');
  const { forward = 0, right = 0, up = 0 } = options;
  const from = checkPose(pose);
  const [worldUp, axes] = [worldUpOf(options), axesOfPose(from)];
  const across = vec3d.cross(worldUp, axes.back);
  // Looking straight up or down, only the picture's own sides tell which way the camera faces.
  const rightward = vec3d.length(across) > 1e-9 ? unit(across) : axes.right;
  const level = mixed(
    scaled(rightward, finite(right, 'right')),
    1,
    vec3d.cross(worldUp, rightward),
    finite(forward, 'forward'),
  );
  return moved(from, mixed(level, 1, worldUp, finite(up, 'up')));
}
