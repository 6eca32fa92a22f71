// The words that a vertex has beside its position and normal.

import type { CheckedSource } from './check-source.ts';
import { ATTRIBUTE_COLOR, ATTRIBUTE_MATERIAL, ATTRIBUTE_UV, MATERIAL_NUMBER_BITS } from './layout.ts';

/** Brings a shape's byte of flags above a material's number. */
const SHAPE_SHIFT = MATERIAL_NUMBER_BITS - 16;

export const MAX_MATERIALS = 2 ** MATERIAL_NUMBER_BITS;

export function materialWord(number: number, shape: number): number {
  return number | (shape << SHAPE_SHIFT);
}

export function shapeOfMaterial(word: number): number {
  return (word >>> MATERIAL_NUMBER_BITS) << 16;
}

/** The flags that a vertex's material gives its cluster. Only a material's word makes a row's length odd. */
export function shapeOfRow(rows: Uint32Array, width: number, vertex: number): number {
  return width % 2 === 1 ? shapeOfMaterial(rows[width * vertex]) : 0;
}

export function attributeFlagsOf({ materialWords, uvs, colors }: CheckedSource): number {
  return (materialWords ? ATTRIBUTE_MATERIAL : 0) | (uvs ? ATTRIBUTE_UV : 0) | (colors ? ATTRIBUTE_COLOR : 0);
}

/** NaN gives 0. */
function unorm16(value: number): number {
  return value > 0 ? Math.round(Math.min(value, 1) * 0xffff) : 0;
}

/** A row for each of these vertices of the source, or nothing if the rows would be empty. */
export function attributeRows(
  { uvs, colors }: CheckedSource,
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

/** Sorts the numbers below `count` into lists that each have one shape, since a cluster may not mix them. */
export function groupByShape(count: number, shapeOf: (number: number) => number): Uint32Array[] {
  const groups = new Map<number, number[]>();
  for (let number = 0; number < count; number++) {
    const group = groups.get(shapeOf(number));
    if (group) group.push(number);
    else groups.set(shapeOf(number), [number]);
  }
  return Array.from(groups.values(), (group) => new Uint32Array(group));
}
