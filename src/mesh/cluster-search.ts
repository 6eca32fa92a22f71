// Finds clusters by where they are, or by a triangle that they hold.

import type { Clusters } from './geometry.ts';
import { enclosingSphere, sortIntoBlocks } from './sphere-tree.ts';

const BLOCK_CLUSTERS = 64;

/** The resident clusters, in an order in which each run of `BLOCK_CLUSTERS` lies together. */
interface Blocks {
  order: Uint32Array;
  clusterSpheres: Float64Array;
  blockSpheres: Float32Array;
}

const knownBlocks = new WeakMap<Clusters, Blocks>();

function blocksOf(clusters: Clusters): Blocks {
  const order = Uint32Array.from({ length: clusters.count }, (_, c) => c).filter((c) =>
    clusters.isResident(c),
  );
  const clusterSpheres = new Float64Array(4 * clusters.count);
  for (const c of order) clusterSpheres.set(clusters.sphereOf(c), 4 * c);
  sortIntoBlocks(order, clusterSpheres, BLOCK_CLUSTERS);
  const blockSpheres = new Float32Array(4 * Math.ceil(order.length / BLOCK_CLUSTERS));
  for (let block = 0; 4 * block < blockSpheres.length; block++) {
    const members = order.subarray(block * BLOCK_CLUSTERS, (block + 1) * BLOCK_CLUSTERS);
    blockSpheres.set(enclosingSphere(clusterSpheres, members), 4 * block);
  }
  return { order, clusterSpheres, blockSpheres };
}

/** Visits the resident clusters whose sphere passes a test. The test gets a centre and a radius, from `at` onwards. */
export function searchClusters(
  clusters: Clusters,
  passes: (spheres: ArrayLike<number>, at: number) => boolean,
  visit: (c: number) => void,
): void {
  const blocks = knownBlocks.get(clusters) ?? blocksOf(clusters);
  knownBlocks.set(clusters, blocks);
  const { order, clusterSpheres, blockSpheres } = blocks;
  for (let block = 0; 4 * block < blockSpheres.length; block++) {
    if (!passes(blockSpheres, 4 * block)) continue;
    const end = Math.min(order.length, (block + 1) * BLOCK_CLUSTERS);
    for (let i = block * BLOCK_CLUSTERS; i < end; i++) {
      if (passes(clusterSpheres, 4 * order[i])) visit(order[i]);
    }
  }
}

/** The cluster that holds a source triangle, and its place there. Undefined if no resident cluster does. */
export function findTriangle(clusters: Clusters, sourceTriangle: number): [number, number] | undefined {
  for (let c = 0; c < clusters.count; c++) {
    const t = clusters.sourceTrianglesOf(c).indexOf(sourceTriangle);
    if (t >= 0) return [c, t];
  }
  return undefined;
}
