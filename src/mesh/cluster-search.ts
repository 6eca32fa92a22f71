import type { ClusterTable } from './mesh.ts';
import { enclosingSphere, sortIntoBlocks } from './sphere-tree.ts';

const BLOCK_CLUSTERS = 64;

/** Neighbouring clusters in runs of `BLOCK_CLUSTERS`, and a sphere round each run. */
interface Blocks {
  clusters: Uint32Array;
  spheres: Float32Array;
}

const blocksByTable = new WeakMap<ClusterTable, Blocks>();

function blocksOf(table: ClusterTable): Blocks {
  const known = blocksByTable.get(table);
  if (known) return known;
  const clusters = Uint32Array.from({ length: table.count }, (_, c) => c);
  sortIntoBlocks(clusters, Float64Array.from(table.spheres), BLOCK_CLUSTERS);
  const spheres = new Float32Array(4 * Math.ceil(table.count / BLOCK_CLUSTERS));
  for (let block = 0; 4 * block < spheres.length; block++) {
    const members = clusters.subarray(block * BLOCK_CLUSTERS, (block + 1) * BLOCK_CLUSTERS);
    spheres.set(enclosingSphere(table.spheres, members), 4 * block);
  }
  blocksByTable.set(table, { clusters, spheres });
  return { clusters, spheres };
}

/** Visits the clusters whose sphere passes a test. The test gets a centre and a radius, from `at` onwards. */
export function searchClusters(
  table: ClusterTable,
  passes: (spheres: Float32Array, at: number) => boolean,
  visit: (c: number) => void,
): void {
  const { clusters, spheres } = blocksOf(table);
  for (let block = 0; 4 * block < spheres.length; block++) {
    if (!passes(spheres, 4 * block)) continue;
    const end = Math.min(table.count, (block + 1) * BLOCK_CLUSTERS);
    for (let i = block * BLOCK_CLUSTERS; i < end; i++) {
      if (passes(table.spheres, 4 * clusters[i])) visit(clusters[i]);
    }
  }
}
