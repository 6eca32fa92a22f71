// Cuts a mesh of any size into leaves that each fit a thread, in three passes over it. A leaf also gets its halo:
// the triangles of other leaves that touch it. They give its border the right normals, and hold it in place.

import type { ReadMesh } from '../io/model-contents.ts';
import { ATTRIBUTE_NAMES, type AttributeName } from '../io/vertices.ts';
import type { Material } from '../mesh/material.ts';
import { type Bounds, emptyBounds, includePoint } from '../viewing/bounds.ts';
import { forEachPrimitive, type Primitive, type RowLayout, RowWriter, rowWordsOf, TRIANGLE } from './rows.ts';
import type { Extent, Scratch } from './scratch.ts';
import type { SourceMesh } from './source-mesh.ts';

/** Enough to balance thousands of leaves. */
const MAX_SAMPLES = 2 ** 19;
/** For the rows of all leaves that wait to be written. */
const BUFFER_BYTES = 2 ** 28;
const MAX_BUFFER_BYTES_EACH = 2 ** 20;
const FILTER_BITS = 26;

/** Is awaited after each batch, with the number of primitives so far. */
export type Breather = (doneCount: number) => void | Promise<void>;

export interface Survey {
  /** Of triangles, lines and points. */
  counts: number[];
  /** Of those that have finite corners. */
  finiteCount: number;
  bounds: Bounds;
  attributes: AttributeName[];
  materials: readonly Material[];
  variants: NonNullable<ReadMesh['variants']>;
  tree: Cell;
}

function mix(value: number): number {
  const stirred = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return Math.imul(stirred ^ (stirred >>> 13), 0xc2b2ae35) ^ (stirred >>> 16);
}

async function forEachIn(
  mesh: SourceMesh,
  breathe: Breather,
  visit: (primitive: Primitive) => void,
): Promise<number[]> {
  const counts = [0, 0, 0];
  for (const batch of mesh()) {
    forEachPrimitive(batch, counts, visit);
    await breathe(counts[0] + counts[1] + counts[2]);
  }
  return counts;
}

export async function survey(mesh: SourceMesh, leafPrimitives: number, breathe: Breather): Promise<Survey> {
  const bounds = emptyBounds();
  const attributes = new Set<AttributeName>();
  let [finiteCount, rarity] = [0, 0];
  // The first corners of an even share of the primitives.
  let [samples, keys]: number[][] = [[], []];
  let materials: readonly Material[] = [];
  let variants: Survey['variants'] = [];
  let hasIndices = false;

  function* noted(): Iterable<ReadMesh> {
    for (const batch of mesh()) {
      for (const name of ATTRIBUTE_NAMES) if (batch[name]) attributes.add(name);
      hasIndices ||= !!(batch.materialIndices ?? batch.lineMaterialIndices ?? batch.pointMaterialIndices);
      ({ materials = [], variants = [] } = batch);
      yield batch;
    }
  }
  const counts = await forEachIn(noted, breathe, ({ batch: { positions }, corners }) => {
    for (let k = 0; k < 3; k++) includePoint(bounds, positions, corners[k]);
    // A fixed stride could fall in step with the rows of a grid.
    const key = mix(finiteCount++) >>> 1;
    if (key & rarity) return;
    keys.push(key);
    samples.push(positions[3 * corners[0]], positions[3 * corners[0] + 1], positions[3 * corners[0] + 2]);
    if (keys.length < MAX_SAMPLES) return;
    rarity = 2 * rarity + 1;
    samples = samples.filter((_, i) => !(keys[Math.floor(i / 3)] & rarity));
    keys = keys.filter((each) => !(each & rarity));
  });

  return {
    counts,
    finiteCount,
    bounds,
    attributes: ATTRIBUTE_NAMES.filter((name) => attributes.has(name)),
    materials: hasIndices ? materials : materials.slice(0, 1),
    variants,
    tree: treeOver(samples, Math.max(1, Math.ceil(finiteCount / leafPrimitives))),
  };
}

/** A node of a k-d tree. It has the leaves from `first` up to `end`. */
export interface Cell {
  first: number;
  end: number;
  split?: { axis: number; at: number; below: Cell; above: Cell };
}

/** Each leaf gets about as many of the samples. */
function treeOver(samples: number[], leafCount: number): Cell {
  function cellOf(members: number[], first: number, end: number): Cell {
    if (end - first === 1) return { first, end };
    const box = emptyBounds();
    for (const member of members) includePoint(box, samples, member);
    const sides = box.max.map((most, axis) => most - box.min[axis]);
    const axis = Math.max(sides.indexOf(Math.max(...sides)), 0);
    const middle = (first + end) >> 1;
    const values = Float64Array.from(members, (member) => samples[3 * member + axis]).sort();
    const at = values[Math.floor((values.length * (middle - first)) / (end - first))] ?? 0;
    const [below, above] = [true, false].map((side) =>
      members.filter((member) => samples[3 * member + axis] < at === side),
    );
    return {
      first,
      end,
      split: { axis, at, below: cellOf(below, first, middle), above: cellOf(above, middle, end) },
    };
  }
  return cellOf(
    Array.from({ length: samples.length / 3 }, (_, i) => i),
    0,
    leafCount,
  );
}

