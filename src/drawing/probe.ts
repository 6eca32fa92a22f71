/** Of some segments: a box round their starts, and one round their ends. Each is least x, y and z, then greatest. */
export const BOUND_SIZE = 12;

/** More than any search reaches beyond its corners. */
const REACH_PIXELS = 0.03;

/** A convex region of screen space to search. */
export class Probe {
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  minZ = -Infinity;
  maxZ = Infinity;
  /** a, b, c, d of each. The inside is where a x + b y + c z + d >= 0. */
  readonly planes = new Float64Array(16);
  planeCount = 0;
  /** x and y of points whose hull holds the region, if any are known. */
  readonly corners = new Float64Array(6);
  cornerCount = 0;

  /** The segments lie in the hull of their two boxes, which stays tight round long ones that run side by side. */
  meets(bounds: Float64Array, bound: number): boolean {
    const start = BOUND_SIZE * bound;
    const end = start + 6;
    if (bounds[start] > this.maxX && bounds[end] > this.maxX) return false;
    if (bounds[start + 3] < this.minX && bounds[end + 3] < this.minX) return false;
    if (bounds[start + 1] > this.maxY && bounds[end + 1] > this.maxY) return false;
    if (bounds[start + 4] < this.minY && bounds[end + 4] < this.minY) return false;
    if (bounds[start + 2] > this.maxZ && bounds[end + 2] > this.maxZ) return false;
    if (bounds[start + 5] < this.minZ && bounds[end + 5] < this.minZ) return false;
    for (let at = 0; at < 4 * this.planeCount; at += 4)
      if (this.#isOutside(at, bounds, start) && this.#isOutside(at, bounds, end)) return false;
    return this.cornerCount === 0 || !this.#passesBeside(bounds, start, end);
  }

  #isOutside(at: number, boxes: Float64Array, box: number): boolean {
    const { planes } = this;
    const x = boxes[planes[at] > 0 ? box + 3 : box];
    const y = boxes[planes[at + 1] > 0 ? box + 4 : box + 1];
    const z = boxes[planes[at + 2] > 0 ? box + 5 : box + 2];
    return planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] < 0;
  }

  /** Whether all corners are on one side of the band from the one box to the other. */
  #passesBeside(boxes: Float64Array, start: number, end: number): boolean {
    const { corners } = this;
    const x = (boxes[start] + boxes[start + 3]) / 2;
    const y = (boxes[start + 1] + boxes[start + 4]) / 2;
    const acrossX = y - (boxes[end + 1] + boxes[end + 4]) / 2;
    const acrossY = (boxes[end] + boxes[end + 3]) / 2 - x;
    const width = Math.max(boxes[start + 3] - boxes[start], boxes[end + 3] - boxes[end]);
    const height = Math.max(boxes[start + 4] - boxes[start + 1], boxes[end + 4] - boxes[end + 1]);
    const reach =
      Math.abs(acrossX) * (width / 2 + REACH_PIXELS) + Math.abs(acrossY) * (height / 2 + REACH_PIXELS);
    let side = 0;
    for (let at = 0; at < 2 * this.cornerCount; at += 2) {
      const offset = acrossX * (corners[at] - x) + acrossY * (corners[at + 1] - y);
      side += offset > reach ? 1 : offset < -reach ? -1 : 0;
    }
    return Math.abs(side) === this.cornerCount;
  }
}
