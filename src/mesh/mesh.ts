import type { Bounds } from '../viewing/bounds.ts';
import type { CheckedMaterial } from './check-material.ts';
import type { Sphere } from './cluster-bounds.ts';

export interface WordBlocks {
  count: number;
  /** Block b has the words from `starts[b]` up to `starts[b + 1]`. */
  starts: Uint32Array<ArrayBuffer>;
  words: Uint32Array<ArrayBuffer>;
}

/** Clusters, a block each, as `shaders/shared/cluster.wgsl` and `page.wgsl` describe them. */
export interface ClusterTable extends WordBlocks {
  shapes: Uint32Array<ArrayBuffer>;
  /** Centre and radius: four numbers a cluster. */
  spheres: Float32Array<ArrayBuffer>;
  /** Axis and cosine: four numbers a cluster. */
  cones: Float32Array<ArrayBuffer>;
  /** The source's number for triangle t of cluster c, at `c * MAX_CLUSTER_TRIANGLES + t`. */
  sourceTriangles: Uint32Array<ArrayBuffer>;
}

/** A mesh in the form that the GPU draws. Plain data, so that it can pass between threads. */
export interface MeshData {
  sourceTriangleCount: number;
  /** Without those that could never be seen. */
  drawnTriangleCount: number;
  bounds: Bounds;
  /** Added to a stored position, it gives the source's coordinates. */
  offset: [number, number, number];
  sphere: Sphere;
  hasNormals: boolean;
  /** The flags of `shaders/shared/attributes.wgsl`. */
  attributes: number;
  /** Those in use. */
  materials: readonly CheckedMaterial[];
  exact: ClusterTable;
  /** Lines and points, if there are any. */
  marks?: ClusterTable;
}

/** The parent error of a cluster that nothing coarser replaces. */
export const ROOT_ERROR = Math.fround(3e38);

/**
 * The levels of detail. A cluster is drawn where its own error is allowed in its own sphere, and its
 * parent's is not in the parent's. Errors are distances in the mesh's units.
 *
 * From `clusters` on, the arrays have an entry for every cluster, exact or coarse, by descending parent
 * error.
 */
export interface MeshLevels {
  coarse: ClusterTable;
  /** Holds every sphere below. */
  sphere: Sphere;
  /** The cluster's number: the exact ones come first, then the coarse ones. */
  clusters: Uint32Array<ArrayBuffer>;
  /** Its level, where 0 is exact. */
  depths: Uint8Array<ArrayBuffer>;
  ownSpheres: Float32Array<ArrayBuffer>;
  ownErrors: Float32Array<ArrayBuffer>;
  parentSpheres: Float32Array<ArrayBuffer>;
  parentErrors: Float32Array<ArrayBuffer>;
}

let revision = 0;

/** Rises whenever any mesh gains levels, so that a renderer need not ask each mesh in each frame. */
export function levelsRevision(): number {
  return revision;
}

/**
 * Triangles, lines and points that are ready to draw. They never change, and any number of scenes and
 * renderers may share them.
 *
 * @example
 * const mesh: Mesh = await createMesh({ positions, indices });
 * for (const transform of transforms) scene.add(mesh, { transform });
 */
export class Mesh {
  /** @internal */
  readonly data: MeshData;
  #levels: MeshLevels | undefined;

  /** @internal */
  constructor(data: MeshData, levels?: MeshLevels) {
    this.data = data;
    this.#levels = levels;
  }

  /** @internal */
  get levels(): MeshLevels | undefined {
    return this.#levels;
  }

  /** Without levels of detail, a mesh draws exactly at any `lodError`. */
  get hasLevels(): boolean {
    return this.#levels !== undefined;
  }

  /** As in the source, counting those that are skipped as degenerate. */
  get triangleCount(): number {
    return this.data.sourceTriangleCount;
  }

  /** Tight round the finite vertices that triangles, lines and points use. */
  get bounds(): Bounds {
    return structuredClone(this.data.bounds);
  }

  /** @internal */
  gainLevels(levels: MeshLevels): void {
    if (this.#levels) return;
    this.#levels = levels;
    revision++;
  }
}
