import { describe, expect, test } from 'vitest';
import { clipSpaceOf } from '../../src/viewing/clip-space.ts';
import { frustum, identity, lookAt, obliqueParallel, orthographic } from '../reference/matrices.ts';
import { closeTo, divided, times, toNdc } from './support.ts';

const EYE = [10, 20, 30];
// Looks down -x, so a point's distance along the view axis is 10 - x.
const view = lookAt(EYE, [0, 20, 30], [0, 1, 0]);
const pointAt = (distance) => [10 - distance, 20.3, 29.8];
const volume = { left: -1, right: 2, bottom: -1.5, top: 1, near: 2, far: 50 };

const toClip = (space, point) =>
  times(
    space.clipFromRelative,
    point.map((value, axis) => value - space.origin[axis]),
  );
const sideOf = (plane, clip) => plane.reduce((sum, factor, i) => sum + factor * clip[i], 0);

describe.each([
  { name: 'an off-axis perspective', projection: frustum(volume), isParallel: false },
  { name: 'a perspective times -3', projection: frustum(volume).map((v) => -3 * v), isParallel: false },
  { name: 'a parallel projection', projection: orthographic(volume), isParallel: true },
  { name: 'an oblique projection', projection: obliqueParallel(volume, 0.3, -0.2), isParallel: true },
])('the clip space of $name', ({ projection, isParallel }) => {
  const space = clipSpaceOf({ view, projection });

  test('is relative to the eye', () => {
    expect(space.origin).toEqual(closeTo(EYE));
    expect(space.isParallel).toBe(isParallel);
  });

  test('puts a point where the projection does, with w positive', () => {
    const clip = toClip(space, pointAt(7));
    expect(divided(clip).slice(0, 2)).toEqual(closeTo(toNdc({ view, projection }, pointAt(7)).slice(0, 2)));
    expect(clip[3]).toBeGreaterThan(0);
  });

  test('has the distance, or minus its inverse, as depth', () => {
    expect(divided(toClip(space, pointAt(8)))[2]).toBeCloseTo(isParallel ? 8 : -1 / 8, 12);
  });

  test('has planes that measure the way to near and to far', () => {
    for (const distance of [-3, 2, 7, 60]) {
      const clip = toClip(space, pointAt(distance));
      const sides = [sideOf(space.nearPlane, clip), sideOf(space.farPlane, clip)];
      expect(sides).toEqual(closeTo([distance - 2, 50 - distance]));
    }
  });

  test('leads back to the point', () => {
    const clip = toClip(space, pointAt(7));
    expect(divided(times(space.relativeFromClip, clip))).toEqual(closeTo([-7, 0.3, -0.2]));
    expect(divided(times(space.viewFromClip, clip))).toEqual(closeTo([0.2, 0.3, -7]));
  });
});

test('an infinite far plane keeps the farthest point', () => {
  const space = clipSpaceOf({ view, projection: frustum({ ...volume, far: Infinity }) });
  expect(sideOf(space.farPlane, toClip(space, pointAt(1e30)))).toBeGreaterThan(0);
});

test.each([
  [undefined, 'camera is missing'],
  [{ view: identity() }, 'camera.projection must have 16 numbers'],
  [{ view: new Float32Array(16), projection: identity() }, 'camera.view is singular'],
  [{ view: identity(), projection: new Float32Array(16) }, 'camera.projection is singular'],
])('an impossible camera is named (%#)', (camera, message) => {
  expect(() => clipSpaceOf(camera)).toThrow(message);
});
