// A mesh's own lines and points, which get depth and an id as triangles do.

import { cullLinesAndPoints } from '../../../shaders/overlay/cull-lines-and-points.wgsl';
import { rasterLinesAndPoints, rasterLongLines } from '../../../shaders/overlay/raster-lines-and-points.wgsl';
import { clipLongEdges } from '../clip.ts';
import type { Passes } from '../passes.ts';
import { drawByAtomics, type VisibilityBuffer } from '../raster.ts';

/** Those of the current batch. Long lines borrow the queues of edges, which have a sweep of their own. */
export function drawLinesAndPoints(
  passes: Passes,
  visibility: VisibilityBuffer,
  screenVertices: GPUBuffer,
): void {
  const { view } = visibility;
  const { visibleClusters, shortLines, longEdges, linePieces } = passes.queues;
  passes.dispatch(visibleClusters, cullLinesAndPoints, {
    reads: { visibleClusters, heap: passes.scene.heap, screenVertices },
    writes: { shortLines, longEdges },
  });
  clipLongEdges(passes, view, false);
  drawByAtomics(passes, visibility, (links) => {
    passes.dispatch(shortLines, rasterLinesAndPoints, {
      reads: { view, shortLines, visibleClusters, screenVertices },
      links,
    });
    passes.dispatch(linePieces, rasterLongLines, { reads: { view, linePieces }, links });
  });
}
