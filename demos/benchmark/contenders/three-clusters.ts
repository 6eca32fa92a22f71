// three.js's two pipelines that cull clusters in compute shaders. Both hand what they cannot draw to the standard
// renderer without a word, so that is checked here.

import { MeshletDrawingPipeline } from 'three/addons/pipelines/MeshletDrawingPipeline.js';
import { VisibilityBufferDrawingPipeline } from 'three/addons/pipelines/VisibilityBufferDrawingPipeline.js';
import {
  type BufferGeometry,
  BundleGroup,
  Group,
  Mesh,
  type Object3D,
  type WebGPURenderer,
} from 'three/webgpu';
import type { Contender, Drawing } from '../contender.ts';
import { MeshStore } from '../mesh-store.ts';
import { rgb } from '../scene.ts';
import { bufferGeometryOf, copiesOf, createStage, materialOf } from './three-stage.ts';

const PIPELINES = { meshlet: MeshletDrawingPipeline, visibility: VisibilityBufferDrawingPipeline };
const COUNTER_PATIENCE_MILLISECONDS = 2000;
/** At 0 they take a level that claims no error, and such a level of the room lacks six floorboards. */
const EXACT_THRESHOLD = -1;

export type PipelineName = keyof typeof PIPELINES;

/** The pipelines draw meshes of their own making, so any of the group's that the renderer meets has fallen back. */
function watchForFallbacks(renderer: WebGPURenderer, group: Group): Set<Object3D> {
  const fallbacks = new Set<Object3D>();
  const renderObject = renderer.renderObject.bind(renderer);
  renderer.renderObject = (object, ...rest) => {
    if (object.parent === group) fallbacks.add(object);
    renderObject(object, ...rest);
  };
  return fallbacks;
}

/** The count comes back from the GPU some time after the frame, and there is no promise to wait for. */
async function hasDrawnClusters({ info }: MeshletDrawingPipeline): Promise<boolean> {
  const deadline = performance.now() + COUNTER_PATIENCE_MILLISECONDS;
  while (info.clusters === 0 && performance.now() < deadline)
    await new Promise((resolve) => setTimeout(resolve));
  return info.clusters > 0;
}

/** A pipeline keeps the clusters that it has built, so one serves all the scenes of a contender. */
export function clusterPreparer(name: PipelineName, simplifies: boolean): Contender['prepare'] {
  const pipeline = new PIPELINES[name](simplifies ? { dag: true } : { lodThreshold: EXACT_THRESHOLD });
  const store = new MeshStore<BufferGeometry>();

  return async (device, batches, size): Promise<Drawing> => {
    const stage = await createStage(device, size);
    const { renderer, scene, camera } = stage;
    renderer.drawingPipeline = pipeline;
    const { meshOf, milliseconds } = await store.meshesFor(batches, async (sources) => {
      const geometries = sources.map((source) => bufferGeometryOf(source, 'smooth'));
      const [holder, material] = [new Group(), materialOf(rgb('#ffffff'), 'smooth')];
      for (const geometry of geometries) holder.add(new Mesh(geometry, material));
      await pipeline.prepareAsync(holder, camera);
      return geometries;
    });

    // The pipeline keeps what a BundleGroup holds on the GPU, and does not walk it in each frame.
    const group = new BundleGroup();
    for (const mesh of copiesOf(batches, meshOf, 'smooth')) group.add(mesh);
    const fallbacks = watchForFallbacks(renderer, group);
    scene.add(group);

    return {
      ...stage,
      meshMilliseconds: milliseconds,
      async start(viewpoint) {
        if (simplifies) pipeline.lodThreshold = viewpoint.lodError;
        pipeline.info.clusters = 0;
        stage.aim(viewpoint);
        await renderer.compileAsync(scene, camera);
        stage.draw(viewpoint);
        await stage.finished();
        if (fallbacks.size > 0 || !(await hasDrawnClusters(pipeline))) {
          throw new Error('it fell back to the standard renderer');
        }
      },
    };
  };
}
