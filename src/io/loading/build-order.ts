import { buildMesh } from '../../mesh/build-mesh.ts';
import type { CheckedSource } from '../../mesh/check-source.ts';
import { buildHierarchy } from '../../mesh/levels/build-hierarchy.ts';
import { type PackedMeshes, packMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import type { Checkpoint } from '../../mesh/slices.ts';

/** A mesh to build, or one to add levels to. Plain data, like the result, to pass between threads. */
export type BuildOrder = { triangleCount: number } & (
  | { source: CheckedSource; creaseAngleDegrees: number | undefined; levelsOfDetail: boolean }
  | { built: PackedMeshes; levelsOfDetail: true }
);

export async function carryOut(order: BuildOrder, checkpoint: Checkpoint): Promise<PackedMeshes> {
  const geometry =
    'built' in order
      ? unpackMeshes(order.built)[0]
      : await buildMesh(order.source, order.creaseAngleDegrees, checkpoint);
  return packMeshes([
    {
      ...geometry,
      levels: order.levelsOfDetail ? await buildHierarchy(geometry.exact, checkpoint) : undefined,
    },
  ]);
}
