// The words of a cluster: one for each triangle, then three for each vertex's position, then one for each
// vertex's normal if the mesh has normals, then each vertex's attributes if it has any.

import { shapeOfRow } from './attributes.ts';
import { boundingSphere, type Cone, normalCone, type Sphere } from './cluster-bounds.ts';
import { MAX_CLUSTER_TRIANGLES, SHAPE_HAS_NORMALS } from './layout.ts';
import type { ClusterTable } from './mesh.ts';
import { pickCorners, pickPositions, pickRows, pickValues, type Renumbering } from './renumber.ts';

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
  shape: number;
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

export function triangleCountOf(shape: number): number {
  return shape & 0xff;
}

export function vertexCountOf(shape: number): number {
  return (shape >> 8) & 0xff;
}

export function cornerVertex(triangleWord: number, corner: number): number {
  return (triangleWord >> (8 * corner)) & 0xff;
}

export function positionsOf(words: Uint32Array, shape: number): Float32Array {
  const start = words.byteOffset + triangleCountOf(shape) * words.BYTES_PER_ELEMENT;
  return new Float32Array(words.buffer, start, 3 * vertexCountOf(shape));
}

function attributesStart(shape: number): number {
  return triangleCountOf(shape) + (shape & SHAPE_HAS_NORMALS ? 4 : 3) * vertexCountOf(shape);
}

/** Empty if the mesh has no normals. */
export function normalsOf(words: Uint32Array, shape: number): Uint32Array {
  return words.subarray(triangleCountOf(shape) + 3 * vertexCountOf(shape), attributesStart(shape));
}

/** Empty if the mesh has no attributes. */
export function attributesOf(words: Uint32Array, shape: number): Uint32Array {
  return words.subarray(attributesStart(shape));
}

export function materialShapeAt({ positions, attributes }: Piece, vertex: number): number {
  return attributes ? shapeOfRow(attributes, (3 * attributes.length) / positions.length, vertex) : 0;
}

export function packCluster(piece: Piece, triangles: Uint32Array, renumbering: Renumbering): PieceCluster {
  const indices = pickCorners(piece.indices, triangles);
  const vertices = renumbering.compact(indices);
  const positions = pickPositions(piece.positions, vertices);
  const shape =
    triangles.length |
    (vertices.length << 8) |
    (piece.normals ? SHAPE_HAS_NORMALS : 0) |
    materialShapeAt(piece, vertices[0]);

  const attributes = piece.attributes ? pickRows(piece.attributes, piece.positions.length / 3, vertices) : [];
  const words = new Uint32Array(attributesStart(shape) + attributes.length);
  words.set(attributes, attributesStart(shape));
  for (let t = 0; t < triangles.length; t++) {
    const innerEdges = (piece.innerEdges?.[triangles[t]] ?? 0) & 7;
    words[t] = indices[3 * t] | (indices[3 * t + 1] << 8) | (indices[3 * t + 2] << 16) | (innerEdges << 24);
  }
  positionsOf(words, shape).set(positions);
  if (piece.normals) normalsOf(words, shape).set(pickValues(piece.normals, vertices));

  const packed = {
    shape,
    words,
    sphere: boundingSphere(positions),
    cone: normalCone(positions, indices),
    sourceTriangles: pickValues(piece.sourceTriangles, triangles),
  };
  return { packed, triangles, vertices };
}

export function toClusterTable(clusters: PackedCluster[]): ClusterTable {
  const count = clusters.length;
  const table: ClusterTable = {
    count,
    starts: new Uint32Array(count + 1),
    shapes: new Uint32Array(count),
    spheres: new Float32Array(4 * count),
    cones: new Float32Array(4 * count),
    words: new Uint32Array(clusters.reduce((sum, { words }) => sum + words.length, 0)),
    sourceTriangles: new Uint32Array(count * MAX_CLUSTER_TRIANGLES),
  };
  clusters.forEach(({ shape, words, sphere, cone, sourceTriangles }, c) => {
    table.starts[c + 1] = table.starts[c] + words.length;
    table.shapes[c] = shape;
    table.spheres.set(sphere, 4 * c);
    table.cones.set(cone, 4 * c);
    table.words.set(words, table.starts[c]);
    table.sourceTriangles.set(sourceTriangles, c * MAX_CLUSTER_TRIANGLES);
  });
  return table;
}

export function wordsOf({ words, starts }: ClusterTable, c: number): Uint32Array {
  return words.subarray(starts[c], starts[c + 1]);
}

/** The vertices of all clusters, one cluster after another. */
export function allPositions(table: ClusterTable): Float32Array {
  const positions = new Float32Array(3 * table.shapes.reduce((sum, shape) => sum + vertexCountOf(shape), 0));
  for (let c = 0, at = 0; c < table.count; at += 3 * vertexCountOf(table.shapes[c++])) {
    positions.set(positionsOf(wordsOf(table, c), table.shapes[c]), at);
  }
  return positions;
}
