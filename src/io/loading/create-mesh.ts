import { trueOrFalse, within } from '../../arguments.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { checkSourceNames, type MeshSource, primitiveCountOf } from '../../mesh/mesh-source.ts';
import { checkOptions } from '../../option-names.ts';
import { canRunWebAssembly } from '../../webassembly.ts';
import { BUILD_NAMES, type BuildOptions, checkBuildOptions, runSliced } from './pacing.ts';
import { runBuild } from './run-build.ts';
import { meshOf, recipeOf } from './studio-twin.ts';

export interface MeshOptions extends BuildOptions {
  /**
   * Gives a mesh without normals smooth ones, except across edges sharper than this. Left out, such a
   * mesh shades flat.
   */
  creaseAngleDegrees?: number;
  /**
   * With false the mesh is ready sooner, and draws exactly at any `lodError` until `buildLevels` gives it
   * levels. Where WebAssembly is forbidden, no mesh has levels. Default: true.
   */
  levelsOfDetail?: boolean;
  /** It will never be drawn in the plain look, and so needs no twin. @internal */
  isForStudio?: boolean;
}

export const MESH_NAMES = ['creaseAngleDegrees', 'levelsOfDetail'] as const;

export function checkMeshOptions(options: Omit<MeshOptions, keyof BuildOptions>): void {
  const { creaseAngleDegrees, levelsOfDetail = true } = options;
  if (creaseAngleDegrees !== undefined) within(creaseAngleDegrees, 0, 180, 'creaseAngleDegrees');
  trueOrFalse(levelsOfDetail, 'levelsOfDetail');
}

/**
 * Prepares triangles, lines and points for drawing at any `lodError`. In a page, a large mesh is built in
 * a worker.
 *
 * The arrays are copied: at once if none has more than a million numbers, and otherwise in slices, so
 * leave those unchanged until the first progress is reported or the promise settles. An image is read when
 * a mesh first has it; for other pixels, give another object.
 *
 * @example
 * const mesh = await createMesh({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] });
 */
export async function createMesh(source: MeshSource, options: MeshOptions = {}): Promise<Mesh> {
  checkOptions(options, [...MESH_NAMES, ...BUILD_NAMES, 'isForStudio'], 'createMesh', ['isForStudio']);
  checkMeshOptions(options);
  checkBuildOptions(options);
  checkSourceNames(source);
  const { creaseAngleDegrees, levelsOfDetail = true, onProgress, signal } = options;
  const recipe = await runSliced(recipeOf(source, undefined, options.isForStudio), signal);
  const [geometry] = await runBuild(
    {
      sources: [recipe.source],
      triangleCount: primitiveCountOf(recipe.source),
      creaseAngleDegrees,
      levelsOfDetail: levelsOfDetail && canRunWebAssembly(),
    },
    { onProgress, signal },
  );
  return meshOf(geometry, recipe, creaseAngleDegrees);
}
