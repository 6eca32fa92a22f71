import type { Sphere } from './cluster-bounds.ts';

// Spheres come four numbers each in one array. A negative radius stands for no sphere.

/** Covers the rounding to f32 of the result, and of the transforms of what it holds. */
const SLACK = 1e-5;

/** The least x, y and z of the members' centres, and then the greatest. */
function centreBox(spheres: Float32Array | Float64Array, members: Uint32Array): Float64Array {
  const box = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let i = 0; i < members.length; i++) {
    const at = 4 * members[i];
    if (spheres[at + 3] < 0) continue;
    for (let axis = 0; axis < 3; axis++) {
      if (spheres[at + axis] < box[axis]) box[axis] = spheres[at + axis];
      if (spheres[at + axis] > box[3 + axis]) box[3 + axis] = spheres[at + axis];
    }
  }
  return box;
}

/** A sphere whose centre is exact in f32, round the chosen ones. */
export function enclosingSphere(spheres: Float32Array | Float64Array, members: Uint32Array): Sphere {
  const box = centreBox(spheres, members);
  const [x, y, z] = [0, 1, 2].map((axis) =>
    box[axis] > box[3 + axis] ? 0 : Math.fround((box[axis] + box[3 + axis]) / 2),
  );
  let radius = -1;
  for (const member of members) {
    const at = 4 * member;
    if (spheres[at + 3] < 0) continue;
    const distance = Math.sqrt(
      (spheres[at] - x) ** 2 + (spheres[at + 1] - y) ** 2 + (spheres[at + 2] - z) ** 2,
    );
    radius = Math.max(radius, distance + spheres[at + 3]);
  }
  return [x, y, z, radius * (1 + SLACK)];
}

/** Hoare's selection: afterwards no member before `rank` has a greater centre than any from there on. */
function splitAt(members: Uint32Array, spheres: Float64Array, axis: number, rank: number): void {
  for (let low = 0, high = members.length - 1; low < high; ) {
    const pivot = spheres[4 * members[(low + high) >> 1] + axis];
    let [i, j] = [low, high];
    while (i <= j) {
      while (spheres[4 * members[i] + axis] < pivot) i++;
      while (spheres[4 * members[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = members[i];
      members[i++] = members[j];
      members[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** Orders the members so that each aligned run of `blockSize`, or of a power of two times that, lies close together. */
export function sortIntoBlocks(members: Uint32Array, spheres: Float64Array, blockSize: number): void {
  if (members.length <= blockSize) return;
  const box = centreBox(spheres, members);
  const sizes = [0, 1, 2].map((axis) => box[3 + axis] - box[axis] || 0);
  let half = blockSize;
  while (2 * half < members.length) half *= 2;
  splitAt(members, spheres, sizes.indexOf(Math.max(...sizes)), half);
  sortIntoBlocks(members.subarray(0, half), spheres, blockSize);
  sortIntoBlocks(members.subarray(half), spheres, blockSize);
}
