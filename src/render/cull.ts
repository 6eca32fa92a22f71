// The cull stage: from the tree of objects down to the triangles that may cover a sample.

import cluster from '../../shaders/common/cluster.wgsl';
import queuesShader from '../../shaders/common/queues.wgsl';
import screenVertex from '../../shaders/common/screen-vertex.wgsl';
import { buildPyramid } from '../../shaders/cull/build-pyramid.wgsl';
import { cullClusters } from '../../shaders/cull/cull-clusters.wgsl';
import { cullNodes } from '../../shaders/cull/cull-nodes.wgsl';
import { changeCamera, cullObjects } from '../../shaders/cull/cull-objects.wgsl';
import { cullOccluded } from '../../shaders/cull/cull-occluded.wgsl';
import { cullTriangles } from '../../shaders/cull/cull-triangles.wgsl';
import pyramidShader from '../../shaders/cull/pyramid.wgsl';
import { transformVertices } from '../../shaders/cull/transform-vertices.wgsl';
import { type ClipSpace, clipFromOtherClip } from '../viewing/clip-space.ts';
import type { Passes, Sweep } from './passes.ts';
import type { Queue } from './queues.ts';
import type { View } from './view.ts';

const CLUSTER_VERTEX_BYTES = cluster.constants.MAX_CLUSTER_VERTICES * screenVertex.structs.ScreenVertex.size;
/** With fewer clusters than one for this many pixels, drawing them all costs less than the pyramid. */
const PIXELS_PER_CLUSTER_FOR_OCCLUSION = 1024;
/** The occlusion test reads this many texels each way, so a level of that size is the last one needed. */
const TOP_TEXELS = 4;

/** A view's occlusion pyramid. It holds the last frame's depth until this one builds it anew. */
export interface Pyramid {
  bindings: Record<'pyramid' | 'pyramidLayout', GPUBuffer>;
  /** Levels are made two at a time. For each pair, the number of texels in the upper one. */
  steps: number[];
}

/** Nothing, if the view is better drawn without testing occlusion. */
export function pyramidOf({
  memory,
  grid,
  pixels,
  totals,
  cullingTests,
  clipSpace,
}: View): Pyramid | undefined {
  if (!(cullingTests.occlusion ?? totals.clusters * PIXELS_PER_CLUSTER_FOR_OCCLUSION > pixels))
    return undefined;
  const last = (level: number): number[] => [(grid.width - 1) >> level, (grid.height - 1) >> level];
  const levels = new Uint32Array(4 * pyramidShader.constants.PYRAMID_LEVELS);
  const steps: number[] = [];
  levels.set([...last(0), 0, grid.width]);
  let start = 0;
  // The test picks a level by the footprint's size, on which three texels must do.
  for (let level = 0; level === 0 || Math.max(...last(level)) >= TOP_TEXELS - 1; level += 2) {
    const [columns, rows] = last(level + 2).map((index) => index + 1);
    const texels = columns * rows;
    levels.set([...last(level + 1), start, 2 * columns], 4 * (level + 1));
    levels.set([...last(level + 2), start + 4 * texels, columns], 4 * (level + 2));
    start += 5 * texels;
    steps.push(texels);
  }
  const history = memory.own('pyramid camera', '', (): { clipSpace?: ClipSpace } => ({}));
  // Zeros put everything at the eye, where nothing is guessed to be hidden.
  const previousFromClip = history.clipSpace
    ? clipFromOtherClip(history.clipSpace, clipSpace)
    : new Float32Array(16);
  history.clipSpace = clipSpace;
  const pyramid = memory.storage('the occlusion pyramid', start * Uint32Array.BYTES_PER_ELEMENT);
  const pyramidLayout = memory.uniform(pyramidShader.structs.PyramidLayout, { previousFromClip, levels });
  return { bindings: { pyramid, pyramidLayout }, steps };
}

