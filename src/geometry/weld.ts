import { type Bounds, emptyBounds, includePoint } from './bounds.ts';
import type { CheckedSource } from './check-source.ts';
import { firstOccurrences, triangleKeys } from './deduplicate.ts';
import { creaseNormals, faceNormal, packNormal } from './normals.ts';

/** Only the triangles that can be seen, over vertices that are each stored once. */
export interface WeldedMesh {
  /** Of the finite vertices that triangles use, in the source's coordinates. */
  bounds: Bounds;
  /** Added to `positions`, it gives the source's coordinates. */
  offset: [number, number, number];
  positions: Float32Array;
  /** Packed, one a vertex. */
  normals?: Uint32Array;
  indices: Uint32Array;
  /** Each triangle's number in the source. */
  sourceTriangles: Uint32Array;
  /** One a triangle. */
  innerEdges?: Uint8Array;
}

const MAX_FLOAT = 3.4e38;

function isFiniteVertex(positions: ArrayLike<number>, vertex: number): boolean {
  const at = 3 * vertex;
  return (
    Math.max(Math.abs(positions[at]), Math.abs(positions[at + 1]), Math.abs(positions[at + 2])) < MAX_FLOAT
  );
}

/**
 * A mesh far from the origin is moved to it. Each coordinate is then within a factor of two of what is
 * subtracted, so the difference is exact.
 */
function offsetOf({ min, max }: Bounds): [number, number, number] {
  const along = (axis: number): number => {
    const centre = Math.fround((min[axis] + max[axis]) / 2);
    return Math.abs(centre) > max[axis] - min[axis] ? centre : 0;
  };
  return [along(0), along(1), along(2)];
}

/**
 * The numbers of the triangles worth drawing. Those with a non-finite vertex go, and so do exact
 * repeats, which could never win a tie. One without area goes too, unless it joins three vertices of
 * other triangles: it then seals a T-junction, where snapping would open a crack.
 */
function drawableTriangles(positions: Float32Array, indices: Uint32Array): Uint32Array {
  const count = indices.length / 3;
  const normal = new Float64Array(3);
  const isInUse = new Uint8Array(positions.length / 3);
  for (let triangle = 0; triangle < count; triangle++) {
    faceNormal(positions, indices, triangle, normal, 0);
    const size = Math.abs(normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]);
    if (!(size > 0 && size < Infinity)) continue;
    for (let corner = 0; corner < 3; corner++) isInUse[indices[3 * triangle + corner]] = 1;
  }
  return firstOccurrences(triangleKeys(indices), 3).filter((first, triangle) => {
    const a = indices[3 * triangle];
    const b = indices[3 * triangle + 1];
    const c = indices[3 * triangle + 2];
    return first === triangle && a !== b && b !== c && c !== a && isInUse[a] && isInUse[b] && isInUse[c];
  });
}

/** Makes a vertex of each distinct pair of position and normal that the corners have. */
function splitByNormals(
  positions: Float32Array,
  indices: Uint32Array,
  cornerNormals: Uint32Array,
): Pick<WeldedMesh, 'positions' | 'normals' | 'indices'> {
  const keys = new Uint32Array(2 * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    keys[2 * corner] = indices[corner];
    keys[2 * corner + 1] = cornerNormals[corner];
  }
  const first = firstOccurrences(keys, 2);
  const distinct = first.filter((firstCorner, corner) => firstCorner === corner);
  const split = {
    positions: new Float32Array(3 * distinct.length),
    normals: distinct.map((corner) => cornerNormals[corner]),
    indices: new Uint32Array(indices.length),
  };
  distinct.forEach((corner, vertex) => {
    split.indices[corner] = vertex;
    for (let axis = 0; axis < 3; axis++)
      split.positions[3 * vertex + axis] = positions[3 * indices[corner] + axis];
  });
  for (let corner = 0; corner < indices.length; corner++)
    split.indices[corner] = split.indices[first[corner]];
  return split;
}

/** The three values of each chosen triangle. */
function pickCorners(corners: Uint32Array, triangles: Uint32Array): Uint32Array {
  const picked = new Uint32Array(3 * triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    for (let corner = 0; corner < 3; corner++) picked[3 * i + corner] = corners[3 * triangles[i] + corner];
  }
  return picked;
}

export function weld(source: CheckedSource, creaseAngleDegrees: number | undefined): WeldedMesh {
  const isUsed = new Uint8Array(source.positions.length / 3);
  for (let corner = 0; corner < source.indices.length; corner++) isUsed[source.indices[corner]] = 1;
  const bounds = emptyBounds();
  for (let vertex = 0; vertex < isUsed.length; vertex++) {
    isUsed[vertex] &= Number(isFiniteVertex(source.positions, vertex));
    if (isUsed[vertex]) includePoint(bounds, source.positions, vertex);
  }

  const offset = offsetOf(bounds);
  const positions = new Float32Array(source.positions.length);
  for (let i = 0; i < positions.length; i++) {
    // Adding 0 turns -0 into 0, so that the two weld.
    positions[i] = isUsed[Math.floor(i / 3)] ? source.positions[i] - offset[i % 3] + 0 : Number.NaN;
  }
  const samePosition = firstOccurrences(new Uint32Array(positions.buffer), 3);
  const allIndices = source.indices.map((vertex) => samePosition[vertex]);
  const sourceTriangles = drawableTriangles(positions, allIndices);
  const indices = pickCorners(allIndices, sourceTriangles);
  // Clustering must not meet a NaN, even in a vertex that nothing uses.
  for (let i = 0; i < positions.length; i++) positions[i] ||= 0;

  const { normals, innerEdges } = source;
  let cornerNormals: Uint32Array | undefined;
  if (normals) {
    const packed = samePosition.map((_, v) =>
      packNormal(normals[3 * v], normals[3 * v + 1], normals[3 * v + 2]),
    );
    cornerNormals = pickCorners(source.indices, sourceTriangles).map((vertex) => packed[vertex]);
  } else if (creaseAngleDegrees !== undefined) {
    cornerNormals = creaseNormals(positions, indices, creaseAngleDegrees);
  }

  return {
    bounds,
    offset,
    sourceTriangles,
    innerEdges: innerEdges && new Uint8Array(sourceTriangles.map((triangle) => innerEdges[triangle])),
    ...(cornerNormals ? splitByNormals(positions, indices, cornerNormals) : { positions, indices }),
  };
}
