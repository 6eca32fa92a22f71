import cluster from '../../../shaders/shared/cluster.wgsl';
import type { Sphere } from '../cluster-bounds.ts';
import { allPositions, cornerVertex, triangleCountOf, vertexCountOf, wordsOf } from '../cluster-table.ts';
import { firstOccurrences } from '../deduplicate.ts';
import type { ClusterTable } from '../mesh.ts';
import type { LevelCluster } from './level-cluster.ts';

const { MAX_CLUSTER_TRIANGLES } = cluster.constants;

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
  const indices = new Uint32Array(3 * sourceTriangles.length);

  let vertex = 0;
  let triangle = 0;
  const clusters = Array.from(table.shapes, (shape, c): LevelCluster => {
    const words = wordsOf(table, c);
    const points = allPoints.subarray(vertex, vertex + vertexCountOf(shape));
    vertex += points.length;
    for (let t = 0; t < triangleCountOf(shape); t++, triangle++) {
      sourceTriangles[triangle] = table.sourceTriangles[c * MAX_CLUSTER_TRIANGLES + t];
      for (let corner = 0; corner < 3; corner++)
        indices[3 * triangle + corner] = points[cornerVertex(words[t], corner)];
    }
    const sphere = [...table.spheres.subarray(4 * c, 4 * c + 4)] as Sphere;
    return { links: { depth: 0, own: { sphere, error: 0 } }, shape, words, points, witnesses: [] };
  });
  return { clusters, positions, indices, sourceTriangles };
}
