// Scenes small enough to work out on paper.

import { identity, orthographic } from './matrices.ts';
import type { Cull, GeneratedScene } from './scene.ts';
import { separateTriangles } from './shapes.ts';
import type { Vector3 } from './vectors.ts';

/**
 * A square parallel view of depths 1 to 9, in which a corner is written [pixel x, pixel y, depth]. Each
 * list of corners is an object.
 */
export function flatScene(objects: Vector3[][], cull: Cull = 'none', side = 8): GeneratedScene {
  return {
    width: side,
    height: side,
    camera: {
      view: identity(),
      projection: orthographic({ left: 0, right: side, bottom: -side, top: 0, near: 1, far: 9 }),
    },
    cull,
    objects: objects.map((corners) => separateTriangles(corners.map(([x, y, depth]) => [x, -y, -depth]))),
  };
}

/** A front face over all of an 8x8 flat scene, whose depth is `depth + slope * x`. */
export function wall(depth: number, slope = 0): Vector3[] {
  return [
    [-1, -1, depth - slope],
    [-1, 31, depth - slope],
    [31, -1, depth + 31 * slope],
  ];
}

/** A front face over the part of an 8x8 flat scene that is left of `x`. */
export function wallLeftOf(x: number, depth: number): Vector3[] {
  return [
    [x, -16, depth],
    [x - 32, 4, depth],
    [x, 24, depth],
  ];
}

/** Two front faces at one depth. The first has the top right corner. */
export function rectangle(
  left: number,
  top: number,
  right: number,
  bottom: number,
  depth: number,
): Vector3[] {
  // biome-ignore format: a triangle a line
  return [
    [left, top, depth], [right, bottom, depth], [right, top, depth],
    [left, top, depth], [left, bottom, depth], [right, bottom, depth],
  ];
}
