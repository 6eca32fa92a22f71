import type { Polygon } from '../mesh/sections/chord.ts';

import { sendPolygon, twiceAreaOf } from './occluders.ts';
import type { Polyline } from './polylines.ts';

const STEPS_PER_PIXEL = 100;
const STEPS_IN_ROW = 2 ** 26;

function keyOf(points: ArrayLike<number>, at: number): number {
  const steps = (pixels: number): number => Math.max(0, Math.round(pixels * STEPS_PER_PIXEL));
  return steps(points[at]) + STEPS_IN_ROW * steps(points[at + 1]);
}

/** The union of polygons on the page, as loops to fill by the nonzero rule. Sides that two share cancel. */
export class Area {
  readonly #successors = new Map<number, number[]>();

  add(convexPolygon: Polygon): void {
    sendPolygon(convexPolygon, (points, a, b, c) => {
      const corners = (twiceAreaOf(points, a, b, c) > 0 ? [a, b, c] : [c, b, a]).map((at) =>
        keyOf(points, at),
      );
      for (let i = 0; i < 3; i++) this.#addSide(corners[i], corners[(i + 1) % 3]);
    });
  }

  /** Empties the area. */
  takeLoops(): Polyline[] {
    const loops: Polyline[] = [];
    for (const [first, successors] of this.#successors) {
      while (successors.length > 0) {
        const loop: Polyline = [];
        for (let key: number | undefined = first; key !== undefined; key = this.#successors.get(key)?.pop()) {
          loop.push((key % STEPS_IN_ROW) / STEPS_PER_PIXEL, Math.floor(key / STEPS_IN_ROW) / STEPS_PER_PIXEL);
        }
        loops.push(loop);
      }
    }
    return loops;
  }

  #addSide(from: number, to: number): void {
    if (from === to) return;
    const back = this.#successors.get(to) ?? [];
    const twin = back.indexOf(from);
    if (twin < 0) this.#successors.set(from, [...(this.#successors.get(from) ?? []), to]);
    else if (back.length > 1) back.splice(twin, 1);
    else this.#successors.delete(to);
  }
}
