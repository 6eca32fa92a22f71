import type { Mesh } from '../../mesh/mesh.ts';
import type { MeshSource } from '../../mesh/mesh-source.ts';
import type { BuildProgress } from '../../mesh/slices.ts';
import { checkOptions } from '../../option-names.ts';
import type { Model, ModelNode } from '../model.ts';
import { type ContentsNode, type ModelContents, nodesOf } from '../model-contents.ts';
import { checkMeshOptions, createMesh, MESH_NAMES, type MeshOptions } from './create-mesh.ts';
import { toModelCamera } from './model-camera.ts';
import type { ModelInput } from './open-model.ts';
import { pacer } from './pacing.ts';
import { INTERNAL_NAMES, READ_NAMES, type ReadModelOptions, readModel, stepReporter } from './read-model.ts';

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

function workOf({ indices, lines, points }: MeshSource): number {
  return (indices?.length ?? 0) + (lines?.length ?? 0) + (points?.length ?? 0);
}

/** Empties the list of sources as it goes, so that their memory is free for the next. */
async function buildMeshes(
  { name, meshes: sources }: ModelContents,
  options: LoadModelOptions,
): Promise<Mesh[]> {
  const { creaseAngleDegrees = 40, levelsOfDetail = true, signal } = options;
  const report = stepReporter('building', name, options.onProgress);
  const pause = pacer(signal);
  const span = levelsOfDetail ? 1 : STAGE_SPANS.levels[0];
  const totalWork = sources.reduce((sum, source) => sum + workOf(source), 0);
  const meshes: Mesh[] = [];
  let doneWork = 0;
  sources.reverse();
  for (let source = sources.pop(); source; source = sources.pop()) {
    const work = workOf(source);
    const onProgress = ({ stage, fraction }: BuildProgress): void => {
      const [start, end] = STAGE_SPANS[stage];
      report((doneWork + work * Math.min((start + fraction * (end - start)) / span, 1)) / totalWork);
    };
    meshes.push(await createMesh(source, { creaseAngleDegrees, levelsOfDetail, signal, onProgress }));
    doneWork += work;
    await pause();
  }
  report(1);
  return meshes;
}

function treeOf(root: ContentsNode, meshes: Mesh[]): ModelNode {
  const path: (ModelNode & { children: ModelNode[] })[] = [];
  for (const { node, depth } of nodesOf(root)) {
    path[depth] = { ...node, mesh: node.mesh === undefined ? undefined : meshes[node.mesh], children: [] };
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
  const root = { ...treeOf(contents.root, await buildMeshes(contents, options)), name };
  const mesh = root.children.length === 0 ? root.mesh : undefined;
  return { name, root, mesh, cameras: cameras.map(toModelCamera), warnings };
}
