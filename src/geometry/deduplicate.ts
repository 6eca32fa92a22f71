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
export function triangleKeys(indices: Uint32Array): Uint32Array {
  const keys = new Uint32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    let lowest = indices[at + 1] < indices[at] ? 1 : 0;
    if (indices[at + 2] < indices[at + lowest]) lowest = 2;
    for (let corner = 0; corner < 3; corner++) keys[at + corner] = indices[at + ((lowest + corner) % 3)];
  }
  return keys;
}
