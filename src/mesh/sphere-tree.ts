import type { Sphere } from './cluster-bounds.ts';

// Spheres come four numbers each in one array. A negative radius stands for no sphere.

/** Covers the rounding to f32 of the result, and of the transforms of what it holds. */
const SLACK = 1e-5;

function centreRange(spheres: ArrayLike<number>, members: Uint32Array, axis: number): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < members.length; i++) {
    const at = 4 * members[i];
    if (spheres[at + 3] < 0) continue;
    least = Math.min(least, spheres[at + axis]);
    greatest = Math.max(greatest, spheres[at + axis]);
  }
  return [least, greatest];
}

/** A sphere whose centre is exact in f32, round the chosen ones. */
export function enclosingSphere(spheres: ArrayLike<number>, members: Uint32Array): Sphere {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const [least, greatest] = centreRange(spheres, members, axis);
    return least > greatest ? 0 : Math.fround((least + greatest) / 2);
  });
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
  const sizes = [0, 1, 2].map((axis) => {
    const [least, greatest] = centreRange(spheres, members, axis);
    return greatest - least || 0;
  });
  let half = blockSize;
  while (2 * half < members.length) half *= 2;
  splitAt(members, spheres, sizes.indexOf(Math.max(...sizes)), half);
  sortIntoBlocks(members.subarray(0, half), spheres, blockSize);
  sortIntoBlocks(members.subarray(half), spheres, blockSize);
}
