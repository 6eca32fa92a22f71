import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  aspectOf,
  fitViewport,
  lookAt,
  oblique,
  perspective,
  project,
  rayThroughPixel,
  splitViewport,
  unproject,
  windowToViewport,
} from 'zmin/viewing';
import { closeTo, distance, numberIn, testRefusals } from './support.ts';

const VIEWPORT = { x: 10, y: 20, width: 200, height: 100, minDepth: 0.25, maxDepth: 0.75 };
const view = lookAt([0, 0, 5], [0, 0, 0]);
const wide = { view, projection: perspective({ fovYDegrees: 90, aspect: 2, near: 1, far: 9 }) };
const endless = { view, projection: perspective({ fovYDegrees: 90, aspect: 2, near: 1 }) };
const cabinet = {
  view,
  projection: oblique({ height: 4, aspect: 2, near: -1, far: 9, depthScale: 'cabinet' }),
};

test("the view volume's corners are projected to the viewport's, at the ends of its depth range", () => {
  expect(project([-2, 1, 4], wide, VIEWPORT)).toEqual(closeTo([10, 20, 0.25]));
  expect(project([18, -9, -4], wide, VIEWPORT)).toEqual(closeTo([210, 120, 0.75]));
});

test('what is behind the eye has no place in a perspective, but has one in parallel', () => {
  expect([project([1, 1, 5], wide, VIEWPORT), project([1, 1, 6], wide, VIEWPORT)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(project([1, 1, 6], cabinet, VIEWPORT)[2]).toBeCloseTo(0.25, 9);
});

test.each([wide, endless, cabinet])(
  'unproject and the ray both lead back to a projected point (%#)',
  (camera) => {
    const coordinate = numberIn(-3, 3);
    fc.assert(
      fc.property(fc.tuple(coordinate, coordinate, coordinate), (point) => {
        const place = project(point, camera, VIEWPORT);
        expect(unproject(place, camera, VIEWPORT)).toEqual(closeTo(point));
        const { origin, direction } = rayThroughPixel(place.slice(0, 2), camera, VIEWPORT);
        expect(origin[2]).toBeCloseTo(camera === cabinet ? 6 : 4, 9);
        expect(origin.map((value, axis) => value + distance(point, origin) * direction[axis])).toEqual(
          closeTo(point),
        );
      }),
    );
  },
);

test('a camera that is changed in place projects anew', () => {
  const camera = { ...wide, view: view.slice() };
  expect(project([0, 0, 0], camera, VIEWPORT)[0]).toBeCloseTo(110, 9);
  camera.view[12] += 5;
  expect(project([0, 0, 0], camera, VIEWPORT)[0]).toBeCloseTo(160, 9);
});

test('a ray keeps its direction far from the origin', () => {
  const camera = {
    view: lookAt([1e9, 0, 1e9], [1e9, 0, 0]),
    projection: perspective({ fovYDegrees: 90, aspect: 2, near: 1e-3 }),
  };
  expect(rayThroughPixel([210, 20], camera, VIEWPORT).direction).toEqual(
    closeTo(
      [2, 1, -1].map((value) => value / Math.sqrt(6)),
      12,
    ),
  );
});

test('with wide pixels, a square is drawn over fewer columns than rows', () => {
  const size = { width: 100, height: 100 };
  const camera = { view, projection: perspective({ fovYDegrees: 90, aspect: aspectOf(size, 2), near: 1 }) };
  expect(project([1, 1, 0], camera, size).slice(0, 2)).toEqual(closeTo([55, 40]));
});

describe('a square window in a wide viewport', () => {
  test.each([
    [{ fit: 'stretch' }, [10, 20, 210, 120]],
    [undefined, [60, 20, 160, 120]],
    [{ fit: 'cover' }, [10, -30, 210, 170]],
    [{ pixelAspect: 2 }, [85, 20, 135, 120]],
  ])('with %j lands on %j', (options, [left, top, right, bottom]) => {
    const [a, b, c, d, e, f] = windowToViewport({ left: 1, right: 5, bottom: -3, top: 1 }, VIEWPORT, options);
    const mapped = (x, y) => [a * x + c * y + e, b * x + d * y + f];
    expect([...mapped(1, 1), ...mapped(5, -3)]).toEqual(closeTo([left, top, right, bottom]));
    expect(fitViewport(VIEWPORT, 1, options)).toEqual({
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
    });
  });
});

test('a split fills the area but for its gaps', () => {
  expect(splitViewport(VIEWPORT, { columns: 2, rows: 2, gapPixels: 4 })).toEqual(
    [
      [10, 20],
      [112, 20],
      [10, 72],
      [112, 72],
    ].map(([x, y]) => ({ x, y, width: 98, height: 48 })),
  );
});

testRefusals([
  [() => project([0, 0, NaN], wide, VIEWPORT), 'point[2] must be a finite number'],
  [() => project([0, 0, 0], wide, { width: 0, height: 1 }), 'viewport.width must be greater than 0'],
  [() => project([0, 0, 0], wide), 'viewport.width must be a finite number'],
  [() => unproject([0, 0, 0.75], endless, VIEWPORT), 'lies at infinity'],
  [
    () => unproject([0, 0, 1], wide, { ...VIEWPORT, minDepth: 0.75 }),
    'viewport.minDepth equals viewport.maxDepth',
  ],
  [
    () => windowToViewport({ left: 0, right: 0, bottom: 0, top: 1 }, VIEWPORT),
    'window.left (0) must be less than window.right',
  ],
  [() => splitViewport(VIEWPORT, { columns: 1.5 }), 'columns must be a whole number'],
  [() => splitViewport(VIEWPORT, { rows: 2, gapPixels: 100 }), 'gapPixels (100) leaves no room'],
]);
