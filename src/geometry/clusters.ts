import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import cluster from '../../shaders/shared/cluster.wgsl';
import { cornersByVertex } from './normals.ts';

const { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES } = cluster.constants;

/** How much a narrow normal cone counts against a compact shape, from 0 to 1. */
const CONE_WEIGHT = 0.5;

/** Returns a function from three vertices to the number of a triangle on them, each number once. */
function triangleFinder(
  indices: Uint32Array,
  vertexCount: number,
): (a: number, b: number, c: number) => number {
  const { starts, corners } = cornersByVertex(indices, vertexCount);
  const isTaken = new Uint8Array(indices.length / 3);
  const valence = (vertex: number): number => starts[vertex + 1] - starts[vertex];

  return function find(a, b, c): number {
    // Searching round the hub of a fan would take quadratic time.
    if (valence(a) > 2 * valence(b) || valence(a) > 2 * valence(c)) return find(b, c, a);
    for (let i = starts[a]; i < starts[a + 1]; i++) {
      const corner = corners[i];
      const triangle = (corner / 3) >>> 0;
      if (indices[3 * triangle + ((corner + 1) % 3)] !== b) continue;
      if (indices[3 * triangle + ((corner + 2) % 3)] !== c || isTaken[triangle]) continue;
      isTaken[triangle] = 1;
      return triangle;
    }
    throw new Error('clustering returned a triangle that it was not given');
  };
}

/**
 * Groups the triangles of a compact piece of a mesh into clusters. Each is a list of triangle numbers in
 * ascending order. `MeshoptClusterizer` must be ready.
 */
export function groupIntoClusters(positions: Float32Array, indices: Uint32Array): Uint32Array[] {
  const built = MeshoptClusterizer.buildMeshlets(
    indices,
    positions,
    3,
    MAX_CLUSTER_VERTICES,
    MAX_CLUSTER_TRIANGLES,
    CONE_WEIGHT,
  );

  // The library returns vertices, not triangle numbers, so each triangle is looked up again.
  const find = triangleFinder(indices, positions.length / 3);
  return Array.from({ length: built.meshletCount }, (_, i) => {
    const { vertices, triangles } = MeshoptClusterizer.extractMeshlet(built, i);
    const numbers = new Uint32Array(triangles.length / 3);
    for (let at = 0; at < triangles.length; at += 3) {
      numbers[at / 3] = find(
        vertices[triangles[at]],
        vertices[triangles[at + 1]],
        vertices[triangles[at + 2]],
      );
    }
    return numbers.sort();
  });
}
