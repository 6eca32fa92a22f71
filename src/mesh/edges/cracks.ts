// A CAD program meshes each face of a solid by itself, and leaves slits and T-junctions where two meet. Their
// sides have one triangle each, but the surface does not end there.

import { emptyBounds, includePoint } from '../../viewing/bounds.ts';
import { buildKdTree, type KdTree } from '../kd-tree.ts';
import { DisjointSets } from './disjoint-sets.ts';
import { nextSide, type Topology, triangleOfSide } from './topology.ts';

/** For most of its length a crack is no wider than this share of the mesh's size. */
const USUAL_WIDTH = 1e-3;
/** Along this share it may be wider, or have stubs: short edges that face none. */
const UNUSUAL_SHARE = 0.25;
/** Shares of the mesh's size. */
const MAX_WIDTH = 4e-3;
const MAX_STUB_LENGTH = 0.01;
/** Two ways of cutting one arc into chords are no further apart than this share of the longer chord. */
const WIDTH_OF_EDGE = 0.08;
/** Nor is a crack wider than this share of its own outline, or a small piece of a huge mesh would lose its borders. */
const WIDTH_OF_LOOP = 0.05;
/** Across a crack two edges run against each other, with a cosine below this. */
const FACING_COSINE = -0.8;
/** A search among more boxes than this is in a heap of loose triangles, not on a solid. */
const MAX_VISITS = 2000;
/** Across a strip that tapers to nothing, the gap from the middle of a side is half of its triangle's height. */
const RIBBON_OVERLAP = 0.45;
const LEAF_EDGES = 4;

/** For each edge of a crack, the side across from it. A stub has its own. */
export type Cracks = Map<number, number>;

/** The sides that are alone on their edges, directed by their triangles' windings, in a tree of boxes. */
class LooseSides {
  readonly sides: number[];
  readonly lengths: Float64Array;
  readonly size: number;
  /** Two vertices for each. */
  readonly ends: Uint32Array;
  readonly #topology: Topology;
  readonly #normals: Float32Array;
  readonly #tree: KdTree;
  /** The least x, y, z of each node, then the greatest. */
  readonly #boxes: Float32Array;

  constructor(topology: Topology, sides: number[], windings: Int8Array, normals: Float32Array) {
    const { positions, indices } = topology;
    this.sides = sides;
    this.#topology = topology;
    this.#normals = normals;
    this.size = sizeOf(positions);
    this.ends = new Uint32Array(2 * sides.length).map((_, i) => {
      const side = sides[i >> 1];
      return indices[(i & 1) === Number(windings[triangleOfSide(side)] > 0) ? nextSide(side) : side];
    });
    this.lengths = new Float64Array(sides.length).map((_, i) =>
      Math.hypot(this.#run(i, 0), this.#run(i, 1), this.#run(i, 2)),
    );
    const middles = new Float32Array(3 * sides.length).map((_, at) =>
      this.#middle(Math.floor(at / 3), at % 3),
    );
    this.#tree = buildKdTree(middles, LEAF_EDGES);
    this.#boxes = new Float32Array(6 * this.#tree.sizes.length);
    for (let node = this.#tree.sizes.length - 1; node >= 0; node--) this.#fitNode(node);
  }

  /** The nearest that faces the middle of this one across a crack no wider than this. */
  across(own: number, maxWidth: number): number | undefined {
    const { order, sizes, links } = this.#tree;
    const middle = [0, 1, 2].map((axis) => this.#middle(own, axis));
    let reach = maxWidth;
    let nearest: number | undefined;
    const stack = [0];
    for (let visits = 0; stack.length > 0 && visits < MAX_VISITS; visits++) {
      const node = stack.pop() as number;
      if (
        middle.some(
          (x, axis) =>
            x < this.#boxes[6 * node + axis] - reach || x > this.#boxes[6 * node + 3 + axis] + reach,
        )
      )
        continue;
      if (sizes[node] === 0) stack.push(links[node], node + 1);
      for (let place = links[node]; place < links[node] + sizes[node]; place++) {
        const width = this.#widthTo(own, middle, order[place]);
        if (width < reach) [reach, nearest] = [width, order[place]];
      }
    }
    return nearest;
  }

  #start(i: number, axis: number): number {
    return this.#topology.positions[3 * this.ends[2 * i] + axis];
  }

  #run(i: number, axis: number): number {
    return this.#topology.positions[3 * this.ends[2 * i + 1] + axis] - this.#start(i, axis);
  }

  #middle(i: number, axis: number): number {
    return this.#start(i, axis) + this.#run(i, axis) / 2;
  }

