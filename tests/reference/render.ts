// The reference renderer: exact to f64, with no snapping and no clipping.

import { depthAt, forEachCentre, projectTriangles, valueAt } from './projected-triangles.ts';
import type { ReferenceScene } from './scene.ts';

/** What each pixel centre sees, by rows from the top left. */
export interface ReferenceImage {
  /** Pairs of object and triangle; -1 where empty. */
  ids: Int32Array;
  /** Distance along the view axis; Infinity where empty. */
  depth: Float64Array;
  /** The perspective-correct weights of the triangle's three vertices; 0 where empty. */
  barycentrics: Float64Array;
}

/** In pixels: keeps the rounding of a bounding box from losing a centre that lies on an edge. */
const BOX_MARGIN = 1e-6;

/**
 * Finds the nearest surface at every pixel centre. At equal depth the earlier object wins, and in it
 * the earlier triangle. There is no fill rule: a triangle includes all of its edges.
 */
export function renderReference(scene: ReferenceScene): ReferenceImage {
  const pixelCount = scene.width * scene.height;
  const ids = new Int32Array(2 * pixelCount).fill(-1);
  const depth = new Float64Array(pixelCount).fill(Infinity);
  const barycentrics = new Float64Array(3 * pixelCount);

  for (const projected of projectTriangles(scene, BOX_MARGIN)) {
    if (!projected.drawn) continue;
    forEachCentre(projected, scene.width, 0, (pixel, x, y) => {
      const hitDepth = depthAt(projected, x, y);
      if (!(hitDepth < depth[pixel])) return;
      depth[pixel] = hitDepth;
      ids[2 * pixel] = projected.object;
      ids[2 * pixel + 1] = projected.triangle;
      const edgeSum = valueAt(projected.edgeSum, x, y);
      for (let corner = 0; corner < 3; corner++) {
        barycentrics[3 * pixel + corner] = valueAt(projected.bounds[corner], x, y) / edgeSum;
      }
    });
  }
  return { ids, depth, barycentrics };
}
