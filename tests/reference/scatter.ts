// Random triangles, laid out on the screen.

import type { Random } from './random.ts';
import type { Pixel, Stage } from './stage.ts';
import type { Vector3 } from './vectors.ts';

interface Scattering {
  count: number;
  radiusPixels: [least: number, greatest: number];
  depths: [least: number, greatest: number];
  /** The largest factor between the depth of a triangle and that of one of its vertices. */
  tilt?: number;
}

/** Adds triangles of both windings all over the picture, as two objects. */
export function scatter(stage: Stage, { count, radiusPixels, depths, tilt = 1.2 }: Scattering): void {
  const { random } = stage;
  const triangle = (): Vector3[] => {
    const depth = random.magnitude(...depths);
    return cornersAround(random, stage.randomPixel(), random.magnitude(...radiusPixels), random.sign()).map(
      (pixel) => stage.unproject(pixel, depth * random.magnitude(1 / tilt, tilt)),
    );
  };
  stage.addTriangles(count / 2, triangle);
  stage.addTriangles(count / 2, triangle);
}

/** An irregular triangle on a circle, with the centre well inside. `winding` is 1 or -1. */
export function cornersAround(random: Random, centre: Pixel, radius: number, winding: number): Pixel[] {
  const start = random.angle();
  return [0, 1, 2].map((corner) =>
    step(centre, start + (winding * corner * 2 * Math.PI) / 3 + random.between(-0.35, 0.35), radius),
  );
}

export function step([x, y]: Pixel, radians: number, distance: number): Pixel {
  return [x + distance * Math.cos(radians), y + distance * Math.sin(radians)];
}
