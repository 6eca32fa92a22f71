// Every surface under each pixel centre, for tests of what is not simply the nearest.

import { identity, transformPoint } from './matrices.ts';
import { depthAt, forEachCentre, projectTriangles, valueAt } from './projected-triangles.ts';
import type { ReferenceScene } from './scene.ts';
import { EDGE_TOLERANCE_PIXELS, mayCover, mustCover } from './tolerance.ts';
import { add, cross, normalize, scale, subtract, type Vector3, vectorAt } from './vectors.ts';

export interface Fragment {
  object: number;
  triangle: number;
  depth: number;
  barycentrics: Vector3;
  /** In the world. */
  point: Vector3;
  /** Of the corners in the world, taken counter-clockwise. */
  normal: Vector3;
}

/** Nearest first. A pixel whose centre is too near an edge to be sure of has no list. */
export function fragmentsOf(scene: ReferenceScene): (Fragment[] | undefined)[] {
  const lists: (Fragment[] | undefined)[] = Array.from({ length: scene.width * scene.height }, () => []);
  for (const projected of projectTriangles(scene, EDGE_TOLERANCE_PIXELS)) {
    const { object, triangle } = projected;
    const { positions, indices, transform = identity() } = scene.objects[object];
    const [a, b, c] = vectorAt(indices, triangle).map((i) =>
      transformPoint(transform, vectorAt(positions, i)),
    );
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    forEachCentre(projected, scene.width, EDGE_TOLERANCE_PIXELS, (pixel, x, y) => {
      if (!mayCover(projected, x, y)) return;
      if (!mustCover(projected, x, y)) lists[pixel] = undefined;
      const [u, v, w] = [0, 1, 2].map(
        (i) => valueAt(projected.bounds[i], x, y) / valueAt(projected.edgeSum, x, y),
      );
      const point = add(scale(a, u), add(scale(b, v), scale(c, w)));
      lists[pixel]?.push({
        object,
        triangle,
        depth: depthAt(projected, x, y),
        barycentrics: [u, v, w],
        point,
        normal,
      });
    });
  }
  return lists.map((list) => list?.sort((a, b) => a.depth - b.depth));
}

export function distanceFrom([a, b, c, d]: readonly number[], [x, y, z]: Vector3): number {
  return (a * x + b * y + c * z + d) / Math.hypot(a, b, c);
}
