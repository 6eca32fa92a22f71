// How a part moves in a model's animations, with keys that are interpolated as in glTF 2.0, appendix C.

import { mat4d, quatd } from 'wgpu-matrix';

export const PATH_WIDTHS = { translation: 3, rotation: 4, scale: 3 };
export const INTERPOLATIONS = ['STEP', 'LINEAR', 'CUBICSPLINE'] as const;

export type Path = keyof typeof PATH_WIDTHS;

/** One property in one animation. */
export interface Track<Property = Path> {
  animation: string;
  /** Whether it plays where no animation is named. */
  isDefault: boolean;
  path: Property;
  interpolation: (typeof INTERPOLATIONS)[number];
  /** In seconds, and rising. There is at least one. */
  times: ArrayLike<number>;
  /** For each time a value, or with a spline its slope before, the value and its slope after. */
  values: ArrayLike<number>;
}

export interface Motion {
  rest: Partial<Record<Path, number[]>>;
  tracks: Track[];
}

export function composeMatrix(
  translation: ArrayLike<number> = [0, 0, 0],
  rotation: ArrayLike<number> = [0, 0, 0, 1],
  scale: ArrayLike<number> = [1, 1, 1],
): Float64Array {
  const turn = Array.from(rotation);
  const length = Math.hypot(...turn) || 1;
  const matrix = mat4d.scale(mat4d.fromQuat(turn.map((part) => part / length)), Array.from(scale));
  matrix.set(translation, 12);
  return matrix;
}

function valuesPerKey({ interpolation }: Pick<Track, 'interpolation'>): number {
  return interpolation === 'CUBICSPLINE' ? 3 : 1;
}

/** Why its keys cannot be played, if they cannot. */
export function faultOf(track: Omit<Track, 'path'>, width: number): string | undefined {
  const [times, values] = [Array.from(track.times), Array.from(track.values)];
  if (times.length === 0 || values.length !== times.length * valuesPerKey(track) * width)
    return `${times.length} times do not go with ${values.length} numbers`;
  if (!times.every(Number.isFinite) || !values.every(Number.isFinite)) return 'a key is NaN or infinite';
  return times.some((time, i) => time < times[i - 1]) ? 'the times are out of order' : undefined;
}

export function isPlayed(
  { animation, isDefault }: Track<unknown>,
  animationName: string | undefined,
): boolean {
  return animationName === undefined ? isDefault : animation === animationName;
}

/** Before the first key and after the last, it stands still. */
export function valueAt(track: Track<string>, seconds: number): number[] {
  const { times, values, interpolation, path } = track;
  const parts = valuesPerKey(track);
  const width = values.length / (parts * times.length);
  const keyAt = (key: number, part = 0): number[] =>
    Array.from({ length: width }, (_, k) => values[width * (parts * key + (parts >> 1) + part) + k]);
  let [before, after] = [-1, times.length];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] <= seconds) before = middle;
    else after = middle;
  }
  if (before < 0 || after === times.length || interpolation === 'STEP') return keyAt(Math.max(before, 0));

  const span = times[after] - times[before];
  const t = (seconds - times[before]) / span;
  const [from, to] = [keyAt(before), keyAt(after)];
  if (interpolation === 'LINEAR') {
    if (path === 'rotation') return [...quatd.slerp(quatd.normalize(from), quatd.normalize(to), t)];
    return from.map((value, k) => value + t * (to[k] - value));
  }
  const [leaving, arriving] = [keyAt(before, 1), keyAt(after, -1)];
  return from.map(
    (value, k) =>
      value +
      t * t * (3 - 2 * t) * (to[k] - value) +
      span * t * (1 - t) * ((1 - t) * leaving[k] - t * arriving[k]),
  );
}

export function transformAt({ rest, tracks }: Motion, seconds: number, animationName?: string): Float64Array {
  const pose = { ...rest };
  for (const track of tracks) if (isPlayed(track, animationName)) pose[track.path] = valueAt(track, seconds);
  return composeMatrix(pose.translation, pose.rotation, pose.scale);
}
