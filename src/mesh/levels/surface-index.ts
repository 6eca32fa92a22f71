import { pickCorners } from '../arrays.ts';
import { buildKdTree, triangleCentres } from '../kd-tree.ts';
import { Probe, tryTriangle } from './triangle-distance.ts';

const LEAF_TRIANGLES = 6;

/** Twice the greatest of the two and 0, without a branch. At most one of them is positive. */
function twiceGap(below: number, above: number): number {
  return below + Math.abs(below) + above + Math.abs(above);
}

/**
 * Finds the nearest of a set of triangles, through a tree of boxes. A search starts where the last one
 * ended, so a run of points that lie close together is cheap.
 */
export class SurfaceIndex {
  readonly #positions: Float32Array;
  /** The triangles in the order of the leaves, and their numbers. */
  readonly #indices: Uint32Array;
  readonly #order: Uint32Array;
  readonly #sizes: Uint32Array;
  readonly #links: Uint32Array;
  readonly #parents: Uint32Array;
  /** The least x, y, z of each node, then the greatest. */
  readonly #boxes: Float32Array;

  readonly #probe = new Probe();
  #enoughSquared = Infinity;
  #bestPlace = 0;
  #bestLeaf = 0;

  /** There must be at least one triangle. */
  constructor(positions: Float32Array, indices: Uint32Array, leafTriangles = LEAF_TRIANGLES) {
    const { order, sizes, links } = buildKdTree(triangleCentres(positions, indices), leafTriangles);
    this.#positions = positions;
    this.#indices = pickCorners(indices, order);
    this.#order = order;
    this.#sizes = sizes;
    this.#links = links;
    this.#parents = new Uint32Array(links.length);
    this.#boxes = new Float32Array(6 * links.length);
    for (let node = links.length - 1; node >= 0; node--) {
      if (sizes[node] > 0) this.#fitLeaf(node);
      else this.#fitInnerNode(node);
    }
  }

  /** The triangle that the last search found. */
  get nearestTriangle(): number {
    return this.#order[this.#bestPlace];
  }

  /** The distance to the nearest triangle, or to the first one found that is nearer than `enough`. */
  distanceTo(x: number, y: number, z: number, enough: number): number {
    this.#probe.x = x;
    this.#probe.y = y;
    this.#probe.z = z;
    this.#enoughSquared = enough * enough;
    // Most searches succeed within `enough`, and are much shorter for looking no farther.
    if (!(enough > 0 && this.#searchWithin(enough * enough))) this.#searchWithin(Infinity);
    return Math.sqrt(this.#probe.bestSquared);
  }

  /** Climbs from the last leaf until a box holds the point, searches that, and then what lies beside it. */
  #searchWithin(limitSquared: number): boolean {
    this.#probe.bestSquared = limitSquared;
    this.#tryPlace(this.#bestPlace, this.#bestLeaf);
    if (this.#isDone()) return true;

    let node = this.#bestLeaf;
    while (node > 0 && this.#squaredToBox(node) > this.#enoughSquared) node = this.#parents[node];
    this.#search(node);
    while (node > 0 && !this.#isDone()) {
      const parent = this.#parents[node];
      const sibling = node === parent + 1 ? this.#links[parent] : parent + 1;
      if (this.#squaredToBox(sibling) < this.#probe.bestSquared) this.#search(sibling);
      node = parent;
    }
    return this.#isDone();
  }

  #isDone(): boolean {
    return this.#probe.bestSquared < this.#enoughSquared;
  }

  #search(node: number): void {
    const link = this.#links[node];
    const end = link + this.#sizes[node];
    if (end > link) {
      for (let place = link; place < end && !this.#isDone(); place++) {
        this.#tryPlace(place, node);
      }
      return;
    }
    const toFirst = this.#squaredToBox(node + 1);
    const toSecond = this.#squaredToBox(link);
    const isFirstNearer = toFirst <= toSecond;
    if ((isFirstNearer ? toFirst : toSecond) >= this.#probe.bestSquared) return;
    this.#search(isFirstNearer ? node + 1 : link);
    if (this.#isDone()) return;
    if ((isFirstNearer ? toSecond : toFirst) < this.#probe.bestSquared)
      this.#search(isFirstNearer ? link : node + 1);
  }

  #tryPlace(place: number, leaf: number): void {
    const indices = this.#indices;
    const at = 3 * place;
    if (!tryTriangle(this.#probe, this.#positions, 3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2]))
      return;
    this.#bestPlace = place;
    this.#bestLeaf = leaf;
  }

  #squaredToBox(node: number): number {
    const boxes = this.#boxes;
    const probe = this.#probe;
    const at = 6 * node;
    const x = twiceGap(boxes[at] - probe.x, probe.x - boxes[at + 3]);
    const y = twiceGap(boxes[at + 1] - probe.y, probe.y - boxes[at + 4]);
    const z = twiceGap(boxes[at + 2] - probe.z, probe.z - boxes[at + 5]);
    return (x * x + y * y + z * z) / 4;
  }

  #fitLeaf(node: number): void {
    const start = 3 * this.#links[node];
    const end = start + 3 * this.#sizes[node];
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let corner = start; corner < end; corner++) {
        const value = this.#positions[3 * this.#indices[corner] + axis];
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      this.#boxes[6 * node + axis] = least;
      this.#boxes[6 * node + 3 + axis] = greatest;
    }
  }

  #fitInnerNode(node: number): void {
    const boxes = this.#boxes;
    const first = node + 1;
    const second = this.#links[node];
    this.#parents[first] = node;
    this.#parents[second] = node;
    for (let i = 0; i < 3; i++) {
      boxes[6 * node + i] = Math.min(boxes[6 * first + i], boxes[6 * second + i]);
      boxes[6 * node + 3 + i] = Math.max(boxes[6 * first + 3 + i], boxes[6 * second + 3 + i]);
    }
  }
}
