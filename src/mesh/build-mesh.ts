import { pickCorners, pickPositions, pickRows, pickValues, Renumbering } from './arrays.ts';
import { attributeFlagsOf } from './attributes.ts';
import type { CheckedSource } from './check-source.ts';
import type { PackedCluster, Piece } from './cluster.ts';
import { boundingSphere } from './cluster-bounds.ts';
import { ClusterRun, toClusterTable } from './cluster-table.ts';
import { clustersOf, meshoptimizerSettled } from './clusters.ts';
import { allPositions, type Geometry } from './geometry.ts';
import { splitSpatially, triangleCentres } from './kd-tree.ts';
import { lineAndPointClusters } from './lines-and-points.ts';
import type { Checkpoint } from './slices.ts';
import { type WeldedMesh, weld } from './weld.ts';

/** Clustering a piece of this size stays in the cache, and leaves few clusters half empty. */
const MAX_PIECE_TRIANGLES = 32_768;

function pieceOf(mesh: WeldedMesh, triangles: Uint32Array, renumbering: Renumbering): Piece {
  const indices = pickCorners(mesh.indices, triangles);
  const vertices = renumbering.compact(indices);
  return {
    positions: pickPositions(mesh.positions, vertices),
    normals: mesh.normals && pickValues(mesh.normals, vertices),
    attributes: mesh.attributes && pickRows(mesh.attributes, mesh.positions.length / 3, vertices),
    indices,
    sourceTriangles: pickValues(mesh.sourceTriangles, triangles),
    innerEdges: mesh.innerEdges && pickValues(mesh.innerEdges, triangles),
  };
}

/** Builds the exact level, and leaves the materials for the caller to fill in. */
export async function buildMesh(
  source: CheckedSource,
  creaseAngleDegrees: number | undefined,
  checkpoint: Checkpoint,
): Promise<Geometry> {
  const mesh = await weld(source, creaseAngleDegrees, checkpoint);
  const drawnTriangleCount = mesh.sourceTriangles.length;
  const total = drawnTriangleCount + (source.lines?.length ?? 0) / 2 + (source.points?.length ?? 0);
  await checkpoint('clusters', 0);
  await meshoptimizerSettled;

  const renumbering = new Renumbering(mesh.positions.length / 3);
  const clusters: PackedCluster[] = [];
  let done = 0;
  for (const triangles of splitSpatially(
    triangleCentres(mesh.positions, mesh.indices),
    MAX_PIECE_TRIANGLES,
  )) {
    await checkpoint('clusters', done / total);
    for (const { packed } of clustersOf(pieceOf(mesh, triangles.sort(), renumbering))) clusters.push(packed);
    done += triangles.length;
  }
  const others = await lineAndPointClusters(source, mesh.sourcePositions, (more) =>
    checkpoint('clusters', (done + more) / total),
  );
  for (const packed of [...clusters, ...others]) packed.descriptor |= source.materialFlags ?? 0;
  const exact = new ClusterRun(toClusterTable(clusters));
  const linesAndPoints = new ClusterRun(toClusterTable(others));
  const sphere = boundingSphere(allPositions(exact, linesAndPoints));
  await checkpoint('clusters', 1);

  return {
    sourceTriangleCount: source.indices.length / 3,
    drawnTriangleCount,
    bounds: mesh.bounds,
    offset: mesh.offset,
    sphere,
    hasNormals: mesh.normals !== undefined,
    exact,
    linesAndPoints,
    attributes: attributeFlagsOf(source),
    materials: [],
  };
}
