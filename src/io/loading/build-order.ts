import { buildMeshes } from '../../mesh/build-mesh.ts';
import type { CheckedSource } from '../../mesh/check-source.ts';
import { type Geometry, withChanges } from '../../mesh/geometry.ts';
import { buildHierarchy } from '../../mesh/levels/build-hierarchy.ts';
import { type PackedMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import { type Checkpoint, checkpointAmong } from '../../mesh/slices.ts';

/** Meshes to build, or to add levels to. Plain data, to pass between threads. */
export type BuildOrder = { triangleCount: number } & (
  | { sources: CheckedSource[]; creaseAngleDegrees: number | undefined; levelsOfDetail: boolean }
  | { built: PackedMeshes; levelsOfDetail: true }
);

export async function carryOut(order: BuildOrder, checkpoint: Checkpoint): Promise<Geometry[]> {
  const meshes =
    'built' in order
      ? unpackMeshes(order.built)
      : await buildMeshes(order.sources, order.creaseAngleDegrees, checkpoint);
  if (!order.levelsOfDetail) return meshes;
  for (const [i, mesh] of meshes.entries()) {
    const levels = await buildHierarchy(mesh.exact, checkpointAmong(checkpoint, 'levels', i, meshes.length));
    meshes[i] = withChanges(mesh, { levels });
  }
  await checkpoint('levels', 1);
  return meshes;
}
