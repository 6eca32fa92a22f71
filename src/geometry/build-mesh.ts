import cluster from '../../shaders/shared/cluster.wgsl';
import type { CheckedSource } from './check-source.ts';
import { boundingSphere, normalCone, type Sphere } from './cluster-bounds.ts';
import { groupIntoClusters } from './clusters.ts';
import type { ClusterTable, MeshData } from './mesh.ts';
import { type WeldedMesh, weld } from './weld.ts';

const { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES, SHAPE_HAS_NORMALS } = cluster.constants;

export interface MeshOptions {
  /**
   * Gives a mesh without normals smooth ones, except across edges sharper than this. Left out, such a
   * mesh shades flat.
   */
  creaseAngleDegrees?: number;
}

/** The vertices that the triangles use, in order of first use. */
function verticesOf(indices: Uint32Array, triangles: Uint32Array, seen: Uint8Array): number[] {
  const vertices: number[] = [];
  for (const triangle of triangles) {
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[3 * triangle + corner];
      if (!seen[vertex]) vertices.push(vertex);
      seen[vertex] = 1;
    }
  }
  for (const vertex of vertices) seen[vertex] = 0;
  return vertices;
}

function sphereOf(positions: Float32Array, vertices: ArrayLike<number>, points: Float64Array): Sphere {
  for (let i = 0; i < vertices.length; i++) {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = positions[3 * vertices[i] + axis];
  }
  return boundingSphere(points, vertices.length);
}

function packClusters(mesh: WeldedMesh, groups: Uint32Array[]): Omit<ClusterTable, 'sourceTriangles'> {
  const { positions, indices, normals, innerEdges } = mesh;
  const localIndex = new Uint8Array(positions.length / 3);
  const vertexLists = groups.map((triangles) => verticesOf(indices, triangles, localIndex));
  const vertexWords = normals ? 4 : 3;
  const words = new Uint32Array(
    groups.reduce((sum, { length }, i) => sum + length + vertexWords * vertexLists[i].length, 0),
  );
  const positionBits = new Uint32Array(positions.buffer);
  const points = new Float64Array(3 * MAX_CLUSTER_VERTICES);

  let at = 0;
  const clusters = groups.map((triangles, i) => {
    const start = at;
    const vertices = vertexLists[i];
    vertices.forEach((vertex, local) => {
      localIndex[vertex] = local;
    });
    for (const triangle of triangles) {
      let word = ((innerEdges?.[triangle] ?? 0) & 7) << 24;
      for (let corner = 0; corner < 3; corner++)
        word |= localIndex[indices[3 * triangle + corner]] << (8 * corner);
      words[at++] = word;
    }
    for (const vertex of vertices) {
      for (let axis = 0; axis < 3; axis++) words[at++] = positionBits[3 * vertex + axis];
    }
    if (normals) for (const vertex of vertices) words[at++] = normals[vertex];
    return {
      start,
      shape: triangles.length | (vertices.length << 8) | (normals ? SHAPE_HAS_NORMALS : 0),
      sphere: sphereOf(positions, vertices, points),
      cone: normalCone(positions, indices, triangles),
    };
  });
  return {
    count: clusters.length,
    starts: Uint32Array.from([...clusters.map(({ start }) => start), at]),
    shapes: Uint32Array.from(clusters, ({ shape }) => shape),
    spheres: Float32Array.from(clusters.flatMap(({ sphere }) => sphere)),
    cones: Float32Array.from(clusters.flatMap(({ cone }) => cone)),
    words,
  };
}

export async function buildMesh(source: CheckedSource, options: MeshOptions): Promise<MeshData> {
  const mesh = weld(source, options.creaseAngleDegrees);
  const groups = await groupIntoClusters(mesh.positions, mesh.indices);

  const sourceTriangles = new Uint32Array(groups.length * MAX_CLUSTER_TRIANGLES);
  groups.forEach((triangles, i) => {
    sourceTriangles.set(
      triangles.map((triangle) => mesh.sourceTriangles[triangle]),
      i * MAX_CLUSTER_TRIANGLES,
    );
  });
  const allTriangles = mesh.sourceTriangles.map((_, triangle) => triangle);
  const vertices = verticesOf(mesh.indices, allTriangles, new Uint8Array(mesh.positions.length / 3));

  return {
    sourceTriangleCount: source.indices.length / 3,
    drawnTriangleCount: allTriangles.length,
    bounds: mesh.bounds,
    offset: mesh.offset,
    sphere: sphereOf(mesh.positions, vertices, new Float64Array(3 * vertices.length)),
    hasNormals: mesh.normals !== undefined,
    exact: { sourceTriangles, ...packClusters(mesh, groups) },
  };
}
