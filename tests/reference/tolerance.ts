// What a correct renderer may make of one triangle at one pixel centre. It snaps vertices and works in
// f32, so it may in effect sample anywhere in a small disc round the centre.

import { depthAt, type ProjectedTriangle, slopeOf, valueAt } from './projected-triangles.ts';

/** The disc's radius. Snapping to 1/256 pixel takes up a sixth of it; the rest is for f32 arithmetic. */
export const EDGE_TOLERANCE_PIXELS = 1 / 64;

/**
 * The rounding allowed in a depth, some 17 units in the last place of an f32: enough for a transform,
 * a clip, an interpolation and a division. It is relative to the larger of the depth and the distance
 * of the triangle's nearest vertex from the eye, because a transform mixes x, y and z: a vertex far
 * to the side has a depth only as exact as its largest coordinate. The nearest vertex is the measure
 * so that a triangle which runs to the horizon must still be exact where it is close.
 */
export const DEPTH_TOLERANCE = 2e-6;

/** In pixels: keeps f64 rounding from making the image of an edge-on triangle empty. */
const SLACK = 1e-7;

export interface DepthRange {
  least: number;
  greatest: number;
}

/** Whether every correct renderer finds the triangle at this centre. */
export function mustCover(triangle: ProjectedTriangle, x: number, y: number): boolean {
  return triangle.drawn && containsDisc(triangle, x, y);
}

/** Whether some correct renderer finds the triangle at this centre. */
export function mayCover(triangle: ProjectedTriangle, x: number, y: number): boolean {
  if (containsDisc(triangle, x, y)) return triangle.drawn;
  // Snapping can turn a thin triangle over, and so bring back one that is culled.
  return (triangle.drawn || triangle.thickness < EDGE_TOLERANCE_PIXELS) && touchesDisc(triangle, x, y);
}

/** The depths that the triangle's plane takes in the disc, widened for rounding. */
export function depthRange(triangle: ProjectedTriangle, x: number, y: number): DepthRange {
  // The depth is the centre's plus t along the line where depthExcess - (excess + t) edgeSum is zero.
  // That line touches the disc at the two extremes of t, which gives a t^2 + 2 b t - c = 0.
  const { edgeSum, depthExcess } = triangle;
  const radiusSquared = EDGE_TOLERANCE_PIXELS ** 2;
  const a = valueAt(edgeSum, x, y) ** 2 - radiusSquared * slopeOf(edgeSum) ** 2;
  const horizonInDisc = a <= 0;
  if (horizonInDisc) return { least: -Infinity, greatest: Infinity };

  const depth = depthAt(triangle, x, y);
  const excess = depth - triangle.leastDepth;
  const gradientX = depthExcess[0] - excess * edgeSum[0];
  const gradientY = depthExcess[1] - excess * edgeSum[1];
  const b = radiusSquared * (gradientX * edgeSum[0] + gradientY * edgeSum[1]);
  const c = radiusSquared * (gradientX ** 2 + gradientY ** 2);
  const root = Math.sqrt(b * b + a * c);
  const margin = rounding(triangle, depth);
  return { least: depth + (-b - root) / a - margin, greatest: depth + (-b + root) / a + margin };
}

/**
 * Whether the triangle, given its `range` at a centre, may come before a surface at `depth`. The plane
 * of a steep triangle takes nearly any depth in the disc, but the triangle stops at its vertices.
 */
export function mayPrecede(triangle: ProjectedTriangle, range: DepthRange, depth: number): boolean {
  return Math.max(range.least, triangle.leastDepth - rounding(triangle, triangle.leastDepth)) <= depth;
}

function rounding(triangle: ProjectedTriangle, depth: number): number {
  return DEPTH_TOLERANCE * Math.max(Math.abs(depth), triangle.leastDistance);
}

function containsDisc({ bounds }: ProjectedTriangle, x: number, y: number): boolean {
  return bounds.every((bound) => valueAt(bound, x, y) >= EDGE_TOLERANCE_PIXELS * slopeOf(bound));
}

/**
 * Moving each bound outwards would not do: the tip of a needle would grow by many pixels. If the
 * centre is outside, the nearest point of the triangle lies on the chord that some bound cuts from
 * the disc, in the part of that chord which the other bounds leave.
 */
function touchesDisc({ bounds }: ProjectedTriangle, x: number, y: number): boolean {
  const violated = bounds.filter((bound) => valueAt(bound, x, y) < 0);
  if (violated.length === 0) return true;

  return violated.some((bound) => {
    const slope = slopeOf(bound);
    const distance = -valueAt(bound, x, y) / slope;
    if (distance > EDGE_TOLERANCE_PIXELS) return false;

    const normalX = bound[0] / slope;
    const normalY = bound[1] / slope;
    let end = Math.sqrt(EDGE_TOLERANCE_PIXELS ** 2 - distance ** 2);
    let start = -end;
    for (const other of bounds) {
      const atMiddle =
        valueAt(other, x + distance * normalX, y + distance * normalY) + SLACK * slopeOf(other);
      const alongChord = other[1] * normalX - other[0] * normalY;
      if (alongChord > 0) start = Math.max(start, -atMiddle / alongChord);
      else if (alongChord < 0) end = Math.min(end, -atMiddle / alongChord);
      else if (atMiddle < 0) return false;
    }
    return start <= end;
  });
}
