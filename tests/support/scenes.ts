// Scenes and cameras that several GPU tests use.

import {
  identity,
  lookAt,
  multiply,
  perspective,
  rotation,
  scaling,
  translation,
} from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { icosphere, planeGrid, torus } from '../reference/shapes.ts';
import type { Size } from '../reference/stage.ts';
import type { Vector3 } from '../reference/vectors.ts';
import type { TestObject, TestScene } from './draw.ts';

export const STYLES = ['shaded', 'shaded-wire', 'wire', 'hidden-line'] as const;
export const CULL_MODES = ['none', 'back', 'front'] as const;

interface Shot extends Partial<Size> {
  eye?: Vector3;
  target?: Vector3;
  fovYDegrees?: number;
  near?: number;
  far?: number;
}

/** A perspective view, by default from the origin down -z, that culls nothing. */
export function photograph(objects: readonly TestObject[], shot: Shot = {}): TestScene {
  const { width = 96, height = 64, eye, target = [0, 0, 0], fovYDegrees = 60, near = 0.1, far = 100 } = shot;
  const view = eye ? lookAt(eye, target, [0, 1, 0]) : identity();
  const projection = perspective({ fovYDegrees, aspect: width / height, near, far });
  return { width, height, camera: { view, projection }, cull: 'none', objects };
}

/** Lays a shape of the plane z = 0 level, facing up, at a height of `y`. */
export function asFloor(y: number): Float64Array {
  return multiply(translation([0, y, 0]), rotation([1, 0, 0], -Math.PI / 2));
}

/**
 * Work for every queue, spread over many clusters: dense and coarse shapes, some mirrored and some out
 * of view, above strips of floor that run from behind the eye into the distance.
 */
export function busyScene(size: Size = { width: 272, height: 80 }): TestScene {
  const random = new Random(7);
  const sphere = icosphere({ subdivisions: 3, bumpiness: 0.02 });
  const shapes = [{ ...sphere, normals: sphere.positions }, torus({ segments: 8, tubeSegments: 4 })];
  const aspect = size.width / size.height;
  const things = Array.from({ length: 14 }, (_, i) => ({
    ...shapes[i % 2],
    color: [random.between(0.2, 1), random.between(0.2, 1), random.between(0.2, 1)],
    transform: multiply(
      translation([(i - 6.5) * 0.7 * aspect, random.between(-1, 2), random.between(-6, -4)]),
      rotation(random.point(1), random.angle()),
      scaling([i % 3 === 0 ? -1.5 : 1.5, 1, 1.2]),
    ),
  }));
  const strip = planeGrid({ width: 0.3 * aspect, height: 40, columns: 1, rows: 1 });
  const floor = Array.from({ length: 12 }, (_, i) => ({
    ...strip,
    transform: multiply(translation([(i - 5.5) * 0.4 * aspect, 0, 0]), asFloor(-1.5)),
  }));
  return photograph([...things, ...floor], size);
}
