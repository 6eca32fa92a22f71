import { numbersBelow } from '../mesh/arrays.ts';
import { BOUND_SIZE, type Probe } from './probe.ts';

const LEAF_SEGMENTS = 6;
/** The coordinates that a node may be split by: x and y of each end, and z. */
const SPLIT_FIELDS = [0, 1, 6, 7, 2];

/** Makes a bound the least round a run of others. Returns whether that changed it. */
function fitBound(
  bounds: Float64Array,
  bound: number,
  others: Float64Array,
  first: number,
  last: number,
  step: number,
): boolean {
  let hasChanged = false;
  for (let i = 0; i < BOUND_SIZE; i++) {
    const isLeast = i % 6 < 3;
    let extreme = others[BOUND_SIZE * first + i];
    for (let other = first + step; other <= last; other += step) {
      const value = others[BOUND_SIZE * other + i];
      if (isLeast ? value < extreme : value > extreme) extreme = value;
    }
    hasChanged ||= extreme !== bounds[BOUND_SIZE * bound + i];
    bounds[BOUND_SIZE * bound + i] = extreme;
  }
  return hasChanged;
}

/** Of a stretch of a segment. It starts at the end that is less along its longer axis, so that parallel ones agree. */
function writeBound(
  bounds: Float64Array,
  bound: number,
  ends: Float64Array,
  segment: number,
  from: number,
  to: number,
): void {
  const at = 6 * segment;
  const [x, y] = [ends[at + 3] - ends[at], ends[at + 4] - ends[at + 1]];
  const isForward = (Math.abs(x) > Math.abs(y) ? x : y) > 0;
  for (let i = 0, start = BOUND_SIZE * bound; i < 3; i++, start++) {
    const run = ends[at + 3 + i] - ends[at + i];
    bounds[start] = bounds[start + 3] = ends[at + i] + run * (isForward ? from : to);
    bounds[start + 6] = bounds[start + 9] = ends[at + i] + run * (isForward ? to : from);
  }
}

/** Finds segments by where they run. It is split by both ends, so that those of a node have like directions too. */
export class SegmentTree {
  /** What `search` found. */
  readonly found: Uint32Array;
  readonly #ends: Float64Array;
  readonly #segmentBounds: Float64Array;
  readonly #nodeBounds: Float64Array;
  /** The nodes are in preorder, as in `KdTree`. */
  readonly #order: Uint32Array;
  readonly #sizes: Uint8Array;
  readonly #links: Uint32Array;
  readonly #parents: Int32Array;
  readonly #places: Uint32Array;
  readonly #leaves: Uint32Array;
  readonly #stack: Uint32Array;
  #nodeCount = 0;

