// Liang and Barsky, "A New Concept and Method for Line Clipping", 1984.

import { type Box, checkBox, cutAt } from './box.ts';
import { between, checkListOfLists, checkSegment, type Segment, valueAt } from './vertices.ts';

type Boundaries = [entry: number | undefined, exit: number | undefined];

/**
 * From how far inside each boundary the two ends lie: the last one by which the segment enters, and the first
 * by which it leaves. Undefined if it leaves before it has entered.
 */
function decidingBoundaries(insides: number[][]): Boundaries | undefined {
  const boundaries: Boundaries = [undefined, undefined];
  let [entry, exit] = [-Infinity, Infinity];
  for (const [boundary, [atFrom, atTo]] of insides.entries()) {
    if (atFrom < 0 && atTo < 0) return undefined;
    const t = atFrom / (atFrom - atTo);
    if (atFrom < 0 && t > entry) [entry, boundaries[0]] = [t, boundary];
    if (atTo < 0 && t < exit) [exit, boundaries[1]] = [t, boundary];
  }
  return entry <= exit ? boundaries : undefined;
}

/**
 * The part of a segment in a rectangle or box, by narrowing the range of its parameter side by side.
 *
 * @example
 * clipLiangBarsky([-2, 1], [6, 1], { min: [0, 0], max: [4, 4] }); // [[0, 1], [4, 1]]
 */
export function clipLiangBarsky(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  box: Box,
): Segment | undefined {
  const checked = checkBox(box, [2, 3]);
  const segment = checkSegment(from, to, checked.min.length);
  const sides = decidingBoundaries(
    checked.min.flatMap((least, axis) => [
      segment.map((end) => end[axis] - least),
      segment.map((end) => checked.max[axis] - end[axis]),
    ]),
  );
  return sides && cutAt(segment, checked, sides);
}

/**
 * The part of a segment that every plane keeps. [a, b, c, d] keeps ax + by + cz + d >= 0, and [a, b, c] does
 * the like in 2D.
 *
 * @example
 * clipSegment([0, 0, -1], [0, 0, 3], [[0, 0, 1, 0]]); // [[0, 0, 0], [0, 0, 3]]
 */
export function clipSegment(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  planes: readonly ArrayLike<number>[],
): Segment | undefined {
  const checked = checkListOfLists(planes, 2, 'planes');
  const segment = checkSegment(from, to, (checked[0]?.length ?? 2) - 1);
  const insides = checked.map((plane) => segment.map((end) => valueAt(plane, end)));
  return decidingBoundaries(insides)?.map((boundary, end) => {
    if (boundary === undefined) return segment[end];
    // From the inside outwards, as `clipPolygon` does, so that both give an edge the same point.
    const [inside, outside] = [insides[boundary][1 - end], insides[boundary][end]];
    return between(segment[1 - end], segment[end], inside, inside - outside);
  }) as Segment | undefined;
}
