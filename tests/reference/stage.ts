// Lets a scene be laid out as the camera sees it, in pixels and depths, whatever the projection.

import { invertRigid, multiply, rotation, rowOf, transformPoint, translation } from './matrices.ts';
import { Random } from './random.ts';
import type { Cull, GeneratedScene, Shape } from './scene.ts';
import { separateTriangles } from './shapes.ts';
import { cross, scale, type Vector3 } from './vectors.ts';

export interface Size {
  width: number;
  height: number;
}

export type Pixel = readonly [x: number, y: number];

const CULL_MODES: Cull[] = ['none', 'back', 'front'];

export class Stage {
  readonly random: Random;
  readonly size: Size;
  /** From view space to the world, and rigid. It starts at random; set it before adding anything. */
  pose: Float64Array;
  readonly #projection: Float64Array;
  readonly #cull: Cull;
  readonly #objects: GeneratedScene['objects'] = [];

  /** Successive seeds, from 0, cull none, back and front in turn. */
  constructor(seed: number, size: Size, projection: (random: Random) => Float64Array) {
    this.random = new Random(seed);
    this.size = size;
    this.pose = multiply(
      translation(this.random.point(2)),
      rotation(this.random.point(1), this.random.angle()),
    );
    this.#projection = projection(this.random);
    this.#cull = CULL_MODES[(seed >>> 0) % CULL_MODES.length];
  }

  randomPixel(): Pixel {
    return [this.random.between(0, this.size.width), this.random.between(0, this.size.height)];
  }

  /** The view-space point at `depth` that appears at `pixel`. */
  unproject([x, y]: Pixel, depth: number): Vector3 {
    // Each of clip.x = ndcX clip.w and clip.y = ndcY clip.w is a line in the plane z = -depth.
    const w = rowOf(this.#projection, 3);
    const [column, row] = [(2 * x) / this.size.width - 1, 1 - (2 * y) / this.size.height].map(
      (ndc, axis): Vector3 => {
        const [a, b, c, d] = rowOf(this.#projection, axis).map((entry, i) => entry - ndc * w[i]);
        return [a, b, d - c * depth];
      },
    );
    const crossing = cross(column, row);
    const [viewX, viewY] = scale(crossing, 1 / crossing[2]);
    return [viewX, viewY, -depth];
  }

  /** Adds an object of `count` pieces, each the view-space corners of one or more triangles. */
  addTriangles(count: number, piece: (index: number) => Vector3[]): void {
    const corners = Array.from({ length: count }, (_, index) => piece(index)).flat();
    this.#objects.push(separateTriangles(corners.map((corner) => transformPoint(this.pose, corner))));
  }

  addInstance(shape: Shape, modelToView: Float64Array): void {
    this.#objects.push({ ...shape, transform: multiply(this.pose, modelToView) });
  }

  toScene(): GeneratedScene {
    const camera = { view: invertRigid(this.pose), projection: this.#projection };
    return { ...this.size, camera, cull: this.#cull, objects: this.#objects };
  }
}
