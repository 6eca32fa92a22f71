import { describe, expect, test } from 'vitest';
import { lookAt } from '../../src/viewing/camera.ts';
import { closeTo, times } from './support.ts';

describe('lookAt', () => {
  test('puts the eye at the origin and the target down -z', () => {
    const view = lookAt([1, 2, 3], [4, 2, 7]);
    expect(view).toBeInstanceOf(Float64Array);
    expect(times(view, [1, 2, 3])).toEqual(closeTo([0, 0, 0, 1]));
    expect(times(view, [4, 2, 7])).toEqual(closeTo([0, 0, -5, 1]));
  });

  test('is right-handed, and takes only the part of up that is across the view', () => {
    const view = lookAt([5, 0, 0], [0, 0, 0], [3, 0, 2]);
    expect(times(view, [0, 0, 1, 0])).toEqual(closeTo([0, 1, 0, 0]));
    expect(times(view, [0, 1, 0, 0])).toEqual(closeTo([1, 0, 0, 0]));
  });

  test.each([
    { eye: [0, 4, 0], up: [0, 1, 0], shownUp: [0, 0, -1] },
    { eye: [0, -4, 0], up: [0, 1, 0], shownUp: [0, 0, 1] },
    { eye: [0, 0, 4], up: [0, 0, 1], shownUp: [0, 1, 0] },
  ])('looking along up from $eye, shows $shownUp upwards', ({ eye, up, shownUp }) => {
    expect(times(lookAt(eye, [0, 0, 0], up), [...shownUp, 0])).toEqual(closeTo([0, 1, 0, 0]));
  });

  test.each([1e-30, 1e30])('turns the same way at a scale of %d', (scale) => {
    const view = lookAt([3 * scale, 0, 4 * scale], [0, 0, 0], [0, scale, 0]);
    expect(times(view, [0.6, 0, 0.8, 0])).toEqual(closeTo([0, 0, 1, 0]));
  });

  test('keeps a millimetre that is a million kilometres from the origin', () => {
    const view = lookAt([1e9, 0, 1], [1e9, 0, 0]);
    expect(times(view, [1e9 + 0.001, 0, 0])).toEqual(closeTo([0.001, 0, -1, 1], 6));
  });

  test('names what is impossible', () => {
    expect(() => lookAt([1, 2, 3], [1, 2, 3])).toThrow('eye and target are the same point (1, 2, 3)');
    expect(() => lookAt([0, 0, 1], [0, 0, 0], [0, 0, 0])).toThrow('up must not be the zero vector');
    expect(() => lookAt([0, Number.NaN, 1], [0, 0, 0])).toThrow('eye[1] must be a finite number');
    expect(() => lookAt([0, 0, 1], [0, 0])).toThrow('target must have 3 numbers, not 2');
  });
});
