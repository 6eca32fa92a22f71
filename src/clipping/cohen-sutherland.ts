import { type Box, type CheckedBox, checkBox, clamped, crossing } from './box.ts';
import { checkLists, checkSegment, type Segment } from './vertices.ts';

function outcodeOf(vertex: number[], { min, max }: CheckedBox): number {
  let code = 0;
  for (let axis = 0; axis < min.length; axis++) {
    if (vertex[axis] < min[axis]) code |= 1 << (2 * axis);
    if (vertex[axis] > max[axis]) code |= 2 << (2 * axis);
  }
  return code;
}

/**
 * The sides of a rectangle or box that a point lies beyond, as bits: 1 and 2 for the least and the greatest
 * x, 4 and 8 for y, 16 and 32 for z.
 *
 * @example
 * outcode([-1, 5], { min: [0, 0], max: [4, 4] }); // 1 + 8
 */
export function outcode(point: ArrayLike<number>, box: Box): number {
  const checked = checkBox(box, [2, 3]);
  return outcodeOf(checkLists([point], checked.min.length, () => 'point')[0], checked);
}

/**
 * The part of a segment in a rectangle or box, by Cohen and Sutherland's outcodes: an end that is outside
 * moves to a side that it lies beyond, until both are inside or both lie beyond one side.
 *
 * @example
 * clipCohenSutherland([-2, 1], [6, 1], { min: [0, 0], max: [4, 4] }); // [[0, 1], [4, 1]]
 */
export function clipCohenSutherland(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  box: Box,
): Segment | undefined {
  const checked = checkBox(box, [2, 3]);
  const segment = checkSegment(from, to, checked.min.length);
  const ends: Segment = [...segment];
  const codes = ends.map((end) => outcodeOf(end, checked));
  // At a corner, rounding could otherwise send an end back and forth between two sides.
  const sidesDone = [0, 0];
  while (codes[0] | codes[1]) {
    if (codes[0] & codes[1]) return undefined;
    const end = codes[0] ? 0 : 1;
    const side = 31 - Math.clz32(codes[end]);
    ends[end] = crossing(segment, checked, side);
    sidesDone[end] |= 1 << side;
    codes[end] = outcodeOf(ends[end], checked) & ~sidesDone[end];
  }
  return [clamped(ends[0], checked), clamped(ends[1], checked)];
}
