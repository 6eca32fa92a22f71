// Levels of detail for lines and points. Each level keeps some of them unchanged: of those whose ends share
// cells of a grid, the one nearest their middle. The grids nest, so errors do not add up from level to level.

import { concatenate, numbersBelow, pickPositions, pickRows, pickValues, Renumbering } from '../arrays.ts';
import {
  attributesOf,
  flagsOf,
  normalsOf,
  type PackedCluster,
  positionsOf,
  triangleCountOf,
  vertexCountOf,
} from '../cluster.ts';
import type { Sphere } from '../cluster-bounds.ts';
import { meshoptimizerSettled } from '../clusters.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { type Geometry, type Levels, packedClusterOf, ROOT_ERROR } from '../geometry.ts';
import { CLUSTER_HAS_NORMALS, MAX_CLUSTER_VERTICES } from '../layout.ts';
import { packLinesOrPoints } from '../lines-and-points.ts';
import type { Checkpoint } from '../slices.ts';
import { sortIntoBlocks } from '../sphere-tree.ts';
import { deviationFloor, groupBound } from './error-bound.ts';
import { type ClusterLinks, exactLevelCluster, NO_LEVELS, toLevels } from './level-cluster.ts';

const GROUP_CLUSTERS = 16;
/** A step of the grid that about halves a group is enough. */
const KEPT_SHARE = 0.6;
/** The first level takes the most memory, and is chosen only where few are in view. */
const FIRST_KEPT_SHARE = 0.3;
/** The finest grid has 2 to this power cells across the mesh. Each step doubles them along one axis. */
const GRID_BITS = 30;
const LAST_STEP = 3 * (GRID_BITS + 1);

/** A cluster of the coarsest level so far. */
export interface Member extends Pick<PackedCluster, 'descriptor' | 'words' | 'sourceTriangles'> {
  links: ClusterLinks;
  /** As in `Candidates`. An exact cluster has none, since its lines and points stand only for themselves. */
  boxes?: Float32Array;
}

/** The lines or the points of a group. */
interface Candidates {
  /** The coordinates of each: 3 for a point, and 6 for a line. */
  width: number;
  /** Lines are turned to run up their longest axis, so that two along each other have their ends in one order. */
  ends: Float32Array;
  /** For each, the least and then the greatest coordinates among all that it stands for. */
  boxes: Float32Array;
}

function turnUpwards(ends: Float32Array): void {
  for (let at = 0; at < ends.length; at += 6) {
    let run = 0;
    for (let i = at; i < at + 3; i++)
      if (Math.abs(ends[i + 3] - ends[i]) > Math.abs(run)) run = ends[i + 3] - ends[i];
    for (let i = at; run < 0 && i < at + 3; i++) [ends[i], ends[i + 3]] = [ends[i + 3], ends[i]];
  }
}

function candidatesOf(group: Member[], positions: Float32Array, width: number): Candidates {
  const ends = positions.slice();
  if (width === 6) turnUpwards(ends);
  const boxes = new Float32Array(2 * ends.length);
  let at = 0;
  for (const member of group) {
    const end = at + 3 * vertexCountOf(member.descriptor);
    if (member.boxes) boxes.set(member.boxes, 2 * at);
    for (; !member.boxes && at < end; at += width)
      for (let i = 0; i < width; i++) boxes[2 * at + i] = boxes[2 * at + width + i] = ends[at + i];
    at = end;
  }
  return { width, ends, boxes };
}

/** The nested grids over a mesh. */
class Grids {
  readonly #sphere: Sphere;
  /** Neighbours are about as dense, so each search starts where the last one ended. */
  #step = LAST_STEP;

  constructor(sphere: Sphere) {
    this.#sphere = sphere;
  }

