import type { KnownMaterials } from '../../mesh/check-source.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { type MeshSource, primitiveCountOf } from '../../mesh/mesh-source.ts';
import { DEFAULT_CREASE_ANGLE_DEGREES } from '../../mesh/normals.ts';
import type { BuildProgress, Sliced } from '../../mesh/slices.ts';
import { checkOptions } from '../../option-names.ts';
import { canRunWebAssembly } from '../../webassembly.ts';
import type { Model } from '../model.ts';
import type { BakedFile, ReadMesh } from '../model-contents.ts';
import { checkMeshOptions, MESH_NAMES, type MeshOptions } from './create-mesh.ts';
import type { ModelInput } from './open-model.ts';
import { runSliced } from './pacing.ts';
import {
  INTERNAL_NAMES,
  isBaked,
  READ_NAMES,
  type ReadModelOptions,
  readContents,
  stepReporter,
} from './read-model.ts';
import { Builder, WORKER_TRIANGLES } from './run-build.ts';
import { meshOf, type Recipe, recipeOf } from './studio-twin.ts';
import { modelOf } from './to-model.ts';

export interface LoadModelOptions extends ReadModelOptions, Omit<MeshOptions, 'onProgress' | 'signal'> {
  /** A mesh without normals gets smooth ones, except across edges sharper than this. Default: 40. */
  creaseAngleDegrees?: number;
  /** Hears that it is one baked file. @internal */
  onBaked?: (file: BakedFile) => void;
}

/** Roughly where each stage begins and ends in the time that a build takes. */
const STAGE_SPANS: Record<BuildProgress['stage'], [number, number]> = {
  welding: [0, 0.1],
  clusters: [0.1, 0.3],
  levels: [0.3, 1],
};

/** Small meshes are built in batches of up to this many, and of up to about this many triangles. */
const BATCH_MESHES = 2 ** 8;
const BATCH_TRIANGLES = 2 ** 16;

/** Takes a batch from the end of the list. A large mesh is a batch of its own. */
function takeBatch(sources: MeshSource[]): MeshSource[] {
  let [count, triangles] = [0, 0];
  while (count < Math.min(sources.length, BATCH_MESHES) && triangles < BATCH_TRIANGLES) {
    const more = primitiveCountOf(sources[sources.length - 1 - count]);
    if (more >= WORKER_TRIANGLES) break;
    count++;
    triangles += more;
  }
  return sources.splice(-Math.max(count, 1)).reverse();
}

function* recipesOf(batch: MeshSource[], known: KnownMaterials, isForStudio?: boolean): Sliced<Recipe[]> {
  const recipes = [];
  for (const source of batch) recipes.push(yield* recipeOf(source, known, isForStudio));
  return recipes;
}

function primitiveCountIn(sources: MeshSource[]): number {
  return sources.reduce((sum, source) => sum + primitiveCountOf(source), 0);
}

/** Empties the list of sources as it goes, so that their memory is free for the next. */
async function buildMeshes(
  name: string,
  sources: MeshSource[],
  options: LoadModelOptions,
  builder: Builder,
): Promise<Mesh[]> {
  const { creaseAngleDegrees = DEFAULT_CREASE_ANGLE_DEGREES, signal } = options;
  const levelsOfDetail = (options.levelsOfDetail ?? true) && canRunWebAssembly();
  const report = stepReporter('building', name, options.onProgress);
  const span = levelsOfDetail ? 1 : STAGE_SPANS.levels[0];
  const totalCount = primitiveCountIn(sources);
  const known: KnownMaterials = [];
  const meshes: Mesh[] = [];
  let doneCount = 0;
  sources.reverse();
  while (sources.length > 0) {
    const recipes = await runSliced(recipesOf(takeBatch(sources), known, options.isForStudio), signal);
    const batch = recipes.map(({ source }) => source);
    const triangleCount = primitiveCountIn(batch);
    const onProgress = ({ stage, fraction }: BuildProgress): void => {
      const [start, end] = STAGE_SPANS[stage];
      report(
        (doneCount + triangleCount * Math.min((start + fraction * (end - start)) / span, 1)) / totalCount,
      );
    };
    const order = { sources: batch, triangleCount, creaseAngleDegrees, levelsOfDetail };
    for (const [i, geometry] of (await builder.run(order, { signal, onProgress })).entries())
      meshes.push(meshOf(geometry, recipes[i], creaseAngleDegrees));
    doneCount += triangleCount;
  }
  report(1);
  return meshes;
}

/**
 * Reads a model in any format of docs/formats.md, gzipped or not, with its materials, and prepares it for
 * drawing. A baked model resolves as soon as its coarsest level is there, and renderers fetch the rest.
 *
 * @example
 * scene.add(await loadModel('dragon.ply'));
 * canvas.ondrop = async ({ dataTransfer }) => dataTransfer && scene.add(await loadModel(dataTransfer));
 */
export async function loadModel(input: ModelInput, options: LoadModelOptions = {}): Promise<Model> {
  const own = ['onBaked', 'isForStudio'] as const;
  checkOptions(options, [...MESH_NAMES, ...READ_NAMES, ...own], 'loadModel', [...INTERNAL_NAMES, ...own]);
  const { creaseAngleDegrees, levelsOfDetail, ...reading } = options;
  checkMeshOptions({ creaseAngleDegrees, levelsOfDetail });
  const contents = await readContents(input, reading);

  const baked = contents.meshes.map((mesh) => (isBaked(mesh) ? new Mesh(mesh) : undefined));
  const sources = contents.meshes.splice(0).filter((mesh): mesh is ReadMesh => !isBaked(mesh));
  const builder = new Builder();
  const built = (
    await buildMeshes(contents.name, sources, options, builder).finally(() => builder.close())
  ).reverse();
  if (contents.baked) options.onBaked?.(contents.baked);
  return modelOf(
    contents,
    baked.map((mesh) => mesh ?? (built.pop() as Mesh)),
  );
}
