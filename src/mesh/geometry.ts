// The one interface through which the renderer, rays, sections and drawings read a mesh.

import type { Bounds } from '../viewing/bounds.ts';
import type { CheckedMaterial } from './check-material.ts';
import { cornerVertex, type PackedCluster, positionsOf, triangleCountOf, vertexCountOf } from './cluster.ts';
import type { Cone, Sphere } from './cluster-bounds.ts';
import type { PagedMesh } from './pages.ts';

/** Clusters, numbered from 0. They never change, so anything may be cached by this object. */
export interface Clusters {
  readonly count: number;
  /** Its centre and radius. */
  sphereOf(cluster: number): Float32Array;
  /** The axis of its normals, and the cosine of their widest angle to it. */
  coneOf(cluster: number): Float32Array;

  /** Its counts of triangles and vertices, and its flags. */
  descriptorOf(cluster: number): number;
  /** Its triangles and vertices, as `cluster.ts` describes them. */
  wordsOf(cluster: number): Uint32Array;
  /** The number that each of its triangles has in the source. */
  sourceTrianglesOf(cluster: number): Uint32Array;
}

/** The parent error of a cluster that nothing coarser replaces. */
export const ROOT_ERROR = Math.fround(3e38);

/**
 * The levels of detail. A cluster is drawn where its own error is allowed in its own sphere, and its
 * parent's is not in the parent's. Errors are distances in the mesh's units.
 *
 * From `clusters` on, the arrays have an entry for every cluster, exact or coarse, by descending parent
 * error. Without coarse clusters they are empty.
 */
export interface Levels {
  coarse: Clusters;
  /** Holds every sphere below. */
  sphere: Sphere;
  /** The cluster's number: the exact ones come first, then the coarse ones. */
  clusters: Uint32Array;
  /** Its level, where 0 is exact. */
  depths: Uint8Array;
  ownSpheres: Float32Array;
  ownErrors: Float32Array;
  parentSpheres: Float32Array;
  parentErrors: Float32Array;
}

/** A mesh in the form that is drawn. */
export interface Geometry {
  readonly sourceTriangleCount: number;
  /** Without those that could never be seen. */
  readonly drawnTriangleCount: number;
  readonly bounds: Bounds;
  /** Added to a stored position, it gives the source's coordinates. */
  readonly offset: [number, number, number];
  readonly sphere: Sphere;
  readonly hasNormals: boolean;
  /** The `ATTRIBUTE_` flags of its vertices. */
  readonly attributes: number;
  /** Those in use. */
  readonly materials: readonly CheckedMaterial[];
  /** The triangles, in full detail. */
  readonly exact: Clusters;
  readonly linesAndPoints: Clusters;
  /** Of the triangles. */
  readonly levels: Levels | undefined;
  /** A mesh has both kinds of levels, or neither. */
  readonly lineAndPointLevels: Levels | undefined;
  /** Of a baked mesh, which is drawn from these alone. It has exact clusters only once they are loaded. */
  readonly pages: PagedMesh | undefined;
}

/** Field by field, since a spread gives each copy a hidden class of its own, which slows all that reads it. */
export function withChanges(
  geometry: Geometry,
  changes: Partial<
    Pick<Geometry, 'materials' | 'exact' | 'linesAndPoints' | 'levels' | 'lineAndPointLevels'>
  >,
): Geometry {
  const { sourceTriangleCount, drawnTriangleCount, bounds, offset, sphere, hasNormals, attributes } =
    geometry;
  return {
    sourceTriangleCount,
    drawnTriangleCount,
    bounds,
    offset,
    sphere,
    hasNormals,
    attributes,
    materials: changes.materials ?? geometry.materials,
    exact: changes.exact ?? geometry.exact,
    linesAndPoints: changes.linesAndPoints ?? geometry.linesAndPoints,
    levels: changes.levels ?? geometry.levels,
    lineAndPointLevels: changes.lineAndPointLevels ?? geometry.lineAndPointLevels,
    pages: geometry.pages,
  };
}

/** Whether it is a baked mesh whose exact clusters have not been loaded. */
export function lacksExact(geometry: Geometry): geometry is Geometry & { pages: PagedMesh } {
  const { pages, exact, linesAndPoints } = geometry;
  return pages !== undefined && pages.base.length > 0 && exact.count + linesAndPoints.count === 0;
}

/** A cluster as a small indexed mesh. */
export interface ClusterTriangles {
  /** As stored: add the mesh's `offset` for the source's coordinates. */
  positions: Float32Array;
  /** One a triangle, for `cornerVertex`. The corners are in the source's order. */
  triangleWords: Uint32Array;
}

/** Views of the cluster's words, not copies. */
export function clusterTriangles(clusters: Clusters, c: number): ClusterTriangles {
  const [words, descriptor] = [clusters.wordsOf(c), clusters.descriptorOf(c)];
  return {
    positions: positionsOf(words, descriptor),
    triangleWords: words.subarray(0, triangleCountOf(descriptor)),
  };
}

export function packedClusterOf(clusters: Clusters, c: number): PackedCluster {
  return {
    descriptor: clusters.descriptorOf(c),
    words: clusters.wordsOf(c),
    sphere: [...clusters.sphereOf(c)] as Sphere,
    cone: [...clusters.coneOf(c)] as Cone,
    sourceTriangles: clusters.sourceTrianglesOf(c),
  };
}

/** A line or a point counts as one too. */
export function countTriangles(clusters: Clusters): number {
  let count = 0;
  for (let c = 0; c < clusters.count; c++) count += triangleCountOf(clusters.descriptorOf(c));
  return count;
}

/** The corners of triangle t of cluster c, with an offset added. */
export function cornersOf(
  clusters: Clusters,
  c: number,
  t: number,
  offset: Geometry['offset'],
): [number, number, number][] {
  const { positions, triangleWords } = clusterTriangles(clusters, c);
  return [0, 1, 2].map((corner) => {
    const at = 3 * cornerVertex(triangleWords[t], corner);
    return [positions[at] + offset[0], positions[at + 1] + offset[1], positions[at + 2] + offset[2]];
  });
}

/** The vertices of all clusters, one cluster after another. */
export function allPositions(...lists: Clusters[]): Float32Array {
  let vertexCount = 0;
  for (const list of lists)
    for (let c = 0; c < list.count; c++) vertexCount += vertexCountOf(list.descriptorOf(c));
  const all = new Float32Array(3 * vertexCount);
  let at = 0;
  for (const list of lists) {
    for (let c = 0; c < list.count; c++) {
      const positions = positionsOf(list.wordsOf(c), list.descriptorOf(c));
      all.set(positions, at);
      at += positions.length;
    }
  }
  return all;
}
