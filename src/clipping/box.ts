import { badArgument } from '../arguments.ts';
import { between, checkLists, type Segment } from './vertices.ts';

/** A rectangle or a box along the axes, with its boundary. */
export interface Box {
  min: ArrayLike<number>;
  max: ArrayLike<number>;
}

export interface CheckedBox {
  min: number[];
  max: number[];
}

/** A box's sides are numbered as the bits of an outcode: the least and the greatest x, then y, then z. */
export type Side = number;

export function checkBox(box: Box, allowedDimensions: readonly number[]): CheckedBox {
  if (!allowedDimensions.includes(box?.min?.length)) {
    throw badArgument(`box.min must have ${allowedDimensions.join(' or ')} numbers`);
  }
  const [min, max] = checkLists([box.min, box.max], 0, (i) => (i === 0 ? 'box.min' : 'box.max'));
  const axis = min.findIndex((least, i) => least > max[i]);
  if (axis >= 0)
    throw badArgument(`box.min[${axis}] (${min[axis]}) is greater than box.max[${axis}] (${max[axis]})`);
  return { min, max };
}

/** Where the segment's line meets a side's plane. It lies exactly in that plane. */
export function crossing([from, to]: Segment, box: CheckedBox, side: Side): number[] {
  const axis = side >> 1;
  const bound = (side & 1 ? box.max : box.min)[axis];
  return between(from, to, bound - from[axis], to[axis] - from[axis]).with(axis, bound);
}

/** Keeps rounding from leaving a vertex just outside. */
export function clamped(vertex: number[], { min, max }: CheckedBox): number[] {
  return vertex.map((value, axis) =>
    axis < min.length ? Math.min(Math.max(value, min[axis]), max[axis]) : value,
  );
}

/** The part from the side where it enters to the one where it leaves. An end with no side is inside. */
export function cutAt(
  segment: Segment,
  box: CheckedBox,
  sides: [entry: Side | undefined, exit: Side | undefined],
): Segment {
  return sides.map((side, end) =>
    side === undefined ? segment[end] : clamped(crossing(segment, box, side), box),
  ) as Segment;
}
