import type { PackedCluster } from '../cluster.ts';
import { triangleCountOf } from '../cluster.ts';
import { ClusterRun, toClusterTable } from '../cluster-table.ts';
import { type Levels, ROOT_ERROR } from '../geometry.ts';
import type { ErrorBound } from './error-bound.ts';
import { enclosingSphere } from './error-bound.ts';

/** A cluster's place in the hierarchy. */
export interface ClusterLinks {
  depth: number;
  own: ErrorBound;
  /** Set once a coarser group replaces it. */
  parent?: ErrorBound;
}

/** A cluster of the coarsest level so far. Plain data, from which another hierarchy can go on. */
export interface LooseCluster extends Pick<PackedCluster, 'descriptor' | 'words' | 'sourceTriangles'> {
  links: ClusterLinks;
  /** The removed vertices of the source that this cluster stands for: see `witnesses.ts`. */
  witnesses: ArrayLike<number>;
}

export interface LevelCluster extends LooseCluster {
  /** For each vertex, a number that all vertices of the mesh at that position share. */
  points: Uint32Array;
  /** The error of the clusters that the hierarchy was built on here. It is measured against those. */
  foundationError: number;
}

export function exactLevelCluster({
  descriptor,
  words,
  sourceTriangles,
  sphere,
}: PackedCluster): LooseCluster {
  const links = { depth: 0, own: { sphere, error: 0 } };
  return { links, descriptor, words, sourceTriangles, witnesses: [] };
}

export function triangleCountIn(clusters: LooseCluster[]): number {
  return clusters.reduce((sum, { descriptor }) => sum + triangleCountOf(descriptor), 0);
}

/** `links` are those of the exact clusters, and then those of `coarse`. */
export function toLevels(links: ClusterLinks[], coarse: PackedCluster[]): Levels {
  const parentErrors = Float32Array.from(links, ({ parent }) => parent?.error ?? ROOT_ERROR);
  const clusters = Uint32Array.from(links.keys()).sort((a, b) => parentErrors[b] - parentErrors[a] || a - b);
  const roots = links.filter(({ parent }) => !parent).map(({ own }) => own.sphere);
  const levels: Levels = {
    coarse: new ClusterRun(toClusterTable(coarse)),
    sphere: roots.length > 0 ? enclosingSphere(roots) : [0, 0, 0, 0],
    clusters,
    depths: new Uint8Array(links.length),
    ownSpheres: new Float32Array(4 * links.length),
    ownErrors: new Float32Array(links.length),
    parentSpheres: new Float32Array(4 * links.length),
    parentErrors: Float32Array.from(clusters, (c) => parentErrors[c]),
  };
  clusters.forEach((c, entry) => {
    const { depth, own, parent = own } = links[c];
    levels.depths[entry] = depth;
    levels.ownSpheres.set(own.sphere, 4 * entry);
    levels.ownErrors[entry] = own.error;
    levels.parentSpheres.set(parent.sphere, 4 * entry);
  });
  return levels;
}

/** Of all meshes that cannot be simplified. */
export const NO_LEVELS = toLevels([], []);
