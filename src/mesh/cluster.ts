// The words of a cluster: one for each triangle, then three for each vertex's position, then one for each
// vertex's normal if the mesh has normals, then each vertex's attributes if it has any.

import { pickCorners, pickPositions, pickRows, pickValues, type Renumbering } from './arrays.ts';
import { flagsOfRow, MAX_MATERIALS } from './attributes.ts';
import { boundingSphere, type Cone, normalCone, type Sphere } from './cluster-bounds.ts';
import { CLUSTER_HAS_NORMALS, CLUSTER_HOLDS_LINES_AND_POINTS, MAX_CLUSTER_VERTICES } from './layout.ts';

/** Some thousands of triangles, over only the vertices that they use. */
export interface Piece {
  positions: Float32Array;
  /** Packed, one a vertex. */
  normals?: Uint32Array;
  /**
   * The same number of words for each vertex, such as its uv, colour and material. Levels of detail copy
   * them unread, and keep the seams where vertices at one position differ in them.
   */
  attributes?: Uint32Array;
  indices: Uint32Array;
  /** One a triangle. */
  sourceTriangles: Uint32Array;
  innerEdges?: ArrayLike<number>;
}

export interface PackedCluster {
  descriptor: number;
  words: Uint32Array;
  sphere: Sphere;
  cone: Cone;
  sourceTriangles: Uint32Array;
}

/** A cluster, with the numbers that its triangles and vertices have in its piece. */
export interface PieceCluster {
  packed: PackedCluster;
  triangles: Uint32Array;
  vertices: Uint32Array;
}

export function triangleCountOf(descriptor: number): number {
  return descriptor & 0xff;
}

export function vertexCountOf(descriptor: number): number {
  return (descriptor >> 8) & 0xff;
}

export function flagsOf(descriptor: number): number {
  return descriptor & ~0xffff;
}

export function holdsLinesAndPoints(descriptor: number): boolean {
  return (descriptor & CLUSTER_HOLDS_LINES_AND_POINTS) !== 0;
}

export function cornerVertex(triangleWord: number, corner: number): number {
  return (triangleWord >> (8 * corner)) & 0xff;
}

export function positionsOf(words: Uint32Array, descriptor: number): Float32Array {
  const start = words.byteOffset + triangleCountOf(descriptor) * words.BYTES_PER_ELEMENT;
  return new Float32Array(words.buffer, start, 3 * vertexCountOf(descriptor));
}

function attributesStart(descriptor: number): number {
  return triangleCountOf(descriptor) + (descriptor & CLUSTER_HAS_NORMALS ? 4 : 3) * vertexCountOf(descriptor);
}

/** Empty if the mesh has no normals. */
export function normalsOf(words: Uint32Array, descriptor: number): Uint32Array {
  return words.subarray(
    triangleCountOf(descriptor) + 3 * vertexCountOf(descriptor),
    attributesStart(descriptor),
  );
}

/** Empty if the mesh has no attributes. */
export function attributesOf(words: Uint32Array, descriptor: number): Uint32Array {
  return words.subarray(attributesStart(descriptor));
}

/** Each triangle's place in its mesh's materials. Only a material's word makes the length of a vertex's row odd. */
export function triangleMaterialsIn({
  words,
  descriptor,
}: Pick<PackedCluster, 'words' | 'descriptor'>): Uint32Array {
  const rows = attributesOf(words, descriptor);
  const width = rows.length / vertexCountOf(descriptor);
  const triangles = words.subarray(0, triangleCountOf(descriptor));
  return triangles.map((word) => (width % 2 === 1 ? rows[width * cornerVertex(word, 0)] % MAX_MATERIALS : 0));
}

export function materialFlagsAt({ positions, attributes }: Piece, vertex: number): number {
  return attributes ? flagsOfRow(attributes, (3 * attributes.length) / positions.length, vertex) : 0;
}

/** Turns positions into words. A view of each cluster's own words would cost more than a small cluster does. */
const FLOATS = new Float32Array(3 * MAX_CLUSTER_VERTICES);
const FLOAT_BITS = new Uint32Array(FLOATS.buffer);

export function packCluster(piece: Piece, triangles: Uint32Array, renumbering: Renumbering): PieceCluster {
  const indices = pickCorners(piece.indices, triangles);
  const vertices = renumbering.compact(indices);
  const positions = pickPositions(piece.positions, vertices);
  const descriptor =
    triangles.length |
    (vertices.length << 8) |
    (piece.normals ? CLUSTER_HAS_NORMALS : 0) |
    materialFlagsAt(piece, vertices[0]);

  const attributes = piece.attributes ? pickRows(piece.attributes, piece.positions.length / 3, vertices) : [];
  const words = new Uint32Array(attributesStart(descriptor) + attributes.length);
  if (piece.attributes) words.set(attributes, attributesStart(descriptor));
  for (let t = 0; t < triangles.length; t++) {
    const innerEdges = (piece.innerEdges?.[triangles[t]] ?? 0) & 7;
    words[t] = indices[3 * t] | (indices[3 * t + 1] << 8) | (indices[3 * t + 2] << 16) | (innerEdges << 24);
  }
  FLOATS.set(positions);
  let at = triangles.length;
  for (let i = 0; i < positions.length; i++) words[at++] = FLOAT_BITS[i];
  for (let i = 0; piece.normals && i < vertices.length; i++) words[at++] = piece.normals[vertices[i]];

  const packed = {
    descriptor,
    words,
    sphere: boundingSphere(positions),
    cone: normalCone(positions, indices),
    sourceTriangles: pickValues(piece.sourceTriangles, triangles),
  };
  return { packed, triangles, vertices };
}
