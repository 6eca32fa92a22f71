import type { Bounds } from './bounds.ts';
import type { Cone, Sphere } from './cluster-bounds.ts';

/** One cluster, as `shaders/shared/cluster.wgsl` and `page.wgsl` describe it. */
export interface ClusterInfo {
  /** Where its words lie in `MeshData.words`. */
  start: number;
  end: number;
  shape: number;
  sphere: Sphere;
  cone: Cone;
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
  clusters: ClusterInfo[];
  words: Uint32Array<ArrayBuffer>;
  /** The source's number for triangle t of cluster c, at `c * MAX_CLUSTER_TRIANGLES + t`. */
  sourceTriangles: Uint32Array<ArrayBuffer>;
}

/** Triangles that are ready to draw. A mesh never changes, and any number of scenes and renderers may share it. */
export class Mesh {
  /** @internal */
  readonly data: MeshData;

  /** @internal */
  constructor(data: MeshData) {
    this.data = data;
  }

  /** As in the source, counting those that are skipped as degenerate. */
  get triangleCount(): number {
    return this.data.sourceTriangleCount;
  }

  /** Tight round the finite vertices that triangles use. */
  get bounds(): Bounds {
    return structuredClone(this.data.bounds);
  }
}
