import { type ReadModelOptions, readModel } from '../formats/read-model.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Model } from '../scene/model.ts';
import { checkMeshOptions, createMesh, type MeshOptions } from './create-mesh.ts';
import { type ModelInput, nameOf, openModel } from './open-model.ts';
import { pacedStream } from './paced-stream.ts';
import { unlessAborted } from './pacing.ts';

export interface LoadOptions extends Partial<ReadModelOptions>, MeshOptions {
  /** A file without normals gets smooth ones, except across edges sharper than this. Default: 40. */
  creaseAngleDegrees?: number;
}

/**
 * Reads a PLY or OBJ file, gzipped or not, and prepares it for drawing.
 *
 * @example
 * scene.add(await loadModel('dragon.ply'));
 */
export async function loadModel(
  input: ModelInput,
  options: LoadOptions = {},
): Promise<Model & { mesh: Mesh }> {
  checkMeshOptions(options);
  const { name = nameOf(input), maxBytes, creaseAngleDegrees = 40, signal } = options;
  const reading = openModel(input, name).then((content) =>
    readModel(pacedStream(content, signal), { name, maxBytes }),
  );
  const { meshes, warnings } = await unlessAborted(reading, signal);
  const mesh = await createMesh(meshes[0], { ...options, creaseAngleDegrees });
  return { name, root: { name, mesh, children: [] }, mesh, warnings };
}
