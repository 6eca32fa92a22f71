import { describe, expect, test } from 'vitest';
import { orthographic, perspective } from '../../src/viewing/projections.ts';
import { closeTo, divided, times } from './support.ts';

describe('perspective', () => {
  const lens = { fovYDegrees: 90, aspect: 2, near: 0.5, far: 10 };

  test('takes the corners of the frustum to those of the clip volume', () => {
    const projection = perspective(lens);
    expect(projection).toBeInstanceOf(Float64Array);
    expect(divided(times(projection, [1, 0.5, -0.5]))).toEqual(closeTo([1, 1, 0]));
    expect(divided(times(projection, [-20, -10, -10]))).toEqual(closeTo([-1, -1, 1]));
  });

  test.each([undefined, Infinity])('with far %s, depth reaches 1 only at infinity', (far) => {
    const projection = perspective({ ...lens, far });
    expect(divided(times(projection, [0, 0, -0.5]))[2]).toBeCloseTo(0, 12);
    expect(divided(times(projection, [0, 0, -1e12]))[2]).toBeLessThan(1);
    expect(divided(times(projection, [0, 0, -1, 0]))[2]).toBe(1);
  });

  test.each([
    [{ fovYDegrees: 0 }, 'fovYDegrees must be greater than 0'],
    [{ fovYDegrees: 180 }, 'fovYDegrees must be less than 180'],
    [{ aspect: Number.NaN }, 'aspect must be a finite number'],
    [{ near: 0 }, 'near must be greater than 0'],
    [{ far: 0.5 }, 'near (0.5) must be less than far (0.5)'],
  ])('refuses %o', (change, message) => {
    expect(() => perspective({ ...lens, ...change })).toThrow(message);
  });
});

describe('orthographic', () => {
  test('takes a centred box to the clip volume, even one that starts behind the eye', () => {
    const projection = orthographic({ height: 4, aspect: 1.5, near: -1, far: 9 });
    expect(times(projection, [3, 2, 1])).toEqual(closeTo([1, 1, 0, 1]));
    expect(times(projection, [-3, -2, -9])).toEqual(closeTo([-1, -1, 1, 1]));
  });

  test('takes a box given by its sides to the clip volume', () => {
    const projection = orthographic({ left: 1, right: 4, bottom: -7, top: -2, near: 2, far: 3 });
    expect(times(projection, [4, -2, -2])).toEqual(closeTo([1, 1, 0, 1]));
    expect(times(projection, [1, -7, -3])).toEqual(closeTo([-1, -1, 1, 1]));
  });

  test.each([
    [{ height: 0 }, 'height must be greater than 0'],
    [{ far: Infinity }, 'far must be a finite number'],
    [{ near: 5 }, 'near (5) must be less than far (1)'],
    [{ left: 1, right: 1, bottom: 0, top: 1 }, 'left (1) must be less than right (1)'],
  ])('refuses %o', (change, message) => {
    expect(() => orthographic({ height: 1, aspect: 1, near: 0, far: 1, ...change })).toThrow(message);
  });
});
