import type { Object3D, WebGLRenderer } from 'three';
import type { WebGPURenderer } from 'three/webgpu';
import { badArgument, describe, positive, within } from '../arguments.ts';
import { buildLevels } from '../io/loading/build-levels.ts';
import { type LoadModelOptions, loadModel } from '../io/loading/load-model.ts';
import type { ModelInput } from '../io/loading/open-model.ts';
import { INTERNAL_NAMES, READ_NAMES } from '../io/loading/read-model.ts';
import { type Model, type ModelNode, partsOf } from '../io/model.ts';
import { Mesh } from '../mesh/mesh.ts';
import { checkOptions } from '../option-names.ts';
import { Scene } from '../scene/scene.ts';
import type { Stage } from './stage.ts';
import { takeOver } from './take-over.ts';
import { type Content, ZminObject } from './zmin-object.ts';

export type { ZminIntersection, ZminObject, ZminObjectEventMap } from './zmin-object.ts';

/** Those of `loadModel` apply to a file. */
export interface ZminObjectOptions extends Omit<LoadModelOptions, 'levelsOfDetail'> {
  /** The error allowed on screen, in pixels. Default: 1 for a baked model, and otherwise 0, which is exact. */
  lodError?: number;
  /** For all baked models of the renderer. That of its first object counts. Default: 512 million. */
  memoryBudgetBytes?: number;
  /** The most that three.js gets to draw where it has no WebGPU. Default: 500,000. */
  maxTriangles?: number;
}

const OWN_NAMES = ['lodError', 'memoryBudgetBytes', 'maxTriangles', 'creaseAngleDegrees'] as const;
const DEFAULT_MAX_TRIANGLES = 500_000;

const stages = new WeakMap<WebGPURenderer, Promise<Stage>>();

async function stageOf(
  renderer: WebGPURenderer,
  device: GPUDevice,
  memoryBudgetBytes: number | undefined,
): Promise<Stage> {
  const opening =
    stages.get(renderer) ??
    import('./stage.ts').then(({ Stage }) => Stage.open(renderer, device, memoryBudgetBytes));
  stages.set(renderer, opening);
  const stage = await opening.catch((error) => {
    stages.delete(renderer);
    throw error;
  });
  stage.onEmpty = () => stages.delete(renderer);
  return stages.has(renderer) ? stage : stageOf(renderer, device, memoryBudgetBytes);
}

/** Three.js lights it, and shows all that the studio look does. */
async function withTwins({ mesh, children, ...node }: ModelNode): Promise<ModelNode> {
  return {
    ...node,
    mesh: mesh?.twin ? await mesh.twin.build() : mesh,
    children: await Promise.all(children.map(withTwins)),
  };
}

/**
 * Makes an object for a three.js scene, which `renderer.render` then draws with the rest. The source is what `loadModel`
 * takes, what it or `createMesh` made, or an `Object3D`, which is copied as it is now.
 *
 * @example
 * threeScene.add(await createZminObject(threeRenderer, 'scan.zmin'));
 */
export async function createZminObject(
  renderer: WebGPURenderer | WebGLRenderer,
  source: ModelInput | Model | Mesh | Object3D,
  options: ZminObjectOptions = {},
): Promise<ZminObject> {
  if (!(renderer && ('isWebGLRenderer' in renderer || 'backend' in renderer)))
    throw badArgument(
      `renderer must be three.js's WebGPURenderer or WebGLRenderer, not ${describe(renderer)}`,
    );
  const {
    lodError: givenError,
    memoryBudgetBytes,
    maxTriangles = DEFAULT_MAX_TRIANGLES,
    ...loading
  } = options;
  checkOptions(options, [...OWN_NAMES, ...READ_NAMES, 'onBaked', 'isForStudio'], 'createZminObject', [
    ...INTERNAL_NAMES,
    'onBaked',
    'isForStudio',
  ]);
  within(givenError ?? 0, 0, Infinity, 'lodError');
  positive(maxTriangles, 'maxTriangles');
  const { signal } = loading;
  const device =
    'backend' in renderer ? ((await renderer.init()).backend as { device?: GPUDevice }).device : undefined;
  const levelsOfDetail = !device || !!givenError;
  const content: Content = { addTo() {}, kept: [], warnings: [], lodError: givenError ?? 0 };
  const fallback = device ? undefined : await import('./without-webgpu.ts');

  let copies: Awaited<ReturnType<NonNullable<typeof fallback>['copiesOfObjects']>> | undefined;
  if (Object(source).isObject3D) {
    copies = await fallback?.copiesOfObjects(source as Object3D, maxTriangles);
    const taken = copies ? undefined : await takeOver(source as Object3D, { levelsOfDetail, signal });
    Object.assign(content, taken);
    content.addTo = (group) => {
      for (const { mesh, transform, color } of taken?.parts ?? []) group.add(mesh, { transform, color });
    };
  } else {
    const isLoaded = source instanceof Mesh || 'root' in Object(source);
    const loaded = isLoaded
      ? (source as Mesh | Model)
      : await loadModel(source as ModelInput, { ...loading, levelsOfDetail, isForStudio: true });
    const root = await withTwins(
      loaded instanceof Mesh ? { name: '', mesh: loaded, children: [] } : loaded.root,
    );
    const model = { name: root.name, root, mesh: undefined, cameras: [], warnings: [] };
    const meshes = new Set(partsOf(root).flatMap(({ mesh }) => mesh ?? []));
    for (const mesh of levelsOfDetail ? meshes : []) await buildLevels(mesh, { signal });
    content.addTo = (group) => void group.add(model);
    content.warnings = loaded instanceof Mesh ? [] : [...loaded.warnings];
    content.lodError = givenError ?? Number([...meshes].some(({ isStreamed }) => isStreamed));
    if (fallback) {
      const scene = new Scene();
      scene.add(model);
      copies = await fallback.copiesOfMeshes(scene.objects, maxTriangles, signal);
    }
  }

  if (copies) Object.assign(content, { kept: copies.objects, made: copies.made });
  if (device) content.stage = await stageOf(renderer as WebGPURenderer, device, memoryBudgetBytes);
  for (const warning of content.warnings) console.warn(`zmin: ${warning}`);
  return new ZminObject(content);
}
