// Motions that take time: following an object, and flying through keyframes.

import { ascending, badArgument, finite, finiteArray, within } from '../arguments.ts';
import { checkOptions } from '../option-names.ts';
import { divided, mixed, times, unit, type Vector3 } from './matrix.ts';
import { checkPose, type Pose, type PoseInput } from './pose.ts';

export interface FollowOptions {
  /** From the object to the world, as it is now. */
  transform: ArrayLike<number>;
  /** The pose to keep, in the object's own coordinates. */
  relativePose: PoseInput;
  /** The time in which the camera makes up half of its lag. Default: 0, which holds it rigidly. */
  halfLifeSeconds?: number;
  /** Since the last call. Needed with `halfLifeSeconds`. */
  elapsedSeconds?: number;
}

export interface PoseKeyframe extends PoseInput {
  timeSeconds: number;
}

/** A weighted sum. At an instant when the eye passes through the target, or up through zero, the heaviest pose stands in. */
function blend(poses: Pose[], weights: number[]): Pose {
  const heaviest = poses[weights.indexOf(Math.max(...weights))];
  // Summing differences keeps what all poses share exactly as it is.
  const [eye, target, up] = (['eye', 'target', 'up'] as const).map((key) =>
    poses.reduce(
      (sum, pose, i) => mixed(sum, 1, mixed(pose[key], 1, heaviest[key], -1), weights[i]),
      heaviest[key],
    ),
  );
  const isAimless = eye.every((value, axis) => value === target[axis]);
  return {
    eye,
    target: isAimless ? mixed(eye, 1, mixed(heaviest.target, 1, heaviest.eye, -1), 1) : target,
    up: up.some((value) => value !== 0) ? unit(up) : heaviest.up,
  };
}

/**
 * Moves a pose towards its place beside a moving object, at a pace that does not depend on the frame rate.
 *
 * @example
 * const relativePose = { eye: [0, 2, 6], target: [0, 0, 0] };
 * const transform = object.worldTransform;
 * const next = follow(pose, { transform, relativePose, halfLifeSeconds: 0.2, elapsedSeconds });
 */
export function follow(pose: PoseInput, options: FollowOptions): Pose {
  checkOptions(options, ['transform', 'relativePose', 'halfLifeSeconds', 'elapsedSeconds'], 'follow');
  const transform = finiteArray(options.transform, 16, 'transform');
  const { eye, target, up } = checkPose(options.relativePose, 'relativePose.');
  const goal = checkPose(
    {
      eye: divided(times(transform, eye)),
      target: divided(times(transform, target)),
      up: times(transform, [...up, 0]).slice(0, 3) as Vector3,
    },
    'the transformed ',
  );
  const halfLife = within(options.halfLifeSeconds ?? 0, 0, Infinity, 'halfLifeSeconds');
  const lag =
    halfLife > 0 ? 0.5 ** (within(options.elapsedSeconds, 0, Infinity, 'elapsedSeconds') / halfLife) : 0;
  return blend([checkPose(pose), goal], [lag, 1 - lag]);
}

/**
 * The pose at a time, on a smooth (Catmull-Rom) path through keyframes. Before the first and after the last
 * it stands still.
 *
 * @example
 * const keyframes = [{ timeSeconds: 0, eye: [0, 0, 9], target }, { timeSeconds: 2, eye: [4, 1, 0], target }];
 * const pose = flyAlong(keyframes, 0.5);
 */
export function flyAlong(keyframes: readonly PoseKeyframe[], timeSeconds: number): Pose {
  if (!Array.isArray(keyframes) || keyframes.length === 0)
    throw badArgument('keyframes must hold at least one keyframe');
  const nameOf = (i: number): string => `keyframes[${i}].timeSeconds`;
  const moments = keyframes.map((keyframe, i) => finite(keyframe?.timeSeconds, nameOf(i)));
  for (let i = 1; i < moments.length; i++) ascending(moments[i - 1], moments[i], nameOf(i - 1), nameOf(i));
  const poseAt = (i: number): Pose => checkPose(keyframes[i], `keyframes[${i}].`);

  finite(timeSeconds, 'timeSeconds');
  const last = moments.length - 1;
  const to = moments.findIndex((moment) => moment > timeSeconds);
  if (to <= 0) return poseAt(to === 0 ? 0 : last);
  const [before, from, after] = [Math.max(to - 2, 0), to - 1, Math.min(to + 1, last)];

  // Hermite's cubic, with the velocity at a keyframe taken from its two neighbours.
  const span = moments[to] - moments[from];
  const t = (timeSeconds - moments[from]) / span;
  const arrived = t * t * (3 - 2 * t);
  const leaving = (t * (1 - t) ** 2 * span) / (moments[to] - moments[before]);
  const arriving = (t * t * (t - 1) * span) / (moments[after] - moments[from]);
  return blend([before, from, to, after].map(poseAt), [
    -leaving,
    1 - arrived - arriving,
    arrived + leaving,
    arriving,
  ]);
}
