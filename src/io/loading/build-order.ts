import { buildMesh } from '../../mesh/build-mesh.ts';
import type { CheckedSource } from '../../mesh/check-source.ts';
import { buildHierarchy } from '../../mesh/levels/build-hierarchy.ts';
import type { MeshData, MeshLevels } from '../../mesh/mesh.ts';
import type { Checkpoint } from '../../mesh/progress.ts';

/** A mesh to build, or one to add levels to. Plain data, like the result, to pass between threads. */
export type BuildOrder =
  | { source: CheckedSource; creaseAngleDegrees: number | undefined; levelsOfDetail: boolean }
  | { data: MeshData; levelsOfDetail: true };

export interface BuildResult {
  data: MeshData;
  levels: MeshLevels | undefined;
}

export async function carryOut(order: BuildOrder, checkpoint: Checkpoint): Promise<BuildResult> {
  const data =
    'data' in order ? order.data : await buildMesh(order.source, order.creaseAngleDegrees, checkpoint);
  return { data, levels: order.levelsOfDetail ? await buildHierarchy(data.exact, checkpoint) : undefined };
}