/** The largest subtrees that have no more than so many leaves. */
export function cellsOfSize(cell: Cell, leafCount: number): Cell[] {
  if (!cell.split || cell.end - cell.first <= leafCount) return [cell];
  return [...cellsOfSize(cell.split.below, leafCount), ...cellsOfSize(cell.split.above, leafCount)];
}

/** Finds where a primitive's corners lie. It goes by stored positions, so corners that weld lie in one leaf. */
class Locator {
  /** Of each corner of the last primitive. */
  readonly leaves = new Uint32Array(3);
  readonly #stored = new Float32Array(9);
  readonly #bits = new Int32Array(this.#stored.buffer);
  readonly #tree: Cell;
  readonly #offset: number[];

  constructor(tree: Cell, offset: number[]) {
    this.#tree = tree;
    this.#offset = offset;
  }

  /** Returns the leaf that owns the primitive. */
  locate({ batch: { positions }, corners }: Primitive): number {
    const [stored, offset] = [this.#stored, this.#offset];
    for (let k = 0; k < 3; k++) {
      for (let axis = 0; axis < 3; axis++)
        stored[3 * k + axis] = positions[3 * corners[k] + axis] - offset[axis] + 0;
      let cell = this.#tree;
      for (let split = cell.split; split; split = cell.split)
        cell = stored[3 * k + split.axis] + offset[split.axis] < split.at ? split.below : split.above;
      this.leaves[k] = cell.first;
    }
    return Math.min(this.leaves[0], this.leaves[1], this.leaves[2]);
  }

  /** Two places with one hash only make a halo larger than it need be. */
  hashOf(corner: number): number {
    const bits = this.#bits;
    return mix(mix(mix(bits[3 * corner]) ^ bits[3 * corner + 1]) ^ bits[3 * corner + 2]);
  }
}

/** The places that triangles of several leaves use, by their hash. */
class SharedPlaces {
  readonly #leaves = new Map<number, number[]>();
  /** Spares the map nearly all searches. */
  readonly #filter = new Int32Array(2 ** (FILTER_BITS - 5));

  add(hash: number, leaf: number): void {
    const leaves = this.#leaves.get(hash) ?? [];
    if (!leaves.includes(leaf)) leaves.push(leaf);
    this.#leaves.set(hash, leaves);
    this.#filter[hash >>> (37 - FILTER_BITS)] |= 1 << hash;
  }

  leavesAt(hash: number): number[] | undefined {
    return this.#filter[hash >>> (37 - FILTER_BITS)] & (1 << hash) ? this.#leaves.get(hash) : undefined;
  }
}

/** Writes each leaf's rows, in the order of the source. `breathe` hears of both passes as one. */
export async function distribute(
  mesh: SourceMesh,
  layout: RowLayout,
  tree: Cell,
  scratch: Scratch,
  breathe: Breather,
): Promise<Extent[][]> {
  const total = layout.counts[0] + layout.counts[1] + layout.counts[2];
  const locator = new Locator(tree, layout.offset);
  const shared = new SharedPlaces();
  await forEachIn(
    mesh,
    (done) => breathe(done / 2),
    (primitive) => {
      const owner = locator.locate(primitive);
      for (let k = 0; k < 3 && primitive.kind === TRIANGLE; k++) {
        if (locator.leaves[k] === owner) continue;
        shared.add(locator.hashOf(k), owner);
        shared.add(locator.hashOf(k), locator.leaves[k]);
      }
    },
  );

  const capacity = Math.ceil(
    Math.min(BUFFER_BYTES / tree.end, MAX_BUFFER_BYTES_EACH) / (4 * rowWordsOf(layout)),
  );
  const writers = Array.from({ length: tree.end }, () => new RowWriter(layout, capacity));
  const extents = writers.map((): Extent[] => []);
  const flush = (leaf: number): void => void extents[leaf].push(scratch.putExtent(writers[leaf].drain()));
  const write = (primitive: Primitive, leaf: number, owner: number): void => {
    writers[leaf].add(primitive, owner);
    if (writers[leaf].isFull) flush(leaf);
  };
  await forEachIn(
    mesh,
    (done) => breathe((total + done) / 2),
    (primitive) => {
      const owner = locator.locate(primitive);
      write(primitive, owner, owner);
      let touched: Set<number> | undefined;
      for (let k = 0; k < 3 && primitive.kind === TRIANGLE; k++) {
        const leaves = shared.leavesAt(locator.hashOf(k));
        if (leaves) touched = new Set([...(touched ?? []), ...leaves]);
      }
      if (touched) for (const leaf of touched) if (leaf !== owner) write(primitive, leaf, owner);
    },
  );
  for (const leaf of writers.keys()) flush(leaf);
  return extents;
}
