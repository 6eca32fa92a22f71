import { type Bounds, emptyBounds, includePoint } from '../viewing/bounds.ts';
import { numbersBelow, pickCorners, pickPositions, pickValues, usedVertices } from './arrays.ts';
import { attributeRows, flagsOfMaterial, ROW_ATTRIBUTES } from './attributes.ts';
import type { CheckedSource } from './check-source.ts';
import { firstLikeTriangles, firstOccurrences } from './deduplicate.ts';
import { CLUSTER_CUT_OUT } from './layout.ts';
import { creaseNormals, faceNormal, packNormals } from './normals.ts';
import type { Checkpoint } from './slices.ts';
import { type SplitVertices, splitByAttribute } from './split-vertices.ts';

/** Only the triangles that can be seen, over vertices that are each stored once. */
export interface WeldedMesh {
  /** Of the finite vertices in use, in the source's coordinates. */
  bounds: Bounds;
  /** Added to `positions`, it gives the source's coordinates. */
  offset: [number, number, number];
  positions: Float32Array;
  /** Packed, one a vertex. */
  normals?: Uint32Array;
  /** A row a vertex. */
  attributes?: Uint32Array;
  /** The source's own vertices, as they would be stored. NaN for one that is unused or not finite. */
  sourcePositions: Float32Array;
  indices: Uint32Array;
  /** Each triangle's number in the source. */
  sourceTriangles: Uint32Array;
  /** One a triangle. */
  innerEdges?: Uint8Array;
}

const MAX_FLOAT = 3.4e38;

export function isFiniteVertex(positions: ArrayLike<number>, vertex: number): boolean {
  const at = 3 * vertex;
  return (
    Math.max(Math.abs(positions[at]), Math.abs(positions[at + 1]), Math.abs(positions[at + 2])) < MAX_FLOAT
  );
}

/**
 * A mesh far from the origin is moved to it. Each coordinate is then within a factor of two of what is
 * subtracted, so the difference is exact.
 */
export function offsetOf({ min, max }: Bounds): [number, number, number] {
  const along = (axis: number): number => {
    const centre = Math.fround((min[axis] + max[axis]) / 2);
    return Math.abs(centre) > max[axis] - min[axis] ? centre : 0;
  };
  return [along(0), along(1), along(2)];
}

/** Through holes, or with another material, a repeat may show after all. */
function hidesRepeat(
  { materialWords, materialFlags = 0 }: CheckedSource,
  first: number,
  repeat: number,
): boolean {
  const flags = materialWords ? flagsOfMaterial(materialWords[first]) : materialFlags;
  return materialWords?.[first] === materialWords?.[repeat] && (flags & CLUSTER_CUT_OUT) === 0;
}

/**
 * The numbers of the triangles worth drawing. Those with a non-finite vertex go, and so do exact
 * repeats, which could never win a tie. One without area goes too, unless it joins three vertices of
 * other triangles: it then seals a T-junction, where snapping would open a crack.
 */
function drawableTriangles(
  source: CheckedSource,
  positions: Float32Array,
  indices: Uint32Array,
): Uint32Array {
  const count = indices.length / 3;
  const normal = new Float64Array(3);
  const isInUse = new Uint8Array(positions.length / 3);
  for (let triangle = 0; triangle < count; triangle++) {
    faceNormal(positions, indices, triangle, normal, 0);
    const size = Math.abs(normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]);
    if (!(size > 0 && size < Infinity)) continue;
    for (let corner = 0; corner < 3; corner++) isInUse[indices[3 * triangle + corner]] = 1;
  }
  const first = firstLikeTriangles(indices, isInUse.length);
  const drawable = new Uint32Array(count);
  let drawableCount = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    const a = indices[3 * triangle];
    const b = indices[3 * triangle + 1];
    const c = indices[3 * triangle + 2];
    if (a === b || b === c || c === a) continue;
    if (first[triangle] !== triangle && hidesRepeat(source, first[triangle], triangle)) continue;
    if (isInUse[a] && isInUse[b] && isInUse[c]) drawable[drawableCount++] = triangle;
  }
  return drawableCount < count ? drawable.subarray(0, drawableCount) : drawable;
}

