import { numbersBelow, pickCorners } from './arrays.ts';

/** For each key of `width` words, the index of the first key equal to it. Linear in the keys. */
export function firstOccurrences(keys: Uint32Array, width: number): Uint32Array {
  const count = keys.length / width;
  const mask = 2 ** Math.ceil(Math.log2(1.5 * count + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const first = new Uint32Array(count);

  const areEqual = (a: number, b: number): boolean => {
    for (let word = 0; word < width; word++) {
      if (keys[a * width + word] !== keys[b * width + word]) return false;
    }
    return true;
  };

  for (let key = 0; key < count; key++) {
    let hash = 0;
    for (let word = 0; word < width; word++) {
      // Floats on a grid differ only in their high bits, which the shifts bring down.
      hash ^= keys[key * width + word];
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    let slot = hash & mask;
    while (table[slot] >= 0 && !areEqual(table[slot], key)) slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = key;
    first[key] = table[slot];
  }
  return first;
}

/** Turns each triangle to start at its lowest vertex, so that equal triangles have equal words. */
function triangleKeys(indices: Uint32Array): Uint32Array {
  const keys = new Uint32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    let lowest = indices[at + 1] < indices[at] ? 1 : 0;
    if (indices[at + 2] < indices[at + lowest]) lowest = 2;
    for (let corner = 0; corner < 3; corner++) keys[at + corner] = indices[at + ((lowest + corner) % 3)];
  }
  return keys;
}

/**
 * For each triangle, the first with the same corners in the same turn. Each sets one of 32 bits at its lowest
 * vertex, and only the few that share a bit are hashed, which spares the cache a table of them all.
 */
export function firstLikeTriangles(indices: Uint32Array, vertexCount: number): Uint32Array {
  const lowestOf = (at: number): number => Math.min(indices[at], indices[at + 1], indices[at + 2]);
  const bitOf = (at: number): number =>
    1 << (Math.imul(indices[at] + indices[at + 1] + indices[at + 2], 0x9e3779b1) >>> 27);
  const seen = new Int32Array(vertexCount);
  const shared = new Int32Array(vertexCount);
  for (let at = 0; at < indices.length; at += 3) {
    const vertex = lowestOf(at);
    const bit = bitOf(at);
    shared[vertex] |= seen[vertex] & bit;
    seen[vertex] |= bit;
  }

  const first = new Uint32Array(indices.length / 3);
  let count = 0;
  for (let t = 0; t < first.length; t++) if (shared[lowestOf(3 * t)] & bitOf(3 * t)) first[count++] = t;
  if (count === 0) return numbersBelow(first.length);
  const suspects = first.slice(0, count);
  const firstSuspects = firstOccurrences(triangleKeys(pickCorners(indices, suspects)), 3);
  for (let t = 0; t < first.length; t++) first[t] = t;
  for (let i = 0; i < count; i++) first[suspects[i]] = suspects[firstSuspects[i]];
  return first;
}
