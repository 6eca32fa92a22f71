import type { Sphere } from '../cluster-bounds.ts';
import { allPositions, triangleCountOf, vertexCountOf, wordsOf } from '../cluster-table.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { MAX_CLUSTER_TRIANGLES } from '../layout.ts';
import type { ClusterTable } from '../mesh.ts';
import type { LevelCluster } from './level-cluster.ts';
import { cornerWedgesOf } from './patch.ts';

/** The exact clusters, joined again by position. */
export interface ExactLevel {
  clusters: LevelCluster[];
  /** By point. */
  positions: Float32Array;
  /** The points of every triangle. */
  indices: Uint32Array;
  sourceTriangles: Uint32Array;
}

export function unpackExactLevel(table: ClusterTable): ExactLevel {
  const positions = allPositions(table);
  const allPoints = firstOccurrences(new Uint32Array(positions.buffer), 3);
  const sourceTriangles = new Uint32Array(
    table.shapes.reduce((sum, shape) => sum + triangleCountOf(shape), 0),
  );

  let vertex = 0;
  let triangle = 0;
  const clusters = Array.from(table.shapes, (shape, c): LevelCluster => {
    const words = wordsOf(table, c);
    const points = allPoints.subarray(vertex, vertex + vertexCountOf(shape));
    vertex += points.length;
    const first = c * MAX_CLUSTER_TRIANGLES;
    sourceTriangles.set(table.sourceTriangles.subarray(first, first + triangleCountOf(shape)), triangle);
    triangle += triangleCountOf(shape);
    const sphere = [...table.spheres.subarray(4 * c, 4 * c + 4)] as Sphere;
    return { links: { depth: 0, own: { sphere, error: 0 } }, shape, words, points, witnesses: [] };
  });
  const indices = cornerWedgesOf(clusters);
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = allPoints[indices[corner]];
  return { clusters, positions, indices, sourceTriangles };
}
