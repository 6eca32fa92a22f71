import { buildMeshes } from '../../mesh/build-mesh.ts';
import type { CheckedSource } from '../../mesh/check-source.ts';
import { type Geometry, withChanges } from '../../mesh/geometry.ts';
import { buildHierarchy } from '../../mesh/levels/build-hierarchy.ts';
import { buildLineAndPointLevels } from '../../mesh/levels/lines-and-points.ts';
import { type PackedMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import { type Checkpoint, checkpointAmong } from '../../mesh/slices.ts';

/** Meshes to build, or to add levels to. Plain data, to pass between threads. */
export type BuildOrder = { triangleCount: number } & (
  | { sources: CheckedSource[]; creaseAngleDegrees: number | undefined; levelsOfDetail: boolean }
  | { built: PackedMeshes; levelsOfDetail: true }
);

async function withLevels(mesh: Geometry, checkpoint: Checkpoint): Promise<Geometry> {
  const share = mesh.exact.count / (mesh.exact.count + mesh.linesAndPoints.count || 1);
  return withChanges(mesh, {
    levels: await buildHierarchy(mesh.exact, (stage, fraction) => checkpoint(stage, share * fraction)),
    lineAndPointLevels: await buildLineAndPointLevels(mesh, (stage, fraction) =>
      checkpoint(stage, share + (1 - share) * fraction),
    ),
  });
}

export async function carryOut(order: BuildOrder, checkpoint: Checkpoint): Promise<Geometry[]> {
  const meshes =
    'built' in order
      ? unpackMeshes(order.built)
      : await buildMeshes(order.sources, order.creaseAngleDegrees, checkpoint);
  if (!order.levelsOfDetail) return meshes;
  for (const [i, mesh] of meshes.entries())
    meshes[i] = await withLevels(mesh, checkpointAmong(checkpoint, 'levels', i, meshes.length));
  await checkpoint('levels', 1);
  return meshes;
}
