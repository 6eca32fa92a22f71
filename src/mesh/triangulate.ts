import earcut from 'earcut';
import { ZminError } from '../errors.ts';
import { sweepPolygon } from './sweep-polygon.ts';

/** Polygons of three or more corners, laid end to end. */
export interface Polygons {
  /** The vertex at each corner. */
  corners: Uint32Array;
  /** The number of corners of each polygon. */
  sizes: Uint32Array;
  /** A number for each polygon, which its triangles inherit. */
  labels?: Uint32Array;
}

/** As in `MeshSource`. There are no `innerEdges` when every polygon is a triangle. */
export interface Triangulation {
  indices: Uint32Array;
  innerEdges?: Uint8Array;
  labels?: Uint32Array;
}

/** Clipping ears copes with any polygon, but takes quadratic time or worse where many corners are not convex. */
const MAX_CLIPPED = { corners: 2048, notConvex: 256, crossingCorners: 4096 };

const QUAD_SPLIT_FROM_0 = [0, 1, 2, 0, 2, 3];
const QUAD_SPLIT_FROM_1 = [0, 1, 3, 1, 2, 3];

/** Splits polygons, concave or bent ones too, into triangles with the same order and winding. */
export function triangulate(
  positions: ArrayLike<number>,
  { corners, sizes, labels }: Polygons,
): Triangulation {
  if (corners.length === 3 * sizes.length) return { indices: corners, labels };

  const mostTriangles = corners.length - 2 * sizes.length;
  const indices = new Uint32Array(3 * mostTriangles);
  const innerEdges = new Uint8Array(mostTriangles);
  const triangleLabels = labels && new Uint32Array(mostTriangles);
  let count = 0;

  /** Adds the triangles of a split, which numbers the `size` corners that begin at `ring[first]`. */
  function add(split: readonly number[], ring: ArrayLike<number>, first: number, size: number): void {
    for (let at = 0; at < split.length; at += 3, count++) {
      for (let k = 0; k < 3; k++) {
        const step = split[at + ((k + 1) % 3)] - split[at + k];
        if (step !== 1 && step !== 1 - size) innerEdges[count] |= 1 << k;
        indices[3 * count + k] = ring[first + split[at + k]];
      }
    }
  }

  const whole = fan(3);
  for (let polygon = 0, first = 0; polygon < sizes.length; first += sizes[polygon++]) {
    const size = sizes[polygon];
    const firstTriangle = count;
    const split = size === 3 ? whole : size === 4 ? splitQuad(positions, corners, first) : undefined;
    if (split) {
      add(split, corners, first, size);
    } else {
      const ring = withoutRepeats(positions, corners.subarray(first, first + size));
      add(splitRing(positions, ring), ring, 0, ring.length);
    }
    if (labels) triangleLabels?.fill(labels[polygon], firstTriangle, count);
  }
  return {
    indices: indices.subarray(0, 3 * count),
    innerEdges: innerEdges.subarray(0, count),
    labels: triangleLabels?.subarray(0, count),
  };
}

function splitQuad(positions: ArrayLike<number>, corners: Uint32Array, first: number): number[] | undefined {
  const a = corners[first];
  const b = corners[first + 1];
  const c = corners[first + 2];
  const d = corners[first + 3];
  if (separates(positions, a, c, b, d)) return QUAD_SPLIT_FROM_0;
  if (separates(positions, b, d, a, c)) return QUAD_SPLIT_FROM_1;
  return undefined;
}

/** Whether the vertices `left` and `right` lie on opposite sides of the line through `from` and `to`. */
function separates(p: ArrayLike<number>, from: number, to: number, left: number, right: number): boolean {
  let agreement = 0;
  for (let axis = 0; axis < 3; axis++) {
    agreement += twiceArea(p, axis, from, to, left) * twiceArea(p, axis, from, to, right);
  }
  return agreement < 0;
}

/** Twice the signed area of a triangle seen along an axis: that component of its cross product. */
function twiceArea(p: ArrayLike<number>, axis: number, a: number, b: number, c: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const originU = p[3 * a + u];
  const originV = p[3 * a + v];
  return (
    (p[3 * b + u] - originU) * (p[3 * c + v] - originV) - (p[3 * b + v] - originV) * (p[3 * c + u] - originU)
  );
}

/** Drops each corner that coincides with the next, so that neighbours in the ring are real edges. */
function withoutRepeats(positions: ArrayLike<number>, ring: Uint32Array): number[] {
  const distinct: number[] = [];
  for (let corner = 0; corner < ring.length; corner++) {
    const here = 3 * ring[corner];
    const next = 3 * ring[(corner + 1) % ring.length];
    const isRepeat =
      positions[here] === positions[next] &&
      positions[here + 1] === positions[next + 1] &&
      positions[here + 2] === positions[next + 2];
    if (!isRepeat) distinct.push(ring[corner]);
  }
  return distinct;
}

/** Splits it in the coordinate plane where the ring looks largest. */
function splitRing(positions: ArrayLike<number>, ring: number[]): number[] {
  const normal = [0, 0, 0];
  for (let corner = 2; corner < ring.length; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += twiceArea(positions, axis, ring[0], ring[corner - 1], ring[corner]);
    }
  }
  const extents = normal.map(Math.abs);
  const largest = Math.max(...extents);
  if (largest === 0 || !Number.isFinite(largest)) return fan(ring.length);

  // Both methods wind every triangle counter-clockwise, so look at the ring from its front.
  const axis = extents.indexOf(largest);
  const u = (axis + (normal[axis] > 0 ? 1 : 2)) % 3;
  const v = 3 - axis - u;
  const origin = 3 * ring[0];
  const flat: number[] = [];
  for (const vertex of ring) {
    flat.push(
      positions[3 * vertex + u] - positions[origin + u],
      positions[3 * vertex + v] - positions[origin + v],
    );
  }
  const isConvexAt = (vertex: number, at: number): boolean =>
    normal[axis] *
      twiceArea(positions, axis, ring.at(at - 1) as number, vertex, ring[(at + 1) % ring.length]) >
    0;
  if (
    ring.length <= MAX_CLIPPED.corners ||
    ring.length - ring.filter(isConvexAt).length <= MAX_CLIPPED.notConvex
  )
    return earcut(flat);
  const split = sweepPolygon(flat) ?? (ring.length <= MAX_CLIPPED.crossingCorners && earcut(flat));
  if (split) return split;
  throw new ZminError(
    'limit',
    `a face of ${ring.length} corners crosses itself, and the limit for such a face is ${MAX_CLIPPED.crossingCorners}`,
  );
}

function fan(size: number): number[] {
  const split: number[] = [];
  for (let corner = 2; corner < size; corner++) split.push(0, corner - 1, corner);
  return split;
}
