import fc from 'fast-check';
import { expect, test } from 'vitest';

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

/** Spread evenly, where `fc.double` crowds round zero. */
export const numberIn = (min, max) =>
  fc.integer({ min: 0, max: 999_983 }).map((i) => min + ((max - min) * i) / 999_983);

export const minus = (a, b) => a.map((value, i) => value - b[i]);
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const distance = (a, b) => Math.hypot(...minus(a, b));

/** In view space. */
export const seenBy = (view, point) => times(view, point).slice(0, 3);

/** Each row is a call, and a part of the message that it must fail with. */
export function testRefusals(rows) {
  test.each(rows.map(([call, message]) => [message, call]))('refuses, saying: %s', (message, call) => {
    expect(call).toThrow(
      expect.objectContaining({ name: 'ZminError', message: expect.stringContaining(message) }),
    );
  });
}
