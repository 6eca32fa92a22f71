import { describe, expect, test } from 'vitest';
import { emptyBounds } from '../../src/viewing/bounds.ts';
import { clipSpaceOf } from '../../src/viewing/clip-space.ts';
import { fitCamera } from '../../src/viewing/fit-camera.ts';
import { STANDARD_VIEWS } from '../../src/viewing/standard-views.ts';
import { lookAt, perspective } from '../reference/matrices.ts';
import { closeTo, cornersOf, times, toNdc } from './support.ts';

const BOX = { min: [1, 2, 3], max: [5, 4, 9] };
const CENTRE = [3, 3, 6];
const scaled = (factor) => ({ min: BOX.min.map((v) => v * factor), max: BOX.max.map((v) => v * factor) });

const EVERY_LENS = [undefined, ...STANDARD_VIEWS].flatMap((view) =>
  [undefined, 5, 170].flatMap((fovYDegrees) => [0.3, 2].map((aspect) => ({ view, fovYDegrees, aspect }))),
);

/** How far the corners reach towards the picture's border, which is at 1. */
function reach(camera, bounds) {
  return Math.max(...cornersOf(bounds).flatMap((corner) => toNdc(camera, corner).slice(0, 2).map(Math.abs)));
}

function isBetweenThePlanes({ view, projection }, point) {
  const [, , z, w] = times(projection, times(view, point));
  return z > 0 && z < w;
}

describe('with nothing but a lens given', () => {
  test.each([
    ['a box', BOX],
    ['a huge box', scaled(1e30)],
    ['a tiny box', scaled(1e-30)],
    ['a box far from the origin', { min: [1e8, -1e8, 1e8], max: [1e8 + 1, -1e8 + 2, 1e8 + 3] }],
    ['a flat box', { min: [0, 0, 0], max: [3, 0, 2] }],
    ['a long box', { min: [0, 0, 0], max: [1, 1, 1000] }],
  ])('%s nearly touches the border, and is not clipped', (_, bounds) => {
    for (const lens of EVERY_LENS) {
      const camera = fitCamera(bounds, lens);
      const clipped = cornersOf(bounds).filter((corner) => !isBetweenThePlanes(camera, corner));
      expect({ lens, clipped, reach: reach(camera, bounds) }).toEqual({
        lens,
        clipped: [],
        reach: expect.closeTo(0.95, 4),
      });
    }
  });

  test.each([
    ['a point', { min: CENTRE, max: CENTRE }],
    ['a distant point', { min: [1e20, 0, 0], max: [1e20, 0, 0] }],
    ['a line', { min: [0, 0, 0], max: [0, 0, 5] }],
  ])('%s is in view', (_, bounds) => {
    for (const lens of EVERY_LENS) {
      const camera = fitCamera(bounds, lens);
      expect(reach(camera, bounds)).toBeLessThan(0.96);
      expect(cornersOf(bounds).filter((corner) => !isBetweenThePlanes(camera, corner))).toEqual([]);
    }
  });

  test('empty bounds give a view of the origin', () => {
    const camera = fitCamera(emptyBounds(), { aspect: 1 });
    expect(toNdc(camera, [0, 0, 0]).slice(0, 2)).toEqual(closeTo([0, 0]));
    expect(isBetweenThePlanes(camera, [0, 0, 0])).toBe(true);
  });

  test.each([
    [{}, false],
    [{ orthoHeight: 3 }, true],
    [{ view: 'front' }, true],
    [{ view: 'cabinet' }, true],
    [{ view: 'front', fovYDegrees: 30 }, false],
  ])('with %o, being parallel is %s', (options, isParallel) => {
    expect(clipSpaceOf(fitCamera(BOX, { aspect: 1, ...options })).isParallel).toBe(isParallel);
  });
});

