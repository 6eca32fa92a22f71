// A mesh on its way to the threads that bake it: a row of words for each triangle, line or point, with all that
// its corners have. Rows can be dealt out in any way, since none refers to another.

import type { ReadMesh } from '../io/model-contents.ts';
import { ATTRIBUTE_NAMES, ATTRIBUTES, type AttributeName } from '../io/vertices.ts';
import { numbersBelow } from '../mesh/arrays.ts';
import { materialWord } from '../mesh/attributes.ts';
import type { CheckedSource } from '../mesh/check-source.ts';
import { isFiniteVertex } from '../mesh/weld.ts';

/** A line from a to b has the corners a, b, b, and a point has a, a, a. */
export const TRIANGLE = 0;
const KINDS = [
  { list: 'indices', width: 3, materials: 'materialIndices' },
  { list: 'lines', width: 2, materials: 'lineMaterialIndices' },
  { list: 'points', width: 1, materials: 'pointMaterialIndices' },
] as const;

// The words before the corners.
/** Among the mesh's triangles, lines and points, in that order. */
const NUMBER = 0;
const MATERIAL = 1;
/** Two bits for its kind, three for its inner edges, and then the leaf that owns it. */
const TAG = 2;
const FIRST_CORNER = 3;
const OWNER_SHIFT = 5;

/** What the rows of one mesh have in common. */
export interface RowLayout {
  attributes: AttributeName[];
  /** Taken from every position. */
  offset: [number, number, number];
  /** Of triangles, lines and points in the source. */
  counts: number[];
}

/** One triangle, line or point of a batch. The object is reused. */
export interface Primitive {
  batch: ReadMesh;
  kind: number;
  /** Among those of its kind: in the batch, and in the mesh. */
  index: number;
  number: number;
  corners: Uint32Array;
}

/** Visits those with finite corners. `counts` has how many of each kind came before the batch, and is advanced. */
export function forEachPrimitive(
  batch: ReadMesh,
  counts: number[],
  visit: (primitive: Primitive) => void,
): void {
  const primitive = { batch, kind: 0, index: 0, number: 0, corners: new Uint32Array(3) };
  const { corners } = primitive;
  KINDS.forEach(({ list, width }, kind) => {
    const vertices = batch[list] ?? [];
    primitive.kind = kind;
    for (let index = 0; width * index < vertices.length; index++) {
      let isDrawable = true;
      for (let k = 0; k < 3; k++) {
        corners[k] = vertices[width * index + Math.min(k, width - 1)];
        isDrawable &&= isFiniteVertex(batch.positions, corners[k]);
      }
      primitive.index = index;
      primitive.number = counts[kind]++;
      if (isDrawable) visit(primitive);
    }
  });
}

export function rowWordsOf({ attributes }: RowLayout): number {
  return FIRST_CORNER + 3 * attributes.reduce((sum, name) => sum + ATTRIBUTES[name].width, 3);
}

export class RowWriter {
  readonly #layout: RowLayout;
  readonly #words: Uint32Array;
  readonly #floats: Float32Array;
  #length = 0;

  constructor(layout: RowLayout, capacity: number) {
    this.#layout = layout;
    this.#words = new Uint32Array(capacity * rowWordsOf(layout));
    this.#floats = new Float32Array(this.#words.buffer);
  }

  get isFull(): boolean {
    return this.#length === this.#words.length;
  }

  add({ batch, kind, index, number, corners }: Primitive, owner: number): void {
    const { attributes, offset, counts } = this.#layout;
    const [words, floats] = [this.#words, this.#floats];
    const innerEdges = kind === TRIANGLE ? (batch.innerEdges?.[index] ?? 0) & 7 : 0;
    let at = this.#length;
    words[at + NUMBER] = number + (kind > 0 ? counts[0] : 0) + (kind > 1 ? counts[1] : 0);
    words[at + MATERIAL] = batch[KINDS[kind].materials]?.[index] ?? 0;
    words[at + TAG] = kind | (innerEdges << 2) | (owner << OWNER_SHIFT);
    at += FIRST_CORNER;
    // Adding 0 turns -0 into 0, so that the two are one place.
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++)
        floats[at++] = batch.positions[3 * corners[k] + axis] - offset[axis] + 0;
    for (const name of attributes) {
      const [values, { width, blank }] = [batch[name], ATTRIBUTES[name]];
      for (let k = 0; k < 3; k++)
        for (let i = 0; i < width; i++) floats[at++] = values?.[width * corners[k] + i] ?? blank;
    }
    this.#length = at;
  }

  /** The rows since the last call. The next `add` overwrites them. */
  drain(): Uint32Array {
    const rows = this.#words.subarray(0, this.#length);
    this.#length = 0;
    return rows;
  }
}

/** Rows as a mesh with three vertices each. Its lists of these have the triangles first, then lines, then points. */
export interface RowMesh {
  source: CheckedSource & { positions: Float32Array };
  numbers: Uint32Array;
  owners: Uint32Array;
  materials: Uint32Array;
}

/** `materialFlags` has those that each material gives a cluster. */
export function meshOfRows(words: Uint32Array, layout: RowLayout, materialFlags: number[]): RowMesh {
  const width = rowWordsOf(layout);
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const all = numbersBelow(words.length / width);
  const byKind = KINDS.map((_, kind) => all.filter((row) => (words[width * row + TAG] & 3) === kind));
  const order = new Uint32Array(all.length);
  order.set(byKind[0]);
  order.set(byKind[1], byKind[0].length);
  order.set(byKind[2], byKind[0].length + byKind[1].length);

  let place = FIRST_CORNER;
  const nextValues = (count: number): Float32Array => {
    const values = new Float32Array(count * all.length);
    for (let row = 0; row < all.length; row++)
      for (let i = 0; i < count; i++) values[count * row + i] = floats[width * row + place + i];
    place += count;
    return values;
  };
  const [indices, lines, points] = byKind.map((rows, kind) => {
    const corners = KINDS[kind].width;
    return new Uint32Array(corners * rows.length).map(
      (_, i) => 3 * rows[Math.floor(i / corners)] + (i % corners),
    );
  });
  const field = (at: number): Uint32Array => order.map((row) => words[width * row + at]);
  const [materials, tags] = [field(MATERIAL), field(TAG)];
  const source: RowMesh['source'] = {
    positions: nextValues(9),
    indices,
    lines: lines.length > 0 ? lines : undefined,
    points: points.length > 0 ? points : undefined,
    innerEdges: Uint8Array.from(tags.subarray(0, byKind[0].length), (tag) => (tag >> 2) & 7),
    isCentred: true,
  };
  for (const name of ATTRIBUTE_NAMES)
    if (layout.attributes.includes(name)) source[name] = nextValues(3 * ATTRIBUTES[name].width);
  if (materialFlags.length > 1)
    source.materialWords = materials.map((number) => materialWord(number, materialFlags[number]));
  else source.materialFlags = materialFlags[0] ?? 0;
  return { source, numbers: field(NUMBER), owners: tags.map((tag) => tag >>> OWNER_SHIFT), materials };
}
