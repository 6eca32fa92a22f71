import type { CheckedMaterial } from '../../mesh/check-material.ts';
import { type CheckedSource, checkSource, type KnownMaterials } from '../../mesh/check-source.ts';
import { withChanges } from '../../mesh/geometry.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { type MeshSource, primitiveCountOf } from '../../mesh/mesh-source.ts';
import type { BuildProgress, Sliced } from '../../mesh/slices.ts';
import { checkOptions } from '../../option-names.ts';
import { canRunWebAssembly } from '../../webassembly.ts';
import type { Model, ModelNode } from '../model.ts';
import { type ContentsNode, type ModelContents, nodesOf } from '../model-contents.ts';
import { checkMeshOptions, MESH_NAMES, type MeshOptions } from './create-mesh.ts';
import { toModelCamera } from './model-camera.ts';
import type { ModelInput } from './open-model.ts';
import { runSliced } from './pacing.ts';
import { INTERNAL_NAMES, READ_NAMES, type ReadModelOptions, readModel, stepReporter } from './read-model.ts';
import { Builder, WORKER_TRIANGLES } from './run-build.ts';

export interface LoadModelOptions extends ReadModelOptions, Omit<MeshOptions, 'onProgress' | 'signal'> {
  /** A mesh without normals gets smooth ones, except across edges sharper than this. Default: 40. */
  creaseAngleDegrees?: number;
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

function* checkBatch(
  batch: MeshSource[],
  known: KnownMaterials,
): Sliced<[CheckedSource, readonly CheckedMaterial[]][]> {
  const checked = [];
  for (const source of batch) checked.push(yield* checkSource(source, known));
  return checked;
}

function primitiveCountIn(sources: MeshSource[]): number {
  return sources.reduce((sum, source) => sum + primitiveCountOf(source), 0);
}

/** Empties the list of sources as it goes, so that their memory is free for the next. */
async function buildMeshes(
  { name, meshes: sources }: ModelContents,
  options: LoadModelOptions,
  builder: Builder,
): Promise<Mesh[]> {
  const { creaseAngleDegrees = 40, signal } = options;
  const levelsOfDetail = (options.levelsOfDetail ?? true) && canRunWebAssembly();
  const report = stepReporter('building', name, options.onProgress);
  const span = levelsOfDetail ? 1 : STAGE_SPANS.levels[0];
  const totalCount = primitiveCountIn(sources);
  const known: KnownMaterials = { mapped: new Map(), plain: new Map() };
  const meshes: Mesh[] = [];
  let doneCount = 0;
  sources.reverse();
  while (sources.length > 0) {
    const checked = await runSliced(checkBatch(takeBatch(sources), known), signal);
    const batch = checked.map(([source]) => source);
    const triangleCount = primitiveCountIn(batch);
    const onProgress = ({ stage, fraction }: BuildProgress): void => {
      const [start, end] = STAGE_SPANS[stage];
      report(
        (doneCount + triangleCount * Math.min((start + fraction * (end - start)) / span, 1)) / totalCount,
      );
    };
    const order = { sources: batch, triangleCount, creaseAngleDegrees, levelsOfDetail };
    for (const [i, geometry] of (await builder.run(order, { signal, onProgress })).entries())
      meshes.push(new Mesh(withChanges(geometry, { materials: checked[i][1] })));
    doneCount += triangleCount;
  }
  report(1);
  return meshes;
}

function treeOf(root: ContentsNode, meshes: Mesh[]): ModelNode {
  const path: (ModelNode & { children: ModelNode[] })[] = [];
  for (const { node, depth } of nodesOf(root)) {
    const { name, transform, mesh } = node;
    path[depth] = { name, transform, mesh: mesh === undefined ? undefined : meshes[mesh], children: [] };
    path[depth - 1]?.children.push(path[depth]);
  }
  return path[0];
}

/**
 * Reads a model in any format of docs/formats.md, gzipped or not, with its materials, and prepares it for
 * drawing.
 *
 * @example
 * scene.add(await loadModel('dragon.ply'));
 * canvas.ondrop = async ({ dataTransfer }) => dataTransfer && scene.add(await loadModel(dataTransfer));
 */
export async function loadModel(input: ModelInput, options: LoadModelOptions = {}): Promise<Model> {
  checkOptions(options, [...MESH_NAMES, ...READ_NAMES], 'loadModel', INTERNAL_NAMES);
  const { creaseAngleDegrees, levelsOfDetail, ...reading } = options;
  checkMeshOptions({ creaseAngleDegrees, levelsOfDetail });
  const contents = await readModel(input, reading);
  const { name, cameras, warnings } = contents;
  const builder = new Builder();
  const meshes = await buildMeshes(contents, options, builder).finally(() => builder.close());
  const root = { ...treeOf(contents.root, meshes), name };
  const mesh = root.children.length === 0 ? root.mesh : undefined;
  return { name, root, mesh, cameras: cameras.map(toModelCamera), warnings };
}
