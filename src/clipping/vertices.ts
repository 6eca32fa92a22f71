// A vertex is a list of numbers: its position, and after that any attributes, which are interpolated with it.

import { badArgument, describe, finiteNumbers } from '../arguments.ts';

/** What is left of a segment, in its own direction. Where it only touches, the ends are equal. */
export type Segment = [from: number[], to: number[]];

/** Copies of lists of numbers, which must all be as long as the first, and no shorter than `leastLength`. */
export function checkLists(
  lists: readonly ArrayLike<number>[],
  leastLength: number,
  nameOf: (index: number) => string,
): number[][] {
  const length = Math.max(leastLength, lists[0]?.length ?? 0);
  return lists.map((list, i) => finiteNumbers(list, length, nameOf(i)));
}

export function checkListOfLists(
  lists: readonly ArrayLike<number>[],
  leastLength: number,
  name: string,
): number[][] {
  if (!Array.isArray(lists)) throw badArgument(`${name} must be a list, not ${describe(lists)}`);
  return checkLists(lists, leastLength, (i) => `${name}[${i}]`);
}

export function checkSegment(from: ArrayLike<number>, to: ArrayLike<number>, dimensions: number): Segment {
  return checkLists([from, to], dimensions, (i) => (i === 0 ? 'from' : 'to')) as Segment;
}

/** The vertex `numerator / denominator` of the way. Dividing last is exact wherever whole numbers meet at whole numbers. */
export function between(from: number[], to: number[], numerator: number, denominator: number): number[] {
  return numerator === denominator
    ? [...to]
    : from.map((value, i) => value + ((to[i] - value) * numerator) / denominator);
}

/** The value at a vertex of a plane whose last number is its constant. */
export function valueAt(plane: readonly number[], vertex: readonly number[]): number {
  let value = plane[plane.length - 1];
  for (let axis = 0; axis < plane.length - 1; axis++) value += plane[axis] * vertex[axis];
  return value;
}
