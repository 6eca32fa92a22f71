import { buildKdTree, type KdTree } from '../geometry/kd-tree.ts';
import { lengthPixelsOf, RESOLUTION_PIXELS, type Segments } from './segments.ts';

const LEAF_SEGMENTS = 6;
/** A box is its least x and y, its greatest x and y, and its greatest z. */
const BOX_SIZE = 5;
const WHOLE = [0, 1];

/** The part of screen space to search: inside a rectangle and some lines, and no nearer than `minZ`. */
export class Probe {
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  minZ = -Infinity;
  /** a, b, c of each line. The inside is where a x + b y + c >= 0. */
  readonly lines = new Float64Array(9);
  lineCount = 0;

  meets(boxes: Float64Array, box: number): boolean {
    const at = BOX_SIZE * box;
    if (boxes[at] > this.maxX || boxes[at + 2] < this.minX) return false;
    if (boxes[at + 1] > this.maxY || boxes[at + 3] < this.minY || boxes[at + 4] < this.minZ) return false;
    const { lines } = this;
    for (let i = 0; i < 3 * this.lineCount; i += 3) {
      const x = boxes[lines[i] > 0 ? at + 2 : at];
      const y = boxes[lines[i + 1] > 0 ? at + 3 : at + 1];
      if (lines[i] * x + lines[i + 1] * y + lines[i + 2] < 0) return false;
    }
    return true;
  }
}

function emptyBox(boxes: Float64Array, box: number): void {
  const at = BOX_SIZE * box;
  boxes.fill(Infinity, at, at + 2).fill(-Infinity, at + 2, at + BOX_SIZE);
}

function includeBox(boxes: Float64Array, box: number, others: Float64Array, other: number): void {
  for (let i = 0; i < BOX_SIZE; i++) {
    const known = boxes[BOX_SIZE * box + i];
    const value = others[BOX_SIZE * other + i];
    if (i < 2 ? value < known : value > known) boxes[BOX_SIZE * box + i] = value;
  }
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
  readonly #tree: KdTree;
  readonly #nodeBoxes: Float64Array;
  readonly #parents: Int32Array;
  readonly #remaining: Uint32Array;
  /** In the tree's order. */
  readonly #segmentBoxes: Float64Array;
  readonly #places: Uint32Array;
  readonly #leaves: Uint32Array;
  readonly #stack: Uint32Array;

  constructor(segments: Segments) {
    const { ends, pens } = segments;
    const middles = new Float32Array(3 * pens.length);
    for (let s = 0; s < pens.length; s++) {
      for (let i = 0; i < 2; i++) middles[3 * s + i] = (ends[6 * s + i] + ends[6 * s + 3 + i]) / 2;
    }
    this.#segments = segments;
    this.#tree = buildKdTree(middles, LEAF_SEGMENTS);
    const nodeCount = this.#tree.sizes.length;
    this.found = new Uint32Array(pens.length);
    this.#stretches = new Array(pens.length).fill(undefined);
    this.#nodeBoxes = new Float64Array(BOX_SIZE * nodeCount);
    this.#parents = new Int32Array(nodeCount).fill(-1);
    this.#remaining = new Uint32Array(nodeCount);
    this.#segmentBoxes = new Float64Array(BOX_SIZE * pens.length);
    this.#places = new Uint32Array(pens.length);
    this.#leaves = new Uint32Array(pens.length);
    this.#stack = new Uint32Array(nodeCount);
    for (let node = nodeCount - 1; node >= 0; node--) this.#fitNode(node);
  }

  /** The least node that has all that a search could find, or -1 if there is nothing. */
  narrow(probe: Probe): number {
    const { sizes, links } = this.#tree;
    if (sizes.length === 0) return -1;
    let node = 0;
    while (sizes[node] === 0) {
      const [isInFirst, isInSecond] = [this.#mayHold(probe, node + 1), this.#mayHold(probe, links[node])];
      if (isInFirst === isInSecond) return isInFirst ? node : -1;
      node = isInFirst ? node + 1 : links[node];
    }
    return node;
  }

  /** Lists in `found` the segments under a node whose boxes meet the probe, and returns their number. */
  search(probe: Probe, top = 0): number {
    const { order, sizes, links } = this.#tree;
    const stack = this.#stack;
    let count = 0;
    stack[0] = top;
    for (let height = Math.min(1, sizes.length); height > 0; ) {
      const node = stack[--height];
      if (!this.#mayHold(probe, node)) continue;
      if (sizes[node] === 0) {
        stack[height++] = links[node];
        stack[height++] = node + 1;
      }
      for (let place = links[node]; place < links[node] + sizes[node]; place++) {
        if (probe.meets(this.#segmentBoxes, place)) this.found[count++] = order[place];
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
    emptyBox(this.#segmentBoxes, place);
    for (let node = this.#leaves[segment]; node >= 0; node = this.#parents[node]) this.#remaining[node]--;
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

  #mayHold(probe: Probe, node: number): boolean {
    return this.#remaining[node] > 0 && probe.meets(this.#nodeBoxes, node);
  }

  #fitNode(node: number): void {
    const { order, sizes, links } = this.#tree;
    const { ends } = this.#segments;
    const boxes = this.#segmentBoxes;
    emptyBox(this.#nodeBoxes, node);
    this.#remaining[node] = sizes[node];
    for (const child of sizes[node] === 0 ? [node + 1, links[node]] : []) {
      includeBox(this.#nodeBoxes, node, this.#nodeBoxes, child);
      this.#remaining[node] += this.#remaining[child];
      this.#parents[child] = node;
    }
    for (let place = links[node]; place < links[node] + sizes[node]; place++) {
      const at = 6 * order[place];
      for (let i = 0; i < 2; i++) boxes[BOX_SIZE * place + i] = Math.min(ends[at + i], ends[at + 3 + i]);
      for (let i = 0; i < 3; i++) boxes[BOX_SIZE * place + 2 + i] = Math.max(ends[at + i], ends[at + 3 + i]);
      includeBox(this.#nodeBoxes, node, boxes, place);
      this.#places[order[place]] = place;
      this.#leaves[order[place]] = node;
    }
  }
}
