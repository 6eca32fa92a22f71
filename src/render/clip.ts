// The clip stage: cuts what crosses the near plane, the far plane or the guard band, in homogeneous coordinates.

import { clipEdges } from '../../shaders/clip/clip-edges.wgsl';
import { clipTriangles } from '../../shaders/clip/clip-triangles.wgsl';
import type { Passes } from './passes.ts';
import type { View } from './view.ts';

/** From `crossingTriangles` to `largeTriangles`. */
export function clipCrossingTriangles(passes: Passes, view: View, screenVertices: GPUBuffer): void {
  const { visibleClusters, crossingTriangles, largeTriangles } = passes.queues;
  const { heap, objects } = passes.scene;
  passes.dispatch(crossingTriangles, clipTriangles, {
    reads: { view, crossingTriangles, visibleClusters, heap, objects, screenVertices },
    writes: { largeTriangles },
    constants: { HAS_SLOPE_BIAS: view.slopeScale !== 0 },
  });
}

/** From `longEdges` to `linePieces`. With `HIDES_LINES`, the edges of culled triangles are left out. */
export function clipLongEdges(passes: Passes, view: View, HIDES_LINES: boolean): void {
  const { visibleClusters, longEdges, linePieces } = passes.queues;
  const { heap, objects } = passes.scene;
  passes.dispatch(longEdges, clipEdges, {
    reads: { view, longEdges, visibleClusters, heap, objects },
    writes: { linePieces },
    constants: { HIDES_LINES },
  });
}
