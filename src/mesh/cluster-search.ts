// Finds clusters by where they are, or by a triangle that they hold.

import { numbersBelow } from './arrays.ts';
import { holdsLinesAndPoints } from './cluster.ts';
import { type Clusters, type Geometry, lacksExact } from './geometry.ts';
import { finestIn, refine } from './pages.ts';
import { enclosingSphere, sortIntoBlocks } from './sphere-tree.ts';

const BLOCK_CLUSTERS = 64;

/** The clusters, in an order in which each run of `BLOCK_CLUSTERS` lies together. */
interface Blocks {
  order: Uint32Array;
  clusterSpheres: Float64Array;
  blockSpheres: Float32Array;
}

const knownBlocks = new WeakMap<Clusters, Blocks>();

function blocksOf(clusters: Clusters): Blocks {
  const order = numbersBelow(clusters.count);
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

/** It gets a centre and a radius, from `at` onwards. */
type SphereTest = (spheres: ArrayLike<number>, at: number) => boolean;

/**
 * Visits the exact clusters of triangles whose sphere passes a test. Of a baked mesh that has not loaded them, it
 * takes the finest that have arrived.
 */
export function searchSurface(
  geometry: Geometry,
  passes: SphereTest,
  visit: (clusters: Clusters, c: number) => void,
): void {
  if (!lacksExact(geometry)) {
    searchClusters(geometry.exact, passes, (c) => visit(geometry.exact, c));
    return;
  }
  const pages = refine(geometry.pages, ({ bound }) => passes(bound.sphere, 0));
  for (const { clusters, c } of finestIn(pages))
    if (!holdsLinesAndPoints(clusters.descriptorOf(c)) && passes(clusters.sphereOf(c), 0)) visit(clusters, c);
}

function searchClusters(clusters: Clusters, passes: SphereTest, visit: (c: number) => void): void {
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

/** The cluster that holds a source triangle, and its place there. Undefined if no cluster does. */
export function findTriangle(clusters: Clusters, sourceTriangle: number): [number, number] | undefined {
  for (let c = 0; c < clusters.count; c++) {
    const t = clusters.sourceTrianglesOf(c).indexOf(sourceTriangle);
    if (t >= 0) return [c, t];
  }
  return undefined;
}
