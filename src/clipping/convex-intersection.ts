// A convex polygon is the region between two chains that run from left to right. The intersection of two lies
// between the higher of their floors and the lower of their ceilings, and one sweep finds each (after Shamos
// and Hoey, "Geometric Intersection Problems", 1976). Unlike chasing edges, a sweep has no special cases where
// the polygons share a corner or an edge.

import { badArgument } from '../arguments.ts';
import type { Vector2 } from '../viewing/matrix.ts';
import { between, checkListOfLists } from './vertices.ts';

/** x never falls. */
type Chain = Vector2[];

/** A place in a sweep over two chains. */
interface Stop {
  x: number;
  heights: Vector2;
  /** For each chain, whether it bends, ends or crosses the other here. */
  isCorner: [boolean, boolean];
}

/** A turn the wrong way counts as rounding, up to this share of the polygon's size times its coordinates'. */
const STRAIGHT_SHARE = 1e-12;

function withoutRepeats(polygon: Vector2[]): Vector2[] {
  const distinct = polygon.filter(([x, y], i) => {
    const next = polygon[(i + 1) % polygon.length];
    return x !== next[0] || y !== next[1];
  });
  return distinct.length > 0 ? distinct : polygon.slice(0, 1);
}

function doubleArea(a: Vector2, b: Vector2, c: Vector2): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

function counterClockwise(given: readonly ArrayLike<number>[], name: string): Vector2[] {
  const polygon = withoutRepeats(checkListOfLists(given, 2, name).map(([x, y]) => [x, y]));
  const at = (i: number): Vector2 => polygon[i % polygon.length];
  let [area, size, reach, travel, left, right] = [0, 0, 0, 0, Infinity, -Infinity];
  polygon.forEach(([x, y], i) => {
    area += doubleArea(at(0), at(i), at(i + 1));
    size = Math.max(size, Math.hypot(x - at(0)[0], y - at(0)[1]));
    reach = Math.max(reach, Math.abs(x), Math.abs(y));
    travel += Math.abs(at(i + 1)[0] - x);
    [left, right] = [Math.min(left, x), Math.max(right, x)];
  });
  if (area < 0) polygon.reverse();
  const isDented = polygon.some(
    (_, i) => doubleArea(at(i), at(i + 1), at(i + 2)) < -STRAIGHT_SHARE * size * reach,
  );
  // A star turns only one way too, but goes to and fro more than once.
  const isStar = polygon.length > 0 && travel > 2 * (right - left) + 1e-9 * reach;
  if (isDented || isStar) throw badArgument(`${name} is not convex`);
  return polygon;
}

/** The floor for a step of 1, and the ceiling for -1. */
function chainOf(polygon: Vector2[], step: 1 | -1): Chain {
  let [start, right] = [0, -Infinity];
  polygon.forEach(([x, y], i) => {
    if ((x - polygon[start][0] || step * (y - polygon[start][1])) < 0) start = i;
    right = Math.max(right, x);
  });
  const chain = [polygon[start]];
  for (let i = start + step, x = chain[0][0]; x < right; i += step) {
    const vertex = polygon[(i + polygon.length) % polygon.length];
    x = Math.max(x, vertex[0]);
    chain.push([x, vertex[1]]);
  }
  return chain;
}

/** Every vertex and crossing of two chains from `left` to `right`, in order. */
function sweep(chains: [Chain, Chain], left: number, right: number): Stop[] {
  const places = chains.map((chain) => chain.findLastIndex(([x]) => x <= left));
  const nextX = (k: number): number => chains[k][places[k] + 1]?.[0] ?? Infinity;
  const heightsAt = (x: number): Vector2 =>
    chains.map((chain, k) => {
      const [from, to] = [chain[places[k]], chain[places[k] + 1]];
      return x === from[0] ? from[1] : between(from, to, x - from[0], to[0] - from[0])[1];
    }) as Vector2;

  const stops: Stop[] = [{ x: left, heights: heightsAt(left), isCorner: [true, true] }];
  for (
    let last = stops[0];
    last.x < right || Math.min(nextX(0), nextX(1)) <= right;
    last = stops[stops.length - 1]
  ) {
    const x = Math.min(nextX(0), nextX(1), right);
    const bends = [0, 1].map((k) => nextX(k) === x);
    for (const k of [0, 1]) places[k] += Number(bends[k]);
    const heights = heightsAt(x);
    const [gapBefore, gap] = [last.heights, heights].map(([first, second]) => first - second);
    if (Math.sign(gapBefore) * Math.sign(gap) < 0) {
      const [crossingX, y] = between([last.x, last.heights[0]], [x, heights[0]], gapBefore, gapBefore - gap);
      stops.push({ x: Math.min(crossingX, x), heights: [y, y], isCorner: [true, true] });
    }
    // Where two chains meet they may cross, unless they run on together.
    if (gapBefore === 0 && gap !== 0) last.isCorner = [true, true];
    const isShared = x === right || (gap === 0 && gapBefore !== 0);
    stops.push({ x, heights, isCorner: [bends[0] || isShared, bends[1] || isShared] });
  }
  return stops;
}

function envelope(stops: Stop[], choose: (a: number, b: number) => number): Chain {
  return stops.flatMap(({ x, heights, isCorner }): Chain => {
    const y = choose(...heights);
    return isCorner.some((bends, k) => bends && heights[k] === y) ? [[x, y]] : [];
  });
}

/**
 * The intersection of two convex polygons of either winding, counter-clockwise, in time linear in their
 * vertices. It is empty if they are apart, and has one or two vertices if they only touch.
 *
 * @example
 * intersectConvexPolygons([[0, 0], [4, 0], [0, 4]], [[1, 1], [5, 1], [1, 5]]); // [[1, 1], [3, 1], [1, 3]]
 */
export function intersectConvexPolygons(
  first: readonly ArrayLike<number>[],
  second: readonly ArrayLike<number>[],
): Vector2[] {
  const [a, b] = [counterClockwise(first, 'first'), counterClockwise(second, 'second')];
  if (a.length === 0 || b.length === 0) return [];
  const floors: [Chain, Chain] = [chainOf(a, 1), chainOf(b, 1)];
  const left = Math.max(...floors.map((chain) => chain[0][0]));
  const right = Math.min(...floors.map((chain) => chain[chain.length - 1][0]));
  if (left > right) return [];

  const floor = envelope(sweep(floors, left, right), Math.max);
  const ceiling = envelope(sweep([chainOf(a, -1), chainOf(b, -1)], left, right), Math.min);
  const open = sweep([floor, ceiling], left, right).filter(({ heights }) => heights[0] <= heights[1]);
  const cornersOf = (k: number): Chain =>
    open.filter(({ isCorner }) => isCorner[k]).map(({ x, heights }) => [x, heights[k]]);
  return withoutRepeats([...cornersOf(0), ...cornersOf(1).reverse()]);
}
