import { type ReadModelOptions, readModel } from '../formats/read-model.ts';
import type { Model } from '../scene/model.ts';
import { createMesh } from './create-mesh.ts';
import { type ModelInput, nameOf, openModel } from './open-model.ts';

export interface LoadOptions extends Partial<ReadModelOptions> {
  /** A file without normals gets smooth ones, except across edges sharper than this. Default: 40. */
  creaseAngleDegrees?: number;
}

/**
 * Reads a PLY or OBJ file, gzipped or not, and prepares it for drawing.
 *
 * @example
 * scene.add(await loadModel('dragon.ply'));
 */
export async function loadModel(input: ModelInput, options: LoadOptions = {}): Promise<Model> {
  const { name = nameOf(input), maxBytes, creaseAngleDegrees = 40 } = options;
  const { source, warnings } = await readModel(await openModel(input, name), { name, maxBytes });
  return { mesh: await createMesh(source, { creaseAngleDegrees }), warnings };
}
