// Nicholl, Lee and Nicholl, "An Efficient New Algorithm for 2-D Line Clipping", 1987. Their many cases are
// mirror images of a few: here the plane is mirrored until the segment runs right and up.

import { type Box, checkBox, cutAt, type Side } from './box.ts';
import { checkSegment, type Segment } from './vertices.ts';

/** One axis, mirrored if need be, and measured from the segment's start. */
interface Run {
  end: number;
  low: number;
  high: number;
  lowSide: Side;
  highSide: Side;
}

/**
 * The part of a segment in a rectangle. The region that it starts in, and the lines from there through the
 * corners, tell which sides it crosses, so no point is computed that is not an end of the result.
 *
 * @example
 * clipNichollLeeNicholl([-2, 1], [6, 1], { min: [0, 0], max: [4, 4] }); // [[0, 1], [4, 1]]
 */
export function clipNichollLeeNicholl(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  box: Box,
): Segment | undefined {
  const checked = checkBox(box, [2]);
  const segment = checkSegment(from, to, 2);
  const [x, y] = [0, 1].map((axis): Run => {
    const [end, low, high] = [segment[1], checked.min, checked.max].map(
      (point) => point[axis] - segment[0][axis],
    );
    if (end >= 0) return { end, low, high, lowSide: 2 * axis, highSide: 2 * axis + 1 };
    return { end: -end, low: -high, high: -low, lowSide: 2 * axis + 1, highSide: 2 * axis };
  });
  if (x.high < 0 || y.high < 0 || x.end < x.low || y.end < y.low) return undefined;

  /** Positive if the line passes below this corner, and negative if above. */
  const clearance = (cornerX: number, cornerY: number): number => x.end * cornerY - y.end * cornerX;

  let entry: Side | undefined;
  if (x.low > 0 && (y.low <= 0 || clearance(x.low, y.low) <= 0)) {
    if (clearance(x.low, y.high) < 0) return undefined;
    entry = x.lowSide;
  } else if (y.low > 0) {
    if (clearance(x.high, y.low) > 0) return undefined;
    entry = y.lowSide;
  }

  let exit: Side | undefined;
  if (x.end > x.high && (y.end <= y.high || clearance(x.high, y.high) > 0)) exit = x.highSide;
  else if (y.end > y.high) exit = y.highSide;
  return cutAt(segment, checked, [entry, exit]);
}
