import { pickValues } from './arrays.ts';
import { firstOccurrences } from './deduplicate.ts';

export interface SplitVertices {
  indices: Uint32Array;
  /** For each new vertex, the one that it was split from. */
  vertices: Uint32Array;
  attributes: Uint32Array;
}

/**
 * For each corner, the first with the same vertex and word. Most agree with the first at their vertex, and only
 * the rest are hashed.
 */
function firstLikeCorners(indices: Uint32Array, cornerWords: Uint32Array, vertexCount: number): Uint32Array {
  const firstAtVertex = new Int32Array(vertexCount).fill(-1);
  const first = new Uint32Array(indices.length);
  let oddCount = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    if (firstAtVertex[indices[corner]] < 0) firstAtVertex[indices[corner]] = corner;
    first[corner] = firstAtVertex[indices[corner]];
    if (cornerWords[first[corner]] !== cornerWords[corner]) oddCount++;
  }
  if (oddCount === 0) return first;

  const odd = new Uint32Array(oddCount);
  const keys = new Uint32Array(2 * oddCount);
  for (let corner = 0, i = 0; i < oddCount; corner++) {
    if (cornerWords[first[corner]] === cornerWords[corner]) continue;
    keys[2 * i] = indices[corner];
    keys[2 * i + 1] = cornerWords[corner];
    odd[i++] = corner;
  }
  const firstOdd = firstOccurrences(keys, 2);
  for (let i = 0; i < oddCount; i++) first[odd[i]] = odd[firstOdd[i]];
  return first;
}

/** Makes a vertex of each distinct pair of vertex and attribute word that the corners have. */
export function splitByAttribute(
  indices: Uint32Array,
  cornerAttributes: Uint32Array,
  vertexCount: number,
): SplitVertices {
  const split = firstLikeCorners(indices, cornerAttributes, vertexCount);
  let count = 0;
  for (let corner = 0; corner < split.length; corner++) if (split[corner] === corner) count++;

  // Each entry turns from a first corner into its vertex.
  const firstCorners = new Uint32Array(count);
  for (let corner = 0, vertex = 0; corner < split.length; corner++) {
    const isFirst = split[corner] === corner;
    split[corner] = isFirst ? vertex : split[split[corner]];
    if (isFirst) firstCorners[vertex++] = corner;
  }
  return {
    indices: split,
    vertices: pickValues(indices, firstCorners),
    attributes: pickValues(cornerAttributes, firstCorners),
  };
}
