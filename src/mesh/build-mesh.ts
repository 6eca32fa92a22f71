import { pickCorners, pickPositions, pickRows, pickValues, Renumbering } from './arrays.ts';
import { attributeFlagsOf } from './attributes.ts';
import { NO_MATERIALS } from './check-material.ts';
import type { CheckedSource } from './check-source.ts';
import type { PackedCluster, Piece } from './cluster.ts';
import { boundingSphere } from './cluster-bounds.ts';
import { ClusterRun, NO_CLUSTERS, toClusterTable } from './cluster-table.ts';
import { clustersOf, fitsOneCluster, meshoptimizerSettled } from './clusters.ts';
import { allPositions, type Clusters, type Geometry } from './geometry.ts';
import { splitSpatially, triangleCentres } from './kd-tree.ts';
import { lineAndPointClusters } from './lines-and-points.ts';
import { type Checkpoint, checkpointAmong } from './slices.ts';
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

/** A mesh whose clusters are not in a table yet. */
interface LooseMesh {
  source: CheckedSource;
  welded: WeldedMesh;
  exact: PackedCluster[];
  linesAndPoints: PackedCluster[];
}

/** The exact clusters of a mesh's triangles, and those of its lines and points. */
export async function cutIntoClusters(
  source: CheckedSource,
  welded: WeldedMesh,
  checkpoint: Checkpoint,
): Promise<LooseMesh> {
  const { positions, indices, sourceTriangles, sourcePositions } = welded;
  const total = sourceTriangles.length + (source.lines?.length ?? 0) / 2 + (source.points?.length ?? 0);
  await checkpoint('clusters', 0);

  const exact: PackedCluster[] = [];
  if (fitsOneCluster(welded)) {
    for (const { packed } of clustersOf(welded)) exact.push(packed);
  } else {
    const renumbering = new Renumbering(positions.length / 3);
    let done = 0;
    for (const triangles of splitSpatially(triangleCentres(positions, indices), MAX_PIECE_TRIANGLES)) {
      await checkpoint('clusters', done / total);
      for (const { packed } of clustersOf(pieceOf(welded, triangles.sort(), renumbering))) exact.push(packed);
      done += triangles.length;
    }
  }
  const linesAndPoints =
    source.lines || source.points
      ? await lineAndPointClusters(source, sourcePositions, (done) =>
          checkpoint('clusters', (sourceTriangles.length + done) / total),
        )
      : [];
  for (const packed of exact) packed.descriptor |= source.materialFlags ?? 0;
  for (const packed of linesAndPoints) packed.descriptor |= source.materialFlags ?? 0;
  return { source, welded, exact, linesAndPoints };
}

function geometryOf(mesh: LooseMesh, exact: Clusters, linesAndPoints: Clusters): Geometry {
  const { source, welded } = mesh;
  const isOneCluster = exact.count + linesAndPoints.count === 1;
  return {
    sourceTriangleCount: source.indices.length / 3,
    drawnTriangleCount: welded.sourceTriangles.length,
    bounds: welded.bounds,
    offset: welded.offset,
    sphere: isOneCluster
      ? (mesh.exact[0] ?? mesh.linesAndPoints[0]).sphere
      : boundingSphere(allPositions(exact, linesAndPoints)),
    hasNormals: welded.normals !== undefined,
    attributes: attributeFlagsOf(source),
    materials: NO_MATERIALS,
    exact,
    linesAndPoints,
    levels: undefined,
    lineAndPointLevels: undefined,
    pages: undefined,
  };
}

/**
 * Builds the exact level of each mesh, and leaves the materials for the caller to fill in. The meshes share one
 * table, whose arrays would otherwise cost more than a small mesh itself.
 */
export async function buildMeshes(
  sources: CheckedSource[],
  creaseAngleDegrees: number | undefined,
  checkpoint: Checkpoint,
): Promise<Geometry[]> {
  await meshoptimizerSettled;
  const meshes: LooseMesh[] = [];
  for (const source of sources) {
    const own = checkpointAmong(checkpoint, 'clusters', meshes.length, sources.length);
    meshes.push(await cutIntoClusters(source, await weld(source, creaseAngleDegrees, own), own));
  }
  const clusters: PackedCluster[] = [];
  for (const { exact, linesAndPoints } of meshes) {
    for (const cluster of exact) clusters.push(cluster);
    for (const cluster of linesAndPoints) clusters.push(cluster);
  }
  const table = toClusterTable(clusters);
  let end = 0;
  const runOf = ({ length }: PackedCluster[]): Clusters => {
    end += length;
    return length > 0 ? new ClusterRun(table, end - length, length) : NO_CLUSTERS;
  };
  const built = meshes.map((mesh) => geometryOf(mesh, runOf(mesh.exact), runOf(mesh.linesAndPoints)));
  await checkpoint('clusters', 1);
  return built;
}
