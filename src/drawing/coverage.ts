import { buildKdTree } from '../mesh/kd-tree.ts';
import { BOX_SIZE, type Probe } from './probe.ts';
import { lengthPixelsOf, RESOLUTION_PIXELS, type Segments } from './segments.ts';

const LEAF_SEGMENTS = 6;
const EMPTY_BOX = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
const WHOLE = [0, 1];

/** Makes a box the least round a run of others. Returns whether that changed it. */
function fitBox(
  boxes: Float64Array,
  box: number,
  others: Float64Array,
  first: number,
  last: number,
  step: number,
): boolean {
  let hasChanged = false;
  for (let i = 0; i < BOX_SIZE; i++) {
    let extreme = others[BOX_SIZE * first + i];
    for (let other = first + step; other <= last; other += step) {
      const value = others[BOX_SIZE * other + i];
      if (i < 3 ? value < extreme : value > extreme) extreme = value;
    }
    hasChanged ||= extreme !== boxes[BOX_SIZE * box + i];
    boxes[BOX_SIZE * box + i] = extreme;
  }
  return hasChanged;
}

/**
 * Which stretches of each segment have been covered, and a tree of boxes to find segments by. One that is
 * covered from end to end leaves the tree, so that what lies behind much costs little.
 */
export class Coverage {
  /** What `search` found. */
  readonly found: Uint32Array;
  readonly #segments: Segments;
  /** Ascending starts and ends, as shares of a segment's length. */
  readonly #stretches: (number[] | undefined)[];
  /** As in `KdTree`. */
  readonly #order: Uint32Array;
  readonly #sizes: Uint8Array;
  readonly #links: Uint32Array;
  readonly #nodeBoxes: Float64Array;
  readonly #parents: Int32Array;

  /** In the tree's order. */
  readonly #segmentBoxes: Float64Array;
  readonly #places: Uint32Array;
  readonly #leaves: Uint32Array;
  readonly #stack: Uint32Array;

  /** The tree is split as if a unit of z were this many pixels. */
  constructor(segments: Segments, pixelsPerZ: number) {
    const { ends, pens } = segments;
    const middles = new Float32Array(3 * pens.length);
    for (let s = 0; s < pens.length; s++) {
      for (let i = 0; i < 2; i++) middles[3 * s + i] = (ends[6 * s + i] + ends[6 * s + 3 + i]) / 2;
      middles[3 * s + 2] = pixelsPerZ * ends[6 * s + 2];
    }
    this.#segments = segments;
    const { order, sizes, links } = buildKdTree(middles, LEAF_SEGMENTS);
    const nodeCount = sizes.length;
    this.#order = order;
    this.#sizes = new Uint8Array(sizes);
    this.#links = new Uint32Array(links);
    this.found = new Uint32Array(pens.length);
    this.#stretches = new Array(pens.length).fill(undefined);
    this.#nodeBoxes = new Float64Array(BOX_SIZE * nodeCount);
    this.#parents = new Int32Array(nodeCount).fill(-1);

    this.#segmentBoxes = new Float64Array(BOX_SIZE * pens.length);
    this.#places = new Uint32Array(pens.length);
    this.#leaves = new Uint32Array(pens.length);
    this.#stack = new Uint32Array(nodeCount);
    for (let node = nodeCount - 1; node >= 0; node--) {
      this.#adoptChildren(node);
      this.#fitNode(node);
    }
  }

