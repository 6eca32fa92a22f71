import { clustersOf, type PieceCluster } from '../cluster-table.ts';
import { alongPackedNormal, cornersByVertex, faceNormal } from '../normals.ts';
import { pickPositions, pickValues } from '../renumber.ts';
import { splitByAttribute } from '../split-vertices.ts';
import type { Patch } from './patch.ts';

/** For each corner, that of its vertex's normals which best suits the triangle. So creases stay sharp. */
function chooseNormals({ positions, wedgeVertices, wedgeNormals }: Patch, indices: Uint32Array): Uint32Array {
  const { starts, corners: wedges } = cornersByVertex(wedgeVertices, positions.length / 3);
  const chosen = new Uint32Array(indices.length);
  const face = new Float64Array(3);
  for (let corner = 0; corner < indices.length; corner++) {
    if (corner % 3 === 0) faceNormal(positions, indices, corner / 3, face, 0);
    const vertex = indices[corner];
    chosen[corner] = wedgeNormals[wedges[starts[vertex]]];
    if (starts[vertex + 1] - starts[vertex] === 1) continue;
    let best = -Infinity;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      const fit = alongPackedNormal(wedgeNormals[wedges[i]], face[0], face[1], face[2]);
      if (fit <= best) continue;
      best = fit;
      chosen[corner] = wedgeNormals[wedges[i]];
    }
  }
  return chosen;
}

/** Gives a simplified patch its attributes back, and cuts it into clusters. Their vertices are points. */
export function coarseClusters(
  patch: Patch,
  indices: Uint32Array,
  sourceTriangles: Uint32Array,
): PieceCluster[] {
  const split =
    patch.wedgeNormals.length > 0 ? splitByAttribute(indices, chooseNormals(patch, indices)) : undefined;
  const points = split ? pickValues(patch.points, split.vertices) : patch.points;
  const clusters = clustersOf({
    positions: split ? pickPositions(patch.positions, split.vertices) : patch.positions,
    normals: split?.attributes,
    indices: split?.indices ?? indices,
    sourceTriangles,
  });
  return clusters.map((cluster) => ({ ...cluster, vertices: pickValues(points, cluster.vertices) }));
}
