import { badArgument } from '../../arguments.ts';
import type { Environment } from '../../mesh/environment.ts';
import { checkOptions } from '../../option-names.ts';
import type { ModelInput } from './open-model.ts';
import { type ReadModelOptions, readInput } from './read-model.ts';

export type LoadEnvironmentOptions = Pick<ReadModelOptions, 'name' | 'onProgress' | 'signal'>;

/** Also gives the file's bytes. */
export function readEnvironment(
  input: ModelInput,
  options: LoadEnvironmentOptions,
): Promise<{ environment: Environment; bytes: Uint8Array }> {
  return readInput(input, options, async (files, reading) => {
    const [only, ...others] = [files].flat();
    if (!only || others.length > 0) throw badArgument('an environment is one file');
    const [{ ModelFile }, { decodeEnvironment }] = await Promise.all([
      import('../model-file.ts'),
      import('../images/decode-environment.ts'),
    ]);
    const file = new ModelFile(only, reading);
    const bytes = await file.readAll();
    return { environment: await decodeEnvironment(bytes, file.report), bytes };
  });
}

/**
 * Reads an equirectangular .hdr or .exr file, from wherever `loadModel` would. A bad one rejects with a `ZminError` of
 * kind `file`.
 *
 * @example
 * const environment = await loadEnvironment('sunset.hdr');
 * renderer.render(scene, { camera, environment, showEnvironment: true });
 */
export async function loadEnvironment(
  input: ModelInput,
  options: LoadEnvironmentOptions = {},
): Promise<Environment> {
  checkOptions(options, ['name', 'onProgress', 'signal'], 'loadEnvironment');
  return (await readEnvironment(input, options)).environment;
}
