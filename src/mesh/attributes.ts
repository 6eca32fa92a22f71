// The words that a vertex has beside its position and normal.

import { ATTRIBUTE_COLOR, ATTRIBUTE_MATERIAL, ATTRIBUTE_UV, MATERIAL_NUMBER_BITS } from './layout.ts';

/** Brings a descriptor's byte of flags above a material's number. */
const FLAGS_SHIFT = MATERIAL_NUMBER_BITS - 16;

export const MAX_MATERIALS = 2 ** MATERIAL_NUMBER_BITS;

export interface SourceAttributes {
  /** Only if a material has a texture. */
  uvs?: Float32Array;
  colors?: Float32Array;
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

export function attributeFlagsOf({ materialWords, uvs, colors }: SourceAttributes): number {
  return (materialWords ? ATTRIBUTE_MATERIAL : 0) | (uvs ? ATTRIBUTE_UV : 0) | (colors ? ATTRIBUTE_COLOR : 0);
}

/** NaN gives 0. */
function unorm16(value: number): number {
  return value > 0 ? Math.round(Math.min(value, 1) * 0xffff) : 0;
}

/** A row for each of these vertices of the source, or nothing if the rows would be empty. */
export function attributeRows(
  { uvs, colors }: SourceAttributes,
  vertices: Uint32Array,
  materialWords?: Uint32Array,
): Uint32Array | undefined {
  const width = (materialWords ? 1 : 0) + (uvs ? 2 : 0) + (colors ? 2 : 0);
  if (width === 0) return undefined;
  const rows = new Uint32Array(width * vertices.length);
  const floats = new Float32Array(rows.buffer);
  for (let i = 0, at = 0; i < vertices.length; i++) {
    if (materialWords) rows[at++] = materialWords[i];
    for (let from = 2 * vertices[i]; uvs && from < 2 * vertices[i] + 2; from++) {
      floats[at++] = Number.isFinite(uvs[from]) ? uvs[from] : 0;
    }
    for (let from = 4 * vertices[i]; colors && from < 4 * vertices[i] + 4; from += 2) {
      rows[at++] = unorm16(colors[from]) | (unorm16(colors[from + 1]) << 16);
    }
  }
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
