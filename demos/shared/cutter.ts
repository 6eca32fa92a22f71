import type { Bounds } from 'zmin';
import { type Camera, project, rayThroughPixel, type Vector2, type Vector3 } from 'zmin/viewing';
import { type Line, linesThrough, type Overlay } from './overlay.ts';
import { createKnob, moveKnob } from './svg.ts';

const KEY_STEP_MILLIMETRES = 5;

/** A plane across one axis that removes the positive side, with a knob on one corner of its outline. */
export class Cutter {
  readonly #axis: number;
  readonly #overlay: Overlay;
  readonly #knob: SVGCircleElement;
  #offset = 0;
  #shown: { camera: Camera; bounds: Bounds; grip: Vector3 } | undefined;

  constructor(axis: number, overlay: Overlay, onChange: () => void) {
    this.#axis = axis;
    this.#overlay = overlay;
    const moveTo = (offset: number): void => {
      if (!this.#shown || !Number.isFinite(offset)) return;
      const { min, max } = this.#shown.bounds;
      this.#offset = Math.min(Math.max(offset, min[axis]), max[axis]);
      onChange();
    };
    this.#knob = createKnob(
      `Move the ${'xyz'[axis]} plane`,
      { class: `knob ${'xyz'[axis]}`, r: 8 },
      {
        onDrag: (place) => moveTo(this.#offsetUnder(place)),
        onStep: ([right, up]) => moveTo(this.#offset + KEY_STEP_MILLIMETRES * (right + up)),
      },
    );
    overlay.root.append(this.#knob);
  }

  get plane(): number[] {
    return [0, 0, 0, this.#offset].with(this.#axis, -1);
  }

  hide(): void {
    moveKnob(this.#knob, undefined);
  }

  /** Places the knob, and returns the plane's outline across the bounds. */
  show(camera: Camera, bounds: Bounds): Line[] {
    const [u, v] = [1, 2].map((step) => (this.#axis + step) % 3);
    const { min, max } = bounds;
    const corners = [
      [max, min],
      [max, max],
      [min, max],
      [min, min],
      [max, min],
    ].map(
      ([alongU, alongV]) =>
        [0, 0, 0].with(this.#axis, this.#offset).with(u, alongU[u]).with(v, alongV[v]) as Vector3,
    );
    this.#shown = { camera, bounds, grip: corners[0] };
    moveKnob(this.#knob, project(corners[0], camera, this.#overlay.size));
    return linesThrough(corners);
  }

  /** Where the pointer's line of sight passes nearest to the line that the knob slides along. */
  #offsetUnder(place: Vector2): number {
    if (!this.#shown) return NaN;
    const { camera, grip } = this.#shown;
    const { origin, direction } = rayThroughPixel(place, camera, this.#overlay.size);
    const across = [0, 1, 2].filter((axis) => axis !== this.#axis);
    const sum = (term: (axis: number) => number): number => term(across[0]) + term(across[1]);
    const distance =
      sum((axis) => (grip[axis] - origin[axis]) * direction[axis]) / sum((axis) => direction[axis] ** 2);
    return origin[this.#axis] + distance * direction[this.#axis];
  }
}
