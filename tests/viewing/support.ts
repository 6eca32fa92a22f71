import { expect } from 'vitest';

/** `matrix * vector` for a column-major 4x4; a vector of three gets w = 1. */
export function times(matrix, [x, y, z, w = 1]) {
  return [0, 1, 2, 3].map((i) => matrix[i] * x + matrix[4 + i] * y + matrix[8 + i] * z + matrix[12 + i] * w);
}

export function divided([x, y, z, w]) {
  return [x / w, y / w, z / w];
}

export function toNdc({ view, projection }, point) {
  return divided(times(projection, times(view, point)));
}

export function cornersOf({ min, max }) {
  return [min, max].flatMap(([x]) => [min, max].flatMap(([, y]) => [min, max].map(([, , z]) => [x, y, z])));
}

export function closeTo(values, digits = 9) {
  return values.map((value) => expect.closeTo(value, digits));
}