  /** `ends` has x, y and z of both ends of each. The tree is split as if a unit of z were `pixelsPerZ` pixels. */
  constructor(ends: Float64Array, pixelsPerZ: number) {
    const count = ends.length / 6;
    const bounds = new Float64Array(BOUND_SIZE * count);
    for (let segment = 0; segment < count; segment++) writeBound(bounds, segment, ends, segment, 0, 1);
    this.#ends = ends;
    this.found = new Uint32Array(count);
    this.#order = numbersBelow(count);
    this.#sizes = new Uint8Array(2 * count);
    this.#links = new Uint32Array(2 * count);
    this.#parents = new Int32Array(2 * count);
    this.#places = new Uint32Array(count);
    this.#leaves = new Uint32Array(count);
    if (count > 0) this.#split(bounds, pixelsPerZ);

    this.#segmentBounds = new Float64Array(bounds.length);
    this.#order.forEach((segment, place) => {
      this.#places[segment] = place;
      for (let i = 0; i < BOUND_SIZE; i++)
        this.#segmentBounds[BOUND_SIZE * place + i] = bounds[BOUND_SIZE * segment + i];
    });
    this.#stack = new Uint32Array(this.#nodeCount);
    this.#nodeBounds = new Float64Array(BOUND_SIZE * this.#nodeCount);
    for (let node = this.#nodeCount - 1; node >= 0; node--) this.#fitNode(node);
  }

  /** The least node that has all that a search could find, or -1 if there is nothing. */
  narrow(probe: Probe): number {
    const [sizes, links, bounds] = [this.#sizes, this.#links, this.#nodeBounds];
    if (this.#nodeCount === 0) return -1;
    let node = 0;
    while (sizes[node] === 0) {
      const [isInFirst, isInSecond] = [probe.meets(bounds, node + 1), probe.meets(bounds, links[node])];
      if (isInFirst === isInSecond) return isInFirst ? node : -1;
      node = isInFirst ? node + 1 : links[node];
    }
    return node;
  }

  /** Lists in `found` the segments under a node that may meet the probe, and returns their number. */
  search(probe: Probe, top = 0): number {
    const sizes = this.#sizes;
    const links = this.#links;
    const stack = this.#stack;
    let count = 0;
    stack[0] = top;
    for (let height = Math.min(1, this.#nodeCount); height > 0; ) {
      const node = stack[--height];
      if (!probe.meets(this.#nodeBounds, node)) continue;
      if (sizes[node] === 0) {
        stack[height++] = links[node];
        stack[height++] = node + 1;
      }
      for (let place = links[node]; place < links[node] + sizes[node]; place++) {
        if (probe.meets(this.#segmentBounds, place)) this.found[count++] = this.#order[place];
      }
    }
    return count;
  }

  /** From now on, searches find only this stretch of the segment: none, unless `from` is less than `to`. */
  shrink(segment: number, from: number, to: number): void {
    const [bounds, place] = [this.#segmentBounds, this.#places[segment]];
    if (bounds[BOUND_SIZE * place] === Infinity) return;
    if (from < to) writeBound(bounds, place, this.#ends, segment, from, to);
    else
      for (let i = 0; i < BOUND_SIZE; i++) bounds[BOUND_SIZE * place + i] = i % 6 < 3 ? Infinity : -Infinity;
    let node = this.#leaves[segment];
    while (node >= 0 && this.#fitNode(node)) node = this.#parents[node];
  }

  /** Halves each node across its widest coordinate. */
  #split(bounds: Float64Array, pixelsPerZ: number): void {
    const order = this.#order;
    const waiting = [{ start: 0, end: order.length, parent: -1 }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { start, end, parent } = next;
      const node = this.#nodeCount++;
      this.#parents[node] = parent;
      if (parent >= 0) this.#links[parent] = node;
      if (end - start <= LEAF_SEGMENTS) {
        [this.#links[node], this.#sizes[node]] = [start, end - start];
        for (let place = start; place < end; place++) this.#leaves[order[place]] = node;
        continue;
      }
      let [field, middle, widest] = [0, 0, -1];
      for (const each of SPLIT_FIELDS) {
        const weight = each === 2 ? pixelsPerZ : 1;
        let least = Infinity;
        let greatest = -Infinity;
        for (let place = start; place < end && weight > 0; place++) {
          const value = bounds[BOUND_SIZE * order[place] + each];
          if (value < least) least = value;
          if (value > greatest) greatest = value;
        }
        if (weight * (greatest - least) > widest)
          [field, middle, widest] = [each, (least + greatest) / 2, weight * (greatest - least)];
      }
      let split = start;
      for (let place = start; place < end; place++) {
        const segment = order[place];
        if (!(bounds[BOUND_SIZE * segment + field] < middle)) continue;
        order[place] = order[split];
        order[split++] = segment;
      }
      if (split === start || split === end) split = (start + end) >>> 1;
      waiting.push({ start: split, end, parent: node }, { start, end: split, parent: node });
    }
  }

  #fitNode(node: number): boolean {
    const [size, link] = [this.#sizes[node], this.#links[node]];
    return size > 0
      ? fitBound(this.#nodeBounds, node, this.#segmentBounds, link, link + size - 1, 1)
      : fitBound(this.#nodeBounds, node, this.#nodeBounds, node + 1, link, link - node - 1);
  }
}