  /** Infinite if the two are not the sides of a crack. */
  #widthTo(own: number, middle: number[], other: number): number {
    const { lengths, sides } = this;
    if (triangleOfSide(sides[own]) === triangleOfSide(sides[other])) return Infinity;
    let agreement = 0;
    let ahead = 0;
    for (let axis = 0; axis < 3; axis++) {
      agreement += this.#run(own, axis) * this.#run(other, axis);
      ahead += (middle[axis] - this.#start(other, axis)) * this.#run(other, axis);
    }
    if (agreement > FACING_COSINE * lengths[own] * lengths[other]) return Infinity;
    const t = Math.max(0, Math.min(1, ahead / lengths[other] ** 2));
    const gap = middle.map((x, axis) => this.#start(other, axis) + t * this.#run(other, axis) - x);
    const width = Math.hypot(...gap);
    const isNarrow = width <= WIDTH_OF_EDGE * Math.max(lengths[own], lengths[other]);
    return isNarrow && !this.#spansRibbon(own, middle, gap) ? width : Infinity;
  }

  /** Whether the gap leads over the side's own triangle: then there is a narrow strip of surface, and no slit. */
  #spansRibbon(own: number, middle: number[], gap: number[]): boolean {
    const { positions, indices } = this.#topology;
    const normal = 3 * triangleOfSide(this.sides[own]);
    const apex = 3 * indices[nextSide(nextSide(this.sides[own]))];
    let overlap = 0;
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const inwards =
        this.#normals[normal + u] * this.#run(own, v) - this.#normals[normal + v] * this.#run(own, u);
      overlap += inwards * gap[axis];
      height += inwards * (positions[apex + axis] - middle[axis]);
    }
    return overlap > RIBBON_OVERLAP * height;
  }

  #fitNode(node: number): void {
    const { order, sizes, links } = this.#tree;
    const boxes = this.#boxes;
    for (let axis = 0; axis < 3; axis++) {
      const values =
        sizes[node] > 0
          ? []
          : [node + 1, links[node]].flatMap((child) => [
              boxes[6 * child + axis],
              boxes[6 * child + 3 + axis],
            ]);
      for (let place = links[node]; place < links[node] + sizes[node]; place++) {
        values.push(
          this.#start(order[place], axis),
          this.#start(order[place], axis) + this.#run(order[place], axis),
        );
      }
      boxes[6 * node + axis] = Math.min(...values);
      boxes[6 * node + 3 + axis] = Math.max(...values);
    }
  }
}

function sizeOf(positions: Float32Array): number {
  const box = emptyBounds();
  for (let vertex = 0; vertex < positions.length / 3; vertex++) includePoint(box, positions, vertex);
  return Math.max(...box.max.map((greatest, axis) => greatest - box.min[axis]));
}

/** The loose sides, in sets that hang together by their ends. */
function loopsOf({ ends }: LooseSides, vertexCount: number): Iterable<number[]> {
  const sets = new DisjointSets(vertexCount);
  for (let at = 0; at < ends.length; at += 2) sets.join(ends[at], ends[at + 1]);
  const loops = new Map<number, number[]>();
  for (let i = 0; i < ends.length / 2; i++) {
    const leader = sets.leaderOf(ends[2 * i]);
    if (!loops.get(leader)?.push(i)) loops.set(leader, [i]);
  }
  return loops.values();
}

/** What faces each side of a loop, or nothing if the loop is a true border. */
function partnersOf(loose: LooseSides, loop: number[]): number[] {
  const outline = loop.reduce((sum, i) => sum + loose.lengths[i], 0);
  const [usual, widest] = [USUAL_WIDTH, MAX_WIDTH].map((share) =>
    Math.min(share * loose.size, WIDTH_OF_LOOP * outline),
  );
  let allowance = UNUSUAL_SHARE * outline;
  const partners: number[] = [];
  for (const i of loop) {
    const near = loose.across(i, usual);
    if (near === undefined) allowance -= loose.lengths[i];
    if (allowance < 0) return [];
    const other = near ?? loose.across(i, widest);
    if (other === undefined && loose.lengths[i] > MAX_STUB_LENGTH * loose.size) return [];
    partners.push(other ?? i);
  }
  return partners;
}

export function cracksOf(topology: Topology, windings: Int8Array, normals: Float32Array): Cracks {
  const { edgeCount, sideStarts, sides, sideEdges, positions } = topology;
  const cracks: Cracks = new Map();
  const alone: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    if (sideStarts[edge + 1] === sideStarts[edge] + 1) alone.push(sides[sideStarts[edge]]);
  }
  if (alone.length === 0) return cracks;

  const loose = new LooseSides(topology, alone, windings, normals);
  const faced = [...loopsOf(loose, positions.length / 3)]
    .map((loop) => ({ loop, partners: partnersOf(loose, loop) }))
    .filter(({ partners }) => partners.length > 0);
  const facedSides = new Set(faced.flatMap(({ loop }) => loop));
  for (const { loop, partners } of faced) {
    // A crack is one from both of its sides. Loose triangles that happen to lie along others are not.
    if (!partners.some((other, k) => other !== loop[k] && facedSides.has(other))) continue;
    for (const [k, other] of partners.entries()) cracks.set(sideEdges[alone[loop[k]]], alone[other]);
  }
  return cracks;
}