  /** For each candidate, the first in its cells, on the finest grid that leaves no more than `most`. */
  leadersOf({ ends, width }: Candidates, most: number): Uint32Array {
    const radius = this.#sphere[3];
    const scale = 2 ** (GRID_BITS - 1) / radius;
    const finest = new Uint32Array(ends.length);
    for (let axis = 0; axis < 3; axis++) {
      const least = this.#sphere[axis] - radius;
      for (let i = axis; i < ends.length; i += 3) finest[i] = Math.max(0, (ends[i] - least) * scale);
    }
    const cells = new Uint32Array(ends.length);
    const leadersAt = (step: number): Uint32Array | undefined => {
      for (let axis = 0; axis < 3; axis++) {
        const shift = Math.floor((step + axis) / 3);
        for (let i = axis; i < cells.length; i += 3) cells[i] = finest[i] >>> shift;
      }
      const leaders = firstOccurrences(cells, width);
      let count = 0;
      for (let i = 0; i < leaders.length; i++) if (leaders[i] === i) count++;
      return count <= most ? leaders : undefined;
    };

    let best = leadersAt(this.#step);
    for (let finer = best; finer && this.#step > 0; ) {
      finer = leadersAt(this.#step - 1);
      if (finer) [best, this.#step] = [finer, this.#step - 1];
    }
    // The last step has a single cell.
    while (!best) best = leadersAt(++this.#step);
    return best;
  }
}

/** Keeps one candidate for each leader, and gives it the box round all of theirs. */
function keepOneEach(
  { ends, width, boxes }: Candidates,
  leaders: Uint32Array,
): { kept: Uint32Array; distance: number } {
  for (let i = 0; i < leaders.length; i++) {
    for (let from = 2 * width * i, to = 2 * width * leaders[i], k = 0; k < width; k++, from++, to++) {
      if (boxes[from] < boxes[to]) boxes[to] = boxes[from];
      if (boxes[from + width] > boxes[to + width]) boxes[to + width] = boxes[from + width];
    }
  }
  const nearest = new Uint32Array(leaders.length);
  const leastSquared = new Float64Array(leaders.length).fill(Infinity);
  for (let i = 0; i < leaders.length; i++) {
    const leader = leaders[i];
    // From the farther of its ends to the farthest corner of that end's box.
    let squared = 0;
    for (let end = 0; end < width; end += 3) {
      let sum = 0;
      for (let k = end; k < end + 3; k++) {
        const [value, at] = [ends[width * i + k], 2 * width * leader + k];
        sum += Math.max(value - boxes[at], boxes[at + width] - value) ** 2;
      }
      squared = Math.max(squared, sum);
    }
    if (squared >= leastSquared[leader]) continue;
    leastSquared[leader] = squared;
    nearest[leader] = i;
  }
  const kept: number[] = [];
  let greatest = 0;
  for (let i = 0; i < leaders.length; i++) {
    if (leaders[i] !== i) continue;
    boxes.copyWithin(2 * width * nearest[i], 2 * width * i, 2 * width * (i + 1));
    kept.push(nearest[i]);
    greatest = Math.max(greatest, leastSquared[i]);
  }
  return { kept: new Uint32Array(kept), distance: Math.sqrt(greatest) };
}

/** Full blocks of the members, each of which lies together. `places` has x, y and z at every `stride`. */
function blocksOf(
  members: Uint32Array,
  places: ArrayLike<number>,
  stride: number,
  size: number,
): Uint32Array[] {
  const spheres = new Float64Array(4 * members.length);
  for (let i = 0; i < members.length; i++)
    for (let axis = 0; axis < 3; axis++) spheres[4 * i + axis] = places[stride * members[i] + axis];
  const order = numbersBelow(members.length);
  sortIntoBlocks(order, spheres, size);
  return Array.from({ length: Math.ceil(order.length / size) }, (_, block) =>
    pickValues(members, order.subarray(block * size, (block + 1) * size)),
  );
}

export class Thinning {
  /** Of the members that it started with, and then of `coarse`. */
  readonly links: ClusterLinks[];
  readonly coarse: PackedCluster[] = [];
  /** The coarsest clusters of each kind, after the last whole round. */
  readonly kinds: Member[][];
  readonly #grids: Grids;
  readonly #renumbering = new Renumbering(MAX_CLUSTER_VERTICES);

  /** Await `meshoptimizerSettled` first. The sphere is that of the whole mesh, whose parts so share their grids. */
  constructor(members: Member[], sphere: Sphere) {
    this.links = members.map(({ links }) => links);
    this.kinds = byKind(members);
    this.#grids = new Grids(sphere);
  }

  /** Goes on until each kind has no more than this share of its clusters, or has one. */
  *thinTo(share: number): Generator<{ group: Member[]; replacement: Member[] }> {
    for (const [kind, { length }] of this.kinds.entries()) {
      while (this.kinds[kind].length > Math.max(1, share * length)) {
        const level = this.kinds[kind];
        const centres = level.flatMap(({ links }) => links.own.sphere);
        const coarser: Member[] = [];
        for (const block of blocksOf(numbersBelow(level.length), centres, 4, GROUP_CLUSTERS)) {
          const group = Array.from(block, (i) => level[i]);
          const replacement = this.#coarsen(group);
          coarser.push(...replacement);
          yield { group, replacement };
        }
        this.kinds[kind] = coarser;
      }
    }
  }

  /** The clusters that replace a group of one kind, or none where coordinates reach the end of f32's range. */
  #coarsen(group: Member[]): Member[] {
    const [{ descriptor }] = group;
    const corners = vertexCountOf(descriptor) / triangleCountOf(descriptor);
    const joined = (pick: (words: Uint32Array, descriptor: number) => Uint32Array): Uint32Array =>
      concatenate(
        Uint32Array,
        group.map((member) => pick(member.words, member.descriptor)),
      );
    const positions = concatenate(
      Float32Array,
      group.map((member) => positionsOf(member.words, member.descriptor)),
    );
    const candidates = candidatesOf(group, positions, 3 * corners);
    const count = positions.length / candidates.width;
    const depth = 1 + Math.max(...group.map(({ links }) => links.depth));
    const most = Math.ceil(count * (depth === 1 ? FIRST_KEPT_SHARE : KEPT_SHARE));
    const { kept, distance } = keepOneEach(candidates, this.#grids.leadersOf(candidates, most));

    const children = group.map(({ links }) => links.own);
    const own = groupBound(children, positions, Math.max(distance, deviationFloor(children)));
    if (!(own.error + own.sphere[3] < ROOT_ERROR)) return [];
    for (const { links } of group) links.parent = own;

    const [normals, attributes] = [joined(normalsOf), joined(attributesOf)];
    const numbers = concatenate(
      Uint32Array,
      group.map(({ sourceTriangles }) => sourceTriangles),
    );
    const boxWords = new Uint32Array(candidates.boxes.buffer);
    return blocksOf(kept, positions, candidates.width, MAX_CLUSTER_VERTICES / corners).map((chosen) => {
      const vertices = new Uint32Array(corners * chosen.length);
      for (let i = 0; i < vertices.length; i++)
        vertices[i] = corners * chosen[Math.floor(i / corners)] + (i % corners);
      const packed = packLinesOrPoints(
        {
          positions: pickPositions(positions, vertices),
          normals: descriptor & CLUSTER_HAS_NORMALS ? pickValues(normals, vertices) : undefined,
          attributes: attributes.length > 0 ? pickRows(attributes, corners * count, vertices) : undefined,
          sourceTriangles: pickValues(numbers, chosen),
        },
        this.#renumbering,
      );
      packed.descriptor |= flagsOf(descriptor);
      const links = { depth, own };
      this.links.push(links);
      this.coarse.push(packed);
      const boxes = new Float32Array(pickRows(boxWords, count, chosen).buffer);
      const { words, sourceTriangles } = packed;
      return { descriptor: packed.descriptor, words, sourceTriangles, links, boxes };
    });
  }
}

/** A cluster holds lines or points but not both, and of materials that are drawn in one way. */
function byKind(members: Member[]): Member[][] {
  const kinds = new Map<number, Member[]>();
  for (const member of members) {
    const { descriptor } = member;
    const kind = flagsOf(descriptor) + vertexCountOf(descriptor) / triangleCountOf(descriptor);
    if (!kinds.get(kind)?.push(member)) kinds.set(kind, [member]);
  }
  return [...kinds.values()];
}

/** Thins out each kind of a mesh's lines and points until one cluster is left. */
export async function buildLineAndPointLevels(
  { linesAndPoints: exact, sphere }: Geometry,
  checkpoint: Checkpoint,
): Promise<Levels> {
  if (exact.count < 2) return NO_LEVELS;
  await meshoptimizerSettled;
  const members = Array.from({ length: exact.count }, (_, c) => exactLevelCluster(packedClusterOf(exact, c)));
  const thinning = new Thinning(members, sphere);
  let removed = 0;
  for (const { group, replacement } of thinning.thinTo(0)) {
    await checkpoint('levels', removed / exact.count);
    removed += group.length - replacement.length;
  }
  return thinning.coarse.length > 0 ? toLevels(thinning.links, thinning.coarse) : NO_LEVELS;
}
