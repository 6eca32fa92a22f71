import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import cluster from '../../shaders/shared/cluster.wgsl';
import { firstOccurrences, triangleKeys } from './deduplicate.ts';

const { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES } = cluster.constants;

/** How much a narrow normal cone counts against a compact shape, from 0 to 1. */
const CONE_WEIGHT = 0.5;

/**
 * Groups triangles, of which no two may be equal, into clusters. Each is a list of triangle numbers in
 * ascending order.
 */
export async function groupIntoClusters(
  positions: Float32Array,
  indices: Uint32Array,
): Promise<Uint32Array[]> {
  if (indices.length === 0) return [];
  await MeshoptClusterizer.ready;
  const built = MeshoptClusterizer.buildMeshlets(
    indices,
    positions,
    3,
    MAX_CLUSTER_VERTICES,
    MAX_CLUSTER_TRIANGLES,
    CONE_WEIGHT,
  );

  // The library returns vertices, not triangle numbers, so each triangle is looked up again.
  const both = new Uint32Array(2 * indices.length);
  both.set(indices);
  const ends: number[] = [];
  let at = indices.length;
  for (let i = 0; i < built.meshletCount; i++) {
    const { vertices, triangles } = MeshoptClusterizer.extractMeshlet(built, i);
    for (let corner = 0; corner < triangles.length; corner++) both[at++] = vertices[triangles[corner]];
    ends.push(at / 3);
  }
  const numbers = firstOccurrences(triangleKeys(both), 3);
  return ends.map((end, i) => numbers.subarray(ends[i - 1] ?? indices.length / 3, end).sort());
}
