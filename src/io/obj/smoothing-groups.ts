import { firstOccurrences } from '../../mesh/deduplicate.ts';
import type { Elements } from '../element-list.ts';
import type { FloatArray } from '../growing-array.ts';

/** The group of faces that are flat. */
export const NO_GROUP = 0;
/** Each flat face is a group of its own, from here on. */
const FIRST_FLAT_GROUP = 2 ** 31;

/**
 * The normals that smoothing groups give, and which of them each corner has. Faces of one group share a normal at
 * each vertex: the mean of their own, by area.
 */
export function groupNormals(
  positions: FloatArray,
  { corners, sizes }: Elements,
  groups: Uint32Array,
): { values: Float32Array; entries: Uint32Array } {
  const keys = new Uint32Array(2 * corners.length);
  for (let face = 0, corner = 0; face < sizes.length; face++) {
    const group = groups[face] === NO_GROUP ? FIRST_FLAT_GROUP + face : groups[face];
    for (const end = corner + sizes[face]; corner < end; corner++)
      keys.set([corners[corner], group], 2 * corner);
  }
  const entries = firstOccurrences(keys, 2);

  const sums = new Float64Array(3 * corners.length);
  for (let face = 0, first = 0; face < sizes.length; first += sizes[face++]) {
    const end = first + sizes[face];
    const from = (corner: number, axis: number): number =>
      positions[3 * corners[corner] + (axis % 3)] - positions[3 * corners[first] + (axis % 3)];
    for (let axis = 0; axis < 3; axis++) {
      let twiceArea = 0;
      for (let corner = first + 2; corner < end; corner++)
        twiceArea +=
          from(corner - 1, axis + 1) * from(corner, axis + 2) -
          from(corner - 1, axis + 2) * from(corner, axis + 1);
      for (let corner = first; corner < end; corner++) sums[3 * entries[corner] + axis] += twiceArea;
    }
  }
  const lengthAt = (at: number): number => Math.hypot(sums[at], sums[at + 1], sums[at + 2]);
  return { values: Float32Array.from(sums, (sum, at) => sum / lengthAt(at - (at % 3)) || 0), entries };
}
