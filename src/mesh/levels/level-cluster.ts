import type { Sphere } from '../cluster-bounds.ts';
import { triangleCountOf } from '../cluster-table.ts';

/** How far some clusters may lie from the source, and where. */
export interface ErrorBound {
  sphere: Sphere;
  error: number;
}

/** A cluster's place in the hierarchy. */
export interface ClusterLinks {
  depth: number;
  own: ErrorBound;
  /** Set once a coarser group replaces it. */
  parent?: ErrorBound;
}

/** A cluster of the coarsest level so far. */
export interface LevelCluster {
  links: ClusterLinks;
  shape: number;
  words: Uint32Array;
  /** For each vertex, a number that all vertices of the mesh at that position share. */
  points: Uint32Array;
  /** The removed vertices of the source that this cluster stands for: see `witnesses.ts`. */
  witnesses: ArrayLike<number>;
}

export function triangleCountIn(clusters: LevelCluster[]): number {
  return clusters.reduce((sum, { shape }) => sum + triangleCountOf(shape), 0);
}
