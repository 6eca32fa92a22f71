// Codes a page's triangles and their points by growing a region, after Gumhold and Straßer's cut-border machine
// (1998). Each triangle enters across an open side of an earlier one, its gate, so only its third point is news.
// Any set of triangles can be coded; a surface takes about three bits each, and its points.

import { cornersByVertex } from '../../mesh/normals.ts';
import { Damage } from './format.ts';
import { bitLength, type Coder, codeSymbol, contexts, Integers } from './range-coder.ts';

export const NONE = -1;

/** Bounds the work at the hub of a fan. A side that is not found stays open, which only costs bits. */
const MAX_SEARCH = 32;

/** Side 3t + k runs from corner k of triangle t to the next. */
export function next(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function previous(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

/** The open sides of the triangles so far. */
class Border {
  /** For each side, the one that runs against it, or `NONE` while it is open. */
  readonly twins: Int32Array;
  readonly #corners: Uint32Array;
  /** For each point a list of the sides that leave it, and one of those that reach it, latest first. */
  readonly #heads: Int32Array;
  readonly #links: Int32Array;
  #sideCount = 0;
  #nextGate = 0;

  /** `corners` has the points of each triangle by the time that it is added. */
  constructor(corners: Uint32Array) {
    this.#corners = corners;
    this.twins = new Int32Array(corners.length).fill(NONE);
    this.#heads = new Int32Array(2 * corners.length).fill(NONE);
    this.#links = new Int32Array(2 * corners.length);
  }

  /** Each open side is offered once, oldest first. */
  takeGate(): number {
    while (this.#nextGate < this.#sideCount)
      if (this.twins[this.#nextGate++] === NONE) return this.#nextGate - 1;
    return NONE;
  }

  /** The point that the border comes from before it reaches this one. */
  before(point: number): number {
    const side = this.#search(point, 1, NONE);
    return side === NONE ? NONE : this.#corners[side];
  }

  after(point: number): number {
    const side = this.#search(point, 0, NONE);
    return side === NONE ? NONE : this.#corners[next(side)];
  }

  addTriangle(): void {
    const [corners, first] = [this.#corners, this.#sideCount];
    this.#sideCount += 3;
    for (let side = first; side < first + 3; side++) {
      const twin = this.#search(corners[next(side)], 0, corners[side]);
      if (twin !== NONE) {
        this.twins[side] = twin;
        this.twins[twin] = side;
        continue;
      }
      for (let end = 0; end < 2; end++) {
        const head = 2 * corners[end ? next(side) : side] + end;
        this.#links[2 * side + end] = this.#heads[head];
        this.#heads[head] = side;
      }
    }
  }

  /** The latest open side with this point at the given end, and that leads to `target` if there is one. */
  #search(point: number, end: number, target: number): number {
    let side = this.#heads[2 * point + end];
    for (let steps = 0; side !== NONE && steps < MAX_SEARCH; steps++, side = this.#links[2 * side + end]) {
      if (this.twins[side] === NONE && (target === NONE || this.#corners[next(side)] === target)) return side;
    }
    return NONE;
  }
}

/**
 * The order in which the codec meets the triangles. For each it gives the corner of `indices` that comes first.
 * Lines and points, which repeat a corner, meet nothing and so keep their order.
 */
export function growthOrder(indices: Uint32Array, pointCount: number): Uint32Array {
  const { starts, corners: fans } = cornersByVertex(indices, pointCount);
  const order = new Uint32Array(indices.length / 3);
  const isTaken = new Uint8Array(order.length);
  const corners = new Uint32Array(indices.length);
  const border = new Border(corners);

  function across(gate: number): number {
    const [from, to] = [corners[next(gate)], corners[gate]];
    const isFromLess = starts[from + 1] - starts[from] <= starts[to + 1] - starts[to];
    const hub = isFromLess ? from : to;
    for (let i = starts[hub]; i < starts[hub + 1]; i++) {
      const side = isFromLess ? fans[i] : previous(fans[i]);
      if (indices[side] === from && indices[next(side)] === to && !isTaken[(side / 3) >>> 0]) return side;
    }
    return NONE;
  }

  for (let t = 0, seed = 0; t < order.length; t++) {
    let side = NONE;
    for (let gate = border.takeGate(); gate !== NONE; gate = border.takeGate()) {
      side = across(gate);
      if (side !== NONE) break;
    }
    while (isTaken[seed]) seed++;
    order[t] = side = side === NONE ? 3 * seed : side;
    isTaken[(side / 3) >>> 0] = 1;
    corners.set([indices[side], indices[next(side)], indices[previous(side)]], 3 * t);
    border.addTriangle();
  }
  return order;
}

/** Triangles in the order of their growth. The decoder starts with zeros in every array. */
export interface Growth {
  /** Three points a triangle, numbered in order of first use. */
  corners: Uint32Array;
  /** Three whole numbers a point, and room for a point at every corner. */
  points: Int32Array;
  /** For each triangle, the group that it is in: a cluster, or after those one of the two rims. */
  groups: Uint32Array;
  /** Which corner of the source's triangle comes first here. */
  turns: Uint8Array;
  innerEdges: Uint8Array;
}

// What the third point of a triangle is.
const NEW = 0;
const BEFORE = 1;
const AFTER = 2;
const EARLIER = 3;

/** A point that has this many triangles is likely to be closed by the next. */
const FULL_FAN = 5;

class GrowthCodec {
  readonly border: Border;
  readonly #coder: Coder;
  readonly #growth: Growth;
  readonly #clusterCount: number;
  #pointCount = 0;
  readonly #fanSizes: Uint8Array;
  /** For each point, the group of its latest triangle. */
  readonly #latestGroups: Uint32Array;
  readonly #models = {
    gate: contexts(2),
    third: contexts(3 * 2 * (FULL_FAN + 1) ** 2),
    seedCorner: contexts(3),
    group: contexts(2 * 3 * 2),
    turn: contexts(2 * 4 * 4),
    innerEdges: contexts(8 * 8),
  };
  readonly #integers: Record<'distance' | 'group' | 'seed' | 'along' | 'height', Integers>;

  constructor(coder: Coder, growth: Growth, clusterCount: number) {
    this.#coder = coder;
    this.#growth = growth;
    this.#clusterCount = clusterCount;
    this.border = new Border(growth.corners);
    this.#fanSizes = new Uint8Array(growth.corners.length);
    this.#latestGroups = new Uint32Array(growth.corners.length);
    const [distance, group, seed, along, height] = [0, 1, 2, 3, 4].map(() => new Integers(coder));
    this.#integers = { distance, group, seed, along, height };
  }

  codeTriangle(t: number): void {
    const { corners, groups } = this.#growth;
    const gate = this.#codeGate(t);
    const third = gate === NONE ? this.#codeSeed(t) : this.#codeThird(t, gate);
    this.#codeGroup(t, gate, third);
    if (groups[t] < this.#clusterCount) this.#codeTurnAndEdges(t, gate, third);

    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      this.#fanSizes[corners[corner]] = Math.min(this.#fanSizes[corners[corner]] + 1, FULL_FAN);
      this.#latestGroups[corners[corner]] = groups[t];
    }
    this.border.addTriangle();
  }

  #isOfRim(side: number): number {
    return Number(this.#growth.groups[(side / 3) >>> 0] >= this.#clusterCount);
  }

  #codeGate(t: number): number {
    const { corners } = this.#growth;
    for (let gate = this.border.takeGate(); gate !== NONE; gate = this.border.takeGate()) {
      const enters = corners[3 * t] === corners[next(gate)] && corners[3 * t + 1] === corners[gate];
      if (this.#coder.bit(this.#models.gate, this.#isOfRim(gate), enters)) return gate;
    }
    return NONE;
  }

  #codeEarlier(point: number): number {
    const latest = this.#pointCount - 1;
    return latest - this.#integers.distance.below(this.#pointCount, latest - point, 'a point');
  }

  /** A triangle that touches no open side. */
  #codeSeed(t: number): number {
    const { corners, points } = this.#growth;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      if (this.#coder.bit(this.#models.seedCorner, corner % 3, corners[corner] < this.#pointCount)) {
        corners[corner] = this.#codeEarlier(corners[corner]);
        continue;
      }
      corners[corner] = this.#pointCount++;
      for (let at = 3 * corners[corner]; at < 3 * this.#pointCount; at++)
        points[at] = this.#integers.seed.near(at < 3 ? 0 : points[at - 3], points[at]);
    }
    return EARLIER;
  }

  #codeThird(t: number, gate: number): number {
    const { corners } = this.#growth;
    const [a, b, given] = [corners[next(gate)], corners[gate], corners[3 * t + 2]];
    const [before, after] = [this.border.before(b), this.border.after(a)];
    const fans = this.#fanSizes[a] * (FULL_FAN + 1) + this.#fanSizes[b];
    const third = codeSymbol(
      this.#coder,
      this.#models.third,
      3 * (2 * fans + Number(before === after)),
      4,
      given === this.#pointCount ? NEW : given === before ? BEFORE : given === after ? AFTER : EARLIER,
    );

    let point = third === BEFORE ? before : after;
    if (third === EARLIER) point = this.#codeEarlier(given);
    if (third === NEW) point = this.#codeNewPoint(a, b, corners[previous(gate)]);
    if (point === NONE) throw new Damage('a triangle has no third point');
    corners[3 * t] = a;
    corners[3 * t + 1] = b;
    corners[3 * t + 2] = point;
    return third;
  }

  /**
   * Two coordinates are predicted by most of a parallelogram, as by Touma and Gotsman (1998). The third, along
   * which the gate's triangle faces most, is then predicted by that triangle's plane.
   */
  #codeNewPoint(a: number, b: number, behind: number): number {
    const { points: p } = this.#growth;
    const [atA, atB, atBehind, at] = [3 * a, 3 * b, 3 * behind, 3 * this.#pointCount];
    const [ux, uy, uz] = [p[atB] - p[atA], p[atB + 1] - p[atA + 1], p[atB + 2] - p[atA + 2]];
    const [vx, vy, vz] = [p[atBehind] - p[atA], p[atBehind + 1] - p[atA + 1], p[atBehind + 2] - p[atA + 2]];
    const normal = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const [x, y, z] = [Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2])];
    const height = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    const size = Math.abs(ux) + Math.abs(uy) + Math.abs(uz) + Math.abs(vx) + Math.abs(vy) + Math.abs(vz);
    const hint = bitLength(Math.min(size, 2 ** 32 - 1));

    let rise = 0;
    for (let step = 1; step < 3; step++) {
      const axis = (height + step) % 3;
      const prediction = Math.floor((7 * (p[atA + axis] + p[atB + axis]) - 6 * p[atBehind + axis] + 4) / 8);
      p[at + axis] = this.#integers.along.near(prediction | 0, p[at + axis], hint);
      rise -= normal[axis] * (p[at + axis] - p[atA + axis]);
    }
    const prediction = p[atA + height] + (normal[height] === 0 ? 0 : Math.round(rise / normal[height]));
    p[at + height] = this.#integers.height.near(prediction | 0, p[at + height], hint);
    return this.#pointCount++;
  }

  /** Mostly that of the gate, or else that of the third point. */
  #codeGroup(t: number, gate: number, third: number): void {
    const { corners, groups } = this.#growth;
    const likeliest = gate === NONE ? groups[Math.max(t - 1, 0)] * Math.min(t, 1) : groups[(gate / 3) >>> 0];
    const second = third === NEW || gate === NONE ? likeliest : this.#latestGroups[corners[3 * t + 2]];
    const situation = third === NEW ? 0 : second === likeliest ? 1 : 2;
    const context = 2 * (2 * situation + Number(likeliest >= this.#clusterCount));
    const given = groups[t] === likeliest ? 0 : groups[t] === second ? 1 : 2;
    const choice = codeSymbol(this.#coder, this.#models.group, context, 3, given);
    groups[t] =
      choice < 2
        ? [likeliest, second][choice]
        : this.#integers.group.below(this.#clusterCount + 2, groups[t], 'a cluster');
  }

  #codeTurnAndEdges(t: number, gate: number, third: number): void {
    const { turns, innerEdges } = this.#growth;
    const gateSide = gate === NONE || this.#isOfRim(gate) ? 3 : (gate + turns[(gate / 3) >>> 0]) % 3;
    turns[t] = codeSymbol(this.#coder, this.#models.turn, 2 * (4 * gateSide + third), 3, turns[t]);
    const isGateInner = gateSide < 3 ? (innerEdges[(gate / 3) >>> 0] >> gateSide) & 1 : 0;
    const context = 8 * (2 * turns[t] + isGateInner);
    innerEdges[t] = codeSymbol(this.#coder, this.#models.innerEdges, context, 8, innerEdges[t]);
  }
}

/** Returns the twin of each side. */
export function codeGrowth(coder: Coder, growth: Growth, clusterCount: number): Int32Array {
  const codec = new GrowthCodec(coder, growth, clusterCount);
  for (let t = 0; t < growth.groups.length; t++) codec.codeTriangle(t);
  return codec.border.twins;
}