  /** The least node that has all that a search could find, or -1 if there is nothing. */
  narrow(probe: Probe): number {
    const [sizes, links, boxes] = [this.#sizes, this.#links, this.#nodeBoxes];
    if (sizes.length === 0) return -1;
    let node = 0;
    while (sizes[node] === 0) {
      const [isInFirst, isInSecond] = [probe.meets(boxes, node + 1), probe.meets(boxes, links[node])];
      if (isInFirst === isInSecond) return isInFirst ? node : -1;
      node = isInFirst ? node + 1 : links[node];
    }
    return node;
  }

  /** Lists in `found` the segments under a node whose boxes meet the probe, and returns their number. */
  search(probe: Probe, top = 0): number {
    const sizes = this.#sizes;
    const links = this.#links;
    const stack = this.#stack;
    let count = 0;
    stack[0] = top;
    for (let height = Math.min(1, sizes.length); height > 0; ) {
      const node = stack[--height];
      if (!probe.meets(this.#nodeBoxes, node)) continue;
      if (sizes[node] === 0) {
        stack[height++] = links[node];
        stack[height++] = node + 1;
      }
      for (let place = links[node]; place < links[node] + sizes[node]; place++) {
        if (probe.meets(this.#segmentBoxes, place)) this.found[count++] = this.#order[place];
      }
    }
    return count;
  }

  /** Stretches that all but meet are merged. */
  cover(segment: number, from: number, to: number): void {
    const slack = RESOLUTION_PIXELS / 4 / lengthPixelsOf(this.#segments, segment);
    const stretches = this.#stretches[segment] ?? [];
    let first = 0;
    while (first < stretches.length && stretches[first + 1] < from - slack) first += 2;
    let last = first;
    while (last < stretches.length && stretches[last] <= to + slack) last += 2;
    const start = last > first ? Math.min(from, stretches[first]) : from;
    const end = last > first ? Math.max(to, stretches[last - 1]) : to;
    if (last === first + 2) {
      stretches[first] = start;
      stretches[first + 1] = end;
    } else stretches.splice(first, last - first, start, end);
    this.#stretches[segment] = stretches;
    if (start <= slack && end >= 1 - slack && end - start > 0.5) {
      this.#stretches[segment] = WHOLE;
      this.retire(segment);
    }
  }

  /** No search will find the segment again. */
  retire(segment: number): void {
    const place = this.#places[segment];
    if (this.#segmentBoxes[BOX_SIZE * place] === Infinity) return;
    for (let i = 0; i < BOX_SIZE; i++) this.#segmentBoxes[BOX_SIZE * place + i] = EMPTY_BOX[i];
    let node = this.#leaves[segment];
    while (node >= 0 && this.#fitNode(node)) node = this.#parents[node];
  }

  /** Calls back with each stretch of a segment, from its start to its end. */
  forEachStretch(segment: number, visit: (from: number, to: number, isCovered: boolean) => void): void {
    const stretches = this.#stretches[segment] ?? [];
    for (let i = 0; i <= stretches.length; i++) {
      const from = i === 0 ? 0 : stretches[i - 1];
      const to = i === stretches.length ? 1 : stretches[i];
      if (to > from) visit(from, to, i % 2 === 1);
    }
  }

  #fitNode(node: number): boolean {
    const [size, link] = [this.#sizes[node], this.#links[node]];
    return size > 0
      ? fitBox(this.#nodeBoxes, node, this.#segmentBoxes, link, link + size - 1, 1)
      : fitBox(this.#nodeBoxes, node, this.#nodeBoxes, node + 1, link, link - node - 1);
  }

  #adoptChildren(node: number): void {
    const [size, link] = [this.#sizes[node], this.#links[node]];
    const { ends } = this.#segments;
    const boxes = this.#segmentBoxes;
    if (size === 0) this.#parents[node + 1] = this.#parents[link] = node;
    for (let place = link; place < link + size; place++) {
      const segment = this.#order[place];
      const at = 6 * segment;
      for (let i = 0; i < 3; i++) boxes[BOX_SIZE * place + i] = Math.min(ends[at + i], ends[at + 3 + i]);
      for (let i = 0; i < 3; i++) boxes[BOX_SIZE * place + 3 + i] = Math.max(ends[at + i], ends[at + 3 + i]);
      this.#places[segment] = place;
      this.#leaves[segment] = node;
    }
  }
}