describe('what is given is kept', () => {
  test('everything', () => {
    const place = { eye: [-1, 2, 30], target: [4, 0, 1], up: [1, 0, 2] };
    const lens = { fovYDegrees: 33, aspect: 1.5, near: 0.25, far: 70 };
    const camera = fitCamera(BOX, { ...place, ...lens });
    expect([...camera.view]).toEqual(closeTo([...lookAt(place.eye, place.target, place.up)]));
    expect([...camera.projection]).toEqual(closeTo([...perspective(lens)]));
  });

  test('an eye looks at the centre', () => {
    const camera = fitCamera(BOX, { aspect: 1, eye: [3, 15, 11] });
    expect(times(camera.view, CENTRE)).toEqual(closeTo([0, 0, -13, 1]));
  });

  test('an eye at the centre looks down -z', () => {
    const camera = fitCamera(BOX, { aspect: 1, eye: CENTRE });
    expect(times(camera.view, [3, 3, 4])).toEqual(closeTo([0, 0, -2, 1]));
  });

  test('an eye with a view looks the way of that view', () => {
    const camera = fitCamera(BOX, { aspect: 1, eye: [20, 1, 1], view: 'right' });
    expect(times(camera.view, [0, 1, 1])).toEqual(closeTo([0, 0, -20, 1]));
  });

  test.each([[[1, 2, 3]], [[40, 0, 0]], [[3, 3, 500]]])(
    'a target at %j has all in view round it',
    (target) => {
      const camera = fitCamera(BOX, { aspect: 1, target, view: 'front', fovYDegrees: 45 });
      expect(toNdc(camera, target).slice(0, 2)).toEqual(closeTo([0, 0]));
      expect(reach(camera, BOX)).toBeLessThan(0.96);
      expect(cornersOf(BOX).filter((corner) => !isBetweenThePlanes(camera, corner))).toEqual([]);
    },
  );

  test('a height is in the units of the model', () => {
    const camera = fitCamera(BOX, { aspect: 2, view: 'front', orthoHeight: 10 });
    expect(toNdc(camera, [13, 8, 0]).slice(0, 2)).toEqual(closeTo([1, 1]));
  });

  test.each([{ fovYDegrees: 45 }, { orthoHeight: 1 }])(
    'one plane makes room for the other, with %o',
    (lens) => {
      const options = { aspect: 1, eye: [3, 3, 100], ...lens };
      expect(fitCamera(BOX, { ...options, near: 1e4 })).toMatchObject({
        near: 1e4,
        far: expect.toSatisfy((far) => far > 1e4),
      });
      expect(fitCamera(BOX, { ...options, far: 1e-9 })).toMatchObject({
        near: expect.toSatisfy((near) => near < 1e-9),
        far: 1e-9,
      });
    },
  );
});

describe('with the eye inside the bounds', () => {
  const inside = { aspect: 1, eye: [3, 3, 8], target: [3, 3, 0] };

  test('a perspective keeps what is a hair in front of the eye, and the far wall', () => {
    const camera = fitCamera(BOX, inside);
    expect([8 - 1e-5, 3].map((z) => isBetweenThePlanes(camera, [3, 3, z]))).toEqual([true, true]);
  });

  test('a parallel projection keeps what is behind the eye too', () => {
    const camera = fitCamera(BOX, { ...inside, orthoHeight: 2 });
    expect(cornersOf(BOX).filter((corner) => !isBetweenThePlanes(camera, corner))).toEqual([]);
  });
});

test('an eye that looks away from the bounds is still a camera', () => {
  const camera = fitCamera(BOX, { aspect: 1, eye: [3, 3, 20], target: [3, 3, 21] });
  expect(isBetweenThePlanes(camera, [3, 3, 21])).toBe(true);
});

test.each([
  [{ aspect: 0 }, 'aspect must be greater than 0'],
  [{ eye: CENTRE, target: CENTRE }, 'eye and target are the same point (3, 3, 6)'],
  [{ eye: [0, 0, 0], target: CENTRE, view: 'top' }, 'view top cannot go with both'],
  [{ up: [0, 0, 0] }, 'up must not be the zero vector'],
  [{ view: 'toString' }, 'view must be one of front, back'],
  [{ fovYDegrees: 30, orthoHeight: 1 }, 'not both'],
  [{ fovYDegrees: 180 }, 'fovYDegrees must be less than 180'],
  [{ orthoHeight: -1 }, 'orthoHeight must be greater than 0'],
  [{ orthoHeight: 1e-320 }, 'too large or too small'],
  [{ eye: [1e300, 0, 0] }, 'too large or too small'],
  [{ near: 0 }, 'near must be greater than 0'],
  [{ far: -1 }, 'far must be greater than 0'],
  [{ near: 3, far: 2 }, 'near (3) must be less than far (2)'],
  [{ view: 'top', far: Infinity }, 'far must be a finite number'],
])('%o is refused', (options, message) => {
  expect(() => fitCamera(BOX, { aspect: 1, ...options })).toThrow(message);
});
