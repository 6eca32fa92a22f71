// Which surface a view sees at each sample: cull, clip and raster, with no shading.

import shader from '../../shaders/common/visibility.wgsl';
import type { Call } from '../gpu/shader.ts';
import { adoptClusters, cullBatch, cullLateClusters, cullScene, pyramidOf, sweepClusters } from './cull.ts';
import { drawLinesAndPoints } from './overlay/lines-and-points.ts';
import type { Passes, Sweep } from './passes.ts';
import { rasterTriangles, type VisibilityBuffer } from './raster.ts';
import type { View } from './view.ts';

export interface VisibilityOptions {
  /** Leaves the ids out, which saves their passes. */
  depthOnly?: boolean;
  tests?: Call[];
  /** Default: the opaque ones. */
  sweep?: Sweep;
  /** An earlier drawing, whose clusters are taken as they are. */
  culledBy?: VisibilityBuffer;
}

/** Draws the view's opaque surfaces. What it finds in view stays in the queues, for the stages that follow. */
export function drawVisibility(
  passes: Passes,
  view: View,
  options: VisibilityOptions = {},
): VisibilityBuffer {
  const { depthOnly, tests = [], culledBy, sweep = 'opaque' } = options;
  const buffer = view.memory.storage('visibility', view.pixels * shader.structs.Sample.size);
  const visibility = { buffer, view, tests, isClipped: view.hasClipPlanes, hasIds: !depthOnly };
  const pyramid = culledBy ? undefined : pyramidOf(view);
  passes.recorder.fillWithOnes(buffer);
  if (culledBy) {
    adoptClusters(passes, view);
  } else {
    passes.beginLayer();
    cullScene(passes, view, pyramid);
  }
  drawClusters(passes, visibility, sweep);
  if (pyramid) {
    cullLateClusters(passes, buffer, pyramid);
    drawClusters(passes, visibility, sweep, 'new');
  }
  return visibility;
}

/** Adds visible clusters to what the buffer holds. */
export function drawClusters(
  passes: Passes,
  visibility: VisibilityBuffer,
  sweep: Sweep,
  clusters: 'all' | 'new' = 'all',
): void {
  const { view } = visibility;
  sweepClusters(passes, view, sweep, clusters, (screenVertices) => {
    if (view.cull !== 'both') {
      cullBatch(passes, view, screenVertices);
      rasterTriangles(passes, visibility, screenVertices);
    }
    if (view.totals.objectsWithLinesOrPoints > 0) drawLinesAndPoints(passes, visibility, screenVertices);
  });
}
