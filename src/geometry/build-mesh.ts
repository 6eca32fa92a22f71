import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import type { CheckedSource } from './check-source.ts';
import { boundingSphere } from './cluster-bounds.ts';
import { allPositions, clustersOf, type PackedCluster, type Piece, toClusterTable } from './cluster-table.ts';
import { splitSpatially, triangleCentres } from './kd-tree.ts';
import type { MeshData } from './mesh.ts';
import type { Checkpoint } from './progress.ts';
import { pickCorners, pickPositions, pickValues, Renumbering } from './renumber.ts';
import { type WeldedMesh, weld } from './weld.ts';

/** Clustering a piece of this size stays in the cache, and leaves few clusters part full. */
const MAX_PIECE_TRIANGLES = 32_768;

function pieceOf(mesh: WeldedMesh, triangles: Uint32Array, renumbering: Renumbering): Piece {
  const indices = pickCorners(mesh.indices, triangles);
  const vertices = renumbering.compact(indices);
  return {
    positions: pickPositions(mesh.positions, vertices),
    normals: mesh.normals && pickValues(mesh.normals, vertices),
    indices,
    sourceTriangles: pickValues(mesh.sourceTriangles, triangles),
    innerEdges: mesh.innerEdges && pickValues(mesh.innerEdges, triangles),
  };
}

/** Builds the exact level. */
export async function buildMesh(
  source: CheckedSource,
  creaseAngleDegrees: number | undefined,
  checkpoint: Checkpoint,
): Promise<MeshData> {
  const mesh = await weld(source, creaseAngleDegrees, checkpoint);
  const drawnTriangleCount = mesh.sourceTriangles.length;
  await checkpoint('clusters', 0);
  await MeshoptClusterizer.ready;

  const renumbering = new Renumbering(mesh.positions.length / 3);
  const clusters: PackedCluster[] = [];
  let done = 0;
  for (const triangles of splitSpatially(
    triangleCentres(mesh.positions, mesh.indices),
    MAX_PIECE_TRIANGLES,
  )) {
    await checkpoint('clusters', done / drawnTriangleCount);
    for (const { packed } of clustersOf(pieceOf(mesh, triangles.sort(), renumbering))) clusters.push(packed);
    done += triangles.length;
  }
  const exact = toClusterTable(clusters);
  const sphere = boundingSphere(allPositions(exact));
  await checkpoint('clusters', 1);

  return {
    sourceTriangleCount: source.indices.length / 3,
    drawnTriangleCount,
    bounds: mesh.bounds,
    offset: mesh.offset,
    sphere,
    hasNormals: mesh.normals !== undefined,
    exact,
  };
}