/** In single precision, and NaN for each vertex that is unused or not finite. */
function centredPositions(source: CheckedSource): Pick<WeldedMesh, 'bounds' | 'offset' | 'positions'> {
  const isUsed = usedVertices(source);
  const bounds = emptyBounds();
  for (let vertex = 0; vertex < isUsed.length; vertex++) {
    isUsed[vertex] &= Number(isFiniteVertex(source.positions, vertex));
    if (isUsed[vertex]) includePoint(bounds, source.positions, vertex);
  }

  const offset: WeldedMesh['offset'] = source.isCentred ? [0, 0, 0] : offsetOf(bounds);
  const positions = new Float32Array(source.positions.length);
  for (let vertex = 0, at = 0; vertex < isUsed.length; vertex++) {
    for (let axis = 0; axis < 3; axis++, at++) {
      // Adding 0 turns -0 into 0, so that the two weld.
      positions[at] = isUsed[vertex] ? source.positions[at] - offset[axis] + 0 : Number.NaN;
    }
  }
  return { bounds, offset, positions };
}

/** Splits the vertices whose corners differ in a word. Returns each new vertex's word and old number. */
function splitBy(mesh: WeldedMesh, cornerWords: Uint32Array): SplitVertices {
  const split = splitByAttribute(mesh.indices, cornerWords, mesh.positions.length / 3);
  mesh.positions = pickPositions(mesh.positions, split.vertices);
  mesh.normals &&= pickValues(mesh.normals, split.vertices);
  mesh.indices = split.indices;
  return split;
}

function addAttributes(mesh: WeldedMesh, source: CheckedSource): void {
  const { sourceTriangles } = mesh;
  const { materialWords, positions, indices } = source;
  let vertices: Uint32Array | undefined;
  let words: Uint32Array | undefined;
  if (ROW_ATTRIBUTES.some(({ name }) => source[name])) {
    const all = numbersBelow(positions.length / 3);
    const rows = attributeRows(source, all) as Uint32Array;
    const alike = firstOccurrences(rows, rows.length / all.length);
    vertices = splitBy(mesh, pickValues(alike, pickCorners(indices, sourceTriangles))).attributes;
  }
  if (materialWords) {
    const cornerWords = mesh.indices.map(
      (_, corner) => materialWords[sourceTriangles[Math.floor(corner / 3)]],
    );
    const split = splitBy(mesh, cornerWords);
    vertices = vertices ? pickValues(vertices, split.vertices) : split.vertices;
    words = split.attributes;
  }
  mesh.attributes = vertices && attributeRows(source, vertices, words);
}

export async function weld(
  source: CheckedSource,
  creaseAngleDegrees: number | undefined,
  checkpoint: Checkpoint,
): Promise<WeldedMesh> {
  await checkpoint('welding', 0);
  const { bounds, offset, positions } = centredPositions(source);
  const allIndices = pickValues(firstOccurrences(new Uint32Array(positions.buffer), 3), source.indices);
  await checkpoint('welding', 0.25);
  const sourceTriangles = drawableTriangles(source, positions, allIndices);
  const indices = pickCorners(allIndices, sourceTriangles);
  const innerEdges = source.innerEdges && new Uint8Array(pickValues(source.innerEdges, sourceTriangles));
  const mesh: WeldedMesh = {
    bounds,
    offset,
    positions,
    sourcePositions: positions,
    indices,
    sourceTriangles,
    innerEdges,
  };
  await checkpoint('welding', 0.5);

  let cornerNormals: Uint32Array | undefined;
  if (source.normals) {
    cornerNormals = pickValues(packNormals(source.normals), pickCorners(source.indices, sourceTriangles));
  } else if (creaseAngleDegrees !== undefined) {
    cornerNormals = creaseNormals(positions, indices, creaseAngleDegrees);
  }
  if (cornerNormals) {
    await checkpoint('welding', 0.75);
    mesh.normals = splitBy(mesh, cornerNormals).attributes;
  }
  if (sourceTriangles.length > 0) addAttributes(mesh, source);
  await checkpoint('welding', 1);
  return mesh;
}
