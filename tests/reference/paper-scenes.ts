// Scenes small enough to work out on paper.

import { identity, orthographic } from './matrices.ts';
import type { Cull, GeneratedScene } from './scene.ts';
import { separateTriangles } from './shapes.ts';
import type { Vector3 } from './vectors.ts';

/**
 * An 8x8 parallel view of depths 1 to 9, in which a corner is written [pixel x, pixel y, depth]. Each
 * list of corners is an object.
 */
export function flatScene(objects: Vector3[][], cull: Cull = 'none'): GeneratedScene {
  return {
    width: 8,
    height: 8,
    camera: {
      view: identity(),
      projection: orthographic({ left: 0, right: 8, bottom: -8, top: 0, near: 1, far: 9 }),
    },
    cull,
    objects: objects.map((corners) => separateTriangles(corners.map(([x, y, depth]) => [x, -y, -depth]))),
  };
}

/** A front face over all of a flat scene, whose depth is `depth + slope * x`. */
export function wall(depth: number, slope = 0): Vector3[] {
  return [
    [-1, -1, depth - slope],
    [-1, 31, depth - slope],
    [31, -1, depth + 31 * slope],
  ];
}

/** A front face over the part of a flat scene that is left of `x`. */
export function wallLeftOf(x: number, depth: number): Vector3[] {
  return [
    [x, -16, depth],
    [x - 32, 4, depth],
    [x, 24, depth],
  ];
}
