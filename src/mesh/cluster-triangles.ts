// Reads triangles back out of a cluster table, on the CPU.

import { cornerVertex, positionsOf, triangleCountOf, wordsOf } from './cluster-table.ts';
import { MAX_CLUSTER_TRIANGLES } from './layout.ts';
import type { ClusterTable, MeshData } from './mesh.ts';

/** A cluster as a small indexed mesh. */
export interface ClusterTriangles {
  /** As stored: add the mesh's `offset` for the source's coordinates. */
  positions: Float32Array;
  /** One a triangle, for `cornerVertex`. The corners are in the source's order. */
  triangleWords: Uint32Array;
  sourceTriangles: Uint32Array;
}

/** Views of the table, not copies. */
export function clusterTriangles(table: ClusterTable, c: number): ClusterTriangles {
  const [words, shape] = [wordsOf(table, c), table.shapes[c]];
  const [first, count] = [c * MAX_CLUSTER_TRIANGLES, triangleCountOf(shape)];
  return {
    positions: positionsOf(words, shape),
    triangleWords: words.subarray(0, count),
    sourceTriangles: table.sourceTriangles.subarray(first, first + count),
  };
}

/** The corners of triangle t of an exact cluster, in the source's coordinates. */
export function cornersOf({ exact, offset }: MeshData, c: number, t: number): [number, number, number][] {
  const { positions, triangleWords } = clusterTriangles(exact, c);
  return [0, 1, 2].map((corner) => {
    const at = 3 * cornerVertex(triangleWords[t], corner);
    return [positions[at] + offset[0], positions[at + 1] + offset[1], positions[at + 2] + offset[2]];
  });
}

/** The cluster that holds a source triangle, and its place there. Undefined if it was skipped as degenerate. */
export function findTriangle(table: ClusterTable, sourceTriangle: number): [number, number] | undefined {
  const { sourceTriangles, shapes } = table;
  for (let at = sourceTriangles.indexOf(sourceTriangle); at >= 0; ) {
    const [c, t] = [Math.floor(at / MAX_CLUSTER_TRIANGLES), at % MAX_CLUSTER_TRIANGLES];
    if (t < triangleCountOf(shapes[c])) return [c, t];
    at = sourceTriangles.indexOf(sourceTriangle, (c + 1) * MAX_CLUSTER_TRIANGLES);
  }
  return undefined;
}
