// The words that a vertex has beside its position and normal.

import {
  ATTRIBUTE_COLOR,
  ATTRIBUTE_MATERIAL,
  ATTRIBUTE_SECOND_UV,
  ATTRIBUTE_TANGENT,
  ATTRIBUTE_UV,
  MATERIAL_NUMBER_BITS,
  TANGENT_ZERO,
} from './layout.ts';

/** Brings a descriptor's byte of flags above a material's number. */
const FLAGS_SHIFT = MATERIAL_NUMBER_BITS - 16;

export const MAX_MATERIALS = 2 ** MATERIAL_NUMBER_BITS;

/** NaN gives 0. */
function quantized(share: number, steps: number): number {
  return share > 0 ? Math.round(Math.min(share, 1) * steps) : 0;
}

/** In the order of a row, where each takes two words: two floats, or four numbers that `toHalfWord` has made. */
export const ROW_ATTRIBUTES = [
  { name: 'uvs', flag: ATTRIBUTE_UV, width: 2, toHalfWord: undefined },
  {
    name: 'colors',
    flag: ATTRIBUTE_COLOR,
    width: 4,
    toHalfWord: (value: number) => quantized(value, 0xffff),
  },
  { name: 'secondUvs', flag: ATTRIBUTE_SECOND_UV, width: 2, toHalfWord: undefined },
  {
    name: 'tangents',
    flag: ATTRIBUTE_TANGENT,
    width: 4,
    toHalfWord: (value: number) => quantized(((value || 0) + 1) / 2, 2 * TANGENT_ZERO),
  },
] as const;

export type RowAttributeName = (typeof ROW_ATTRIBUTES)[number]['name'];

/** The flags of those that a mesh keeps, if it has them. `read` are those that its textures read. */
export function keptAttributes(read: number): number {
  return read | ATTRIBUTE_COLOR;
}

export interface SourceAttributes extends Partial<Record<RowAttributeName, Float32Array>> {
  /** If several materials are in use: a word for each triangle, then each line, then each point. */
  materialWords?: Uint32Array;
}

export function materialWord(number: number, flags: number): number {
  return number | (flags << FLAGS_SHIFT);
}

export function flagsOfMaterial(word: number): number {
  return (word >>> MATERIAL_NUMBER_BITS) << 16;
}

/** The flags that a vertex's material gives its cluster. Only a material's word makes a row's length odd. */
export function flagsOfRow(rows: Uint32Array, width: number, vertex: number): number {
  return width % 2 === 1 ? flagsOfMaterial(rows[width * vertex]) : 0;
}

export function attributeFlagsOf(source: SourceAttributes): number {
  return ROW_ATTRIBUTES.reduce(
    (flags, { name, flag }) => flags | (source[name] ? flag : 0),
    source.materialWords ? ATTRIBUTE_MATERIAL : 0,
  );
}

/** A row for each of these vertices of the source, or nothing if the rows would be empty. */
export function attributeRows(
  source: SourceAttributes,
  vertices: Uint32Array,
  materialWords?: Uint32Array,
): Uint32Array | undefined {
  const present = ROW_ATTRIBUTES.filter(({ name }) => source[name]);
  const first = materialWords ? 1 : 0;
  const rowWords = first + 2 * present.length;
  if (rowWords === 0) return undefined;
  const rows = new Uint32Array(rowWords * vertices.length);
  const [floats, halves] = [new Float32Array(rows.buffer), new Uint16Array(rows.buffer)];
  for (let i = 0; materialWords && i < vertices.length; i++) rows[rowWords * i] = materialWords[i];
  present.forEach(({ name, width, toHalfWord }, place) => {
    const values = source[name] as Float32Array;
    for (let i = 0, at = first + 2 * place; i < vertices.length; i++, at += rowWords) {
      for (let k = 0; k < width; k++) {
        const value = values[width * vertices[i] + k];
        if (toHalfWord) halves[2 * at + k] = toHalfWord(value);
        else floats[at + k] = Number.isFinite(value) ? value : 0;
      }
    }
  });
  return rows;
}

/** Sorts the numbers below `count` into lists that each have the same flags, since a cluster may not mix materials that differ in them. */
export function groupByFlags(count: number, flagsOf: (number: number) => number): Uint32Array[] {
  const groups = new Map<number, number[]>();
  for (let number = 0; number < count; number++) {
    const group = groups.get(flagsOf(number));
    if (group) group.push(number);
    else groups.set(flagsOf(number), [number]);
  }
  return Array.from(groups.values(), (group) => new Uint32Array(group));
}
