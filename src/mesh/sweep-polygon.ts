// Splits a polygon in n log n time, by a sweep into monotone pieces: de Berg et al., "Computational Geometry",
// chapter 3. Its sides may touch, as those of a cut that leads to a hole do.

/** A corner of a piece. A diagonal doubles both of its ends. */
interface Corner {
  /** In the polygon. */
  number: number;
  x: number;
  y: number;
  /** In the sweep, which runs down. */
  rank: number;
  previous: Corner;
  next: Corner;
}

/** A side that the sweep crosses, and that has the polygon on its right. */
interface Side {
  top: Corner;
  bottom: Corner;
  /** The last corner that could see it from the right. */
  helper: Corner;
  /** Whether two stretches of the sweep merged at the helper, which then waits for a diagonal. */
  isMerge: boolean;
}

/** How far rounding may put a side from where a search expects it. */
const NEAR_TIES = 8;

/** Positive if the corners run counter-clockwise. */
function turn(a: Corner, b: Corner, c: Corner): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

function link(from: Corner, to: Corner): void {
  from.next = to;
  to.previous = from;
}

/** Returns every corner of the pieces, or nothing if the polygon turns out to cross itself. */
function monotonePieces(ring: Corner[]): Corner[] | undefined {
  const corners = [...ring];
  const crossed: Side[] = [];
  /** By the number of the corner at its bottom. */
  const sides: Side[] = [];

  /** How many of the crossed sides lie to the left of a point, or of a side from there to `onward`. */
  function countLeftOf(point: Corner, onward = point): number {
    let [low, high] = [0, crossed.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const { top, bottom } = crossed[middle];
      if ((turn(top, bottom, point) || turn(top, bottom, onward)) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Afterwards `corner` is in the piece on the diagonal's left. Its double on the right is returned. */
  function connect(corner: Corner, above: Corner): Corner {
    const [right, aboveRight] = [{ ...corner }, { ...above }];
    link(right, corner.next);
    link(above.previous, aboveRight);
    link(aboveRight, right);
    link(corner, above);
    corners.push(right, aboveRight);
    return right;
  }

  for (const corner of ring.toSorted((a, b) => a.rank - b.rank)) {
    const [before, after] = [ring.at(corner.number - 1) as Corner, ring[(corner.number + 1) % ring.length]];
    const [arrives, leaves] = [before.rank < corner.rank, after.rank > corner.rank];
    const isReflex = turn(before, corner, after) < 0;
    let onRight = corner;
    if (arrives) {
      const side = sides[corner.number];
      const place = crossed.indexOf(side, Math.max(countLeftOf(corner) - NEAR_TIES, 0));
      if (place < 0) return undefined;
      crossed.splice(place, 1);
      if (side.isMerge) onRight = connect(corner, side.helper);
    }
    // The polygon lies to the left of a corner on its right side, and of one where it splits or merges.
    if (arrives === leaves ? !arrives : isReflex) {
      const left = crossed[countLeftOf(corner) - 1];
      if (!left) return undefined;
      const own = onRight;
      if (left.isMerge || leaves) onRight = connect(own, left.helper);
      [left.helper, left.isMerge] = [own, arrives];
    }
    if (leaves) {
      sides[after.number] = { top: corner, bottom: after, helper: onRight, isMerge: false };
      crossed.splice(countLeftOf(corner, after), 0, sides[after.number]);
    }
  }
  return corners;
}

/** Going down both chains at once, it cuts off each corner as soon as that is convex. */
function splitMonotone(top: Corner, triangles: Corner[]): void {
  const waiting = [top];
  let [left, right] = [top.next, top.previous];
  for (let wasLeft = true; ; ) {
    const isLast = left === right;
    const isLeft: boolean = isLast ? !wasLeft : left.rank < right.rank;
    const corner = isLeft ? left : right;
    const latest = waiting.at(-1) as Corner;
    const isAcross = isLeft !== wasLeft;
    while (waiting.length > 1) {
      const [upper, lower] = waiting.slice(-2);
      const triangle = wasLeft ? [upper, lower, corner] : [lower, upper, corner];
      if (!isAcross && turn(triangle[0], triangle[1], triangle[2]) <= 0) break;
      triangles.push(...triangle);
      waiting.pop();
    }
    if (isLast) return;
    if (isAcross) waiting[0] = latest;
    waiting.push(corner);
    [left, right, wasLeft] = isLeft ? [left.next, right, true] : [left, right.previous, false];
  }
}

/**
 * Three corners for each triangle of a counter-clockwise polygon, of which `flat` has each x and y. Returns nothing
 * if the polygon crosses itself.
 */
export function sweepPolygon(flat: number[]): number[] | undefined {
  const ring = Array.from(
    { length: flat.length / 2 },
    (_, number) => ({ number, x: flat[2 * number], y: flat[2 * number + 1] }) as Corner,
  );
  for (const [rank, corner] of ring.toSorted((a, b) => b.y - a.y || a.x - b.x).entries()) corner.rank = rank;
  for (const corner of ring) link(corner, ring[(corner.number + 1) % ring.length]);
  const twiceArea = ring.reduce((sum, corner) => sum + turn(ring[0], corner, corner.next), 0);

  const triangles: Corner[] = [];
  const mostCorners = 3 * (ring.length - 2);
  for (const corner of monotonePieces(ring) ?? []) {
    const isTop = corner.rank < corner.next.rank && corner.rank < corner.previous.rank;
    if (isTop && triangles.length <= mostCorners) splitMonotone(corner, triangles);
  }
  // Triangles that overlap, or are wound the wrong way, cover more than the polygon.
  let covered = 0;
  for (let at = 0; at < triangles.length; at += 3)
    covered += Math.abs(turn(triangles[at], triangles[at + 1], triangles[at + 2]));
  const isSound = triangles.length === mostCorners && covered <= twiceArea * (1 + 1e-7);
  return isSound ? triangles.map(({ number }) => number) : undefined;
}