/** Fills `visibleClusters`. Those that the pyramid would have hidden go into `lateClusters` instead. */
export function cullScene(passes: Passes, view: View, occluders: Pyramid | undefined): void {
  const { branches, leaves, candidates, lateClusters, visibleClusters } = passes.queues;
  const { branchSpheres, leafSpheres, leafSlots, objects, objectViews, meshes, clusters, candidateSums } =
    passes.scene;
  const constants = { HAS_CLIP_PLANES: view.hasClipPlanes, USES_LEVELS: view.lodError > 0 };
  const HAS_STREAMED = view.totals.streamedObjects > 0;

  const cullLevel = (over: Queue | number, nodeSpheres: GPUBuffer, nodesInView: Queue): void =>
    passes.dispatch(over, cullNodes, {
      reads: { view, nodeSpheres, parentNodes: over === branches ? branches : undefined },
      writes: { nodesInView },
      constants: { ...constants, OUTPUT_QUEUE: nodesInView.number },
    });
  const slotsPerBranch = queuesShader.constants.NODE_CHILDREN ** 2;
  passes.recorder.clear(candidateSums);
  cullLevel(
    Math.max(1, Math.ceil(passes.resources.residency.slotCount / slotsPerBranch)),
    branchSpheres,
    branches,
  );
  cullLevel(branches, leafSpheres, leaves);
  passes.dispatch(leaves, cullObjects, {
    reads: { view, leaves, leafSlots, objects, meshes, clusters },
    writes: { objectViews, candidateSums },
    appends: [candidates],
    constants: { ...constants, THINS_LINES_AND_POINTS: view.lodScope === 'all', HAS_STREAMED },
  });
  if (HAS_STREAMED) passes.streamed?.requestPages(passes, view);
  const { pyramid, pyramidLayout } = occluders?.bindings ?? {};
  passes.dispatch(candidates, cullClusters, {
    reads: { view, objectViews, candidateSums, clusters, pyramid, pyramidLayout },
    writes: { candidates, visibleClusters, lateClusters: occluders && lateClusters },
    constants: {
      ...constants,
      USES_LEVELS: constants.USES_LEVELS || HAS_STREAMED,
      PREDICTS_OCCLUSION: occluders !== undefined,
    },
  });
}

/** Builds the pyramid from what has been drawn, and adds the late clusters that show after all. */
export function cullLateClusters(passes: Passes, visibility: GPUBuffer, { bindings, steps }: Pyramid): void {
  const { candidates, lateClusters, visibleClusters } = passes.queues;
  const { pyramid, pyramidLayout } = bindings;
  steps.forEach((texels, step) => {
    passes.dispatch(texels, buildPyramid, {
      reads: { visibility, pyramidLayout },
      writes: { pyramid },
      constants: { SOURCE_LEVEL: 2 * step },
    });
  });
  passes.dispatch(lateClusters, cullOccluded, {
    reads: { lateClusters, pyramid, pyramidLayout },
    writes: { candidates, visibleClusters },
  });
}

/** Lets a view see the clusters that another one's culling has left. */
export function adoptClusters(passes: Passes, view: View): void {
  const { leaves } = passes.queues;
  const { leafSlots, objects, objectViews } = passes.scene;
  passes.dispatch(leaves, changeCamera, {
    reads: { view, leaves, leafSlots, objects },
    writes: { objectViews },
  });
}

/** Takes the visible clusters in batches, and gives `drawBatch` their vertices on screen. */
export function sweepClusters(
  passes: Passes,
  view: View,
  sweep: Sweep,
  clusters: 'all' | 'new',
  drawBatch: (screenVertices: GPUBuffer) => void,
): void {
  const { visibleClusters } = passes.queues;
  const { heap, objectViews } = passes.scene;
  const { memory, queues } = passes.resources;
  const screenVertices = memory.growing(
    'clusters of screen vertices',
    CLUSTER_VERTEX_BYTES,
    queues.batches.clustersEach,
  );
  passes.forEachBatch(sweep, clusters, () => {
    passes.dispatch(visibleClusters, transformVertices, {
      reads: { view, visibleClusters, heap, objectViews },
      writes: { screenVertices },
    });
    drawBatch(screenVertices);
  });
}

/** Sorts the batch's triangles that may cover a sample into queues, by their size. */
export function cullBatch(passes: Passes, view: View, screenVertices: GPUBuffer): void {
  const { visibleClusters, tinyTriangles, smallTriangles, otherTriangles } = passes.queues;
  passes.dispatch(visibleClusters, cullTriangles, {
    reads: { view, visibleClusters, heap: passes.scene.heap, screenVertices },
    writes: { tinyTriangles, smallTriangles, otherTriangles },
    constants: {
      TEST_OUTCODES: view.cullingTests.outcodes,
      TEST_SAMPLES: view.cullingTests.samples,
      TEST_CONES_LATE: view.drawsFeatures && view.cull !== 'none',
    },
  });
}
