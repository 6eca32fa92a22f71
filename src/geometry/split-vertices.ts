import { firstOccurrences } from './deduplicate.ts';
import { pickValues } from './renumber.ts';

export interface SplitVertices {
  indices: Uint32Array;
  /** For each new vertex, the one that it was split from. */
  vertices: Uint32Array;
  attributes: Uint32Array;
}

/** Makes a vertex of each distinct pair of vertex and attribute word that the corners have. */
export function splitByAttribute(indices: Uint32Array, cornerAttributes: Uint32Array): SplitVertices {
  const keys = new Uint32Array(2 * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    keys[2 * corner] = indices[corner];
    keys[2 * corner + 1] = cornerAttributes[corner];
  }
  // Each entry turns from a first corner into its vertex, and the spent keys list those corners.
  const split = firstOccurrences(keys, 2);
  let count = 0;
  for (let corner = 0; corner < split.length; corner++) {
    const isFirst = split[corner] === corner;
    split[corner] = isFirst ? count : split[split[corner]];
    if (isFirst) keys[count++] = corner;
  }
  const firstCorners = keys.subarray(0, count);
  return {
    indices: split,
    vertices: pickValues(indices, firstCorners),
    attributes: pickValues(cornerAttributes, firstCorners),
  };
}
