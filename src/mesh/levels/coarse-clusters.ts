import { pickPositions, pickRows, pickValues } from '../arrays.ts';
import type { Piece, PieceCluster } from '../cluster.ts';
import { clustersOf } from '../clusters.ts';
import { alongPackedNormal, cornersByVertex, faceNormal } from '../normals.ts';
import { splitByAttribute } from '../split-vertices.ts';
import type { Patch, Triangles } from './patch.ts';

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

/** Gives a simplified patch its normals and attributes back, and cuts it into clusters. Their vertices are points. */
export function coarseClusters(
  patch: Patch,
  { indices, cornerWedges }: Triangles,
  sourceTriangles: Uint32Array,
): PieceCluster[] {
  const piece: Piece = { positions: patch.positions, indices, sourceTriangles };
  let { points } = patch;

  /** Splits the vertices whose corners differ in these words, and returns each new vertex's word. */
  function splitBy(cornerWords: Uint32Array): Uint32Array {
    const split = splitByAttribute(piece.indices, cornerWords, points.length);
    points = pickValues(points, split.vertices);
    piece.positions = pickPositions(piece.positions, split.vertices);
    piece.normals &&= pickValues(piece.normals, split.vertices);
    piece.indices = split.indices;
    return split.attributes;
  }

  if (patch.wedgeNormals.length > 0) piece.normals = splitBy(chooseNormals(patch, indices));
  if (cornerWedges) {
    piece.attributes = pickRows(patch.wedgeAttributes, patch.wedgeVertices.length, splitBy(cornerWedges));
  }
  return clustersOf(piece).map((cluster) => ({ ...cluster, vertices: pickValues(points, cluster.vertices) }));
}
