import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  axonometric,
  fitCamera,
  fitNearAndFar,
  frustum,
  lookAt,
  oblique,
  perspective,
  phigsCamera,
  pointPerspective,
  project,
  screenCamera,
  vanishingPoints,
  viewVolumeCorners,
} from 'zmin/viewing';
import { identity } from '../reference/matrices.ts';
import { closeTo, cornersOf, distance, minus, numberIn, testRefusals, toNdc } from './support.ts';

const CUBE = { min: [-1, -1, -1], max: [1, 1, 1] };
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const SIZE = { width: 400, height: 400 };

/** How the world's axes are drawn, by a parallel camera whose picture is 2 units high and wide. */
const drawnAxes = (camera) =>
  AXES.map((axis) => minus(toNdc(camera, axis), toNdc(camera, [0, 0, 0])).slice(0, 2));

test('an axonometric view has the foreshortening that is asked for', () => {
  const ratio = numberIn(0.71, 1);
  fc.assert(
    fc.property(fc.tuple(ratio, ratio, ratio), (ratios) => {
      const camera = fitCamera(CUBE, { aspect: 1, orthoHeight: 2, view: axonometric(ratios) });
      const scale = Math.SQRT2 / Math.hypot(...ratios);
      expect(drawnAxes(camera).map((axis) => Math.hypot(...axis))).toEqual(
        closeTo(ratios.map((each) => each * scale)),
      );
    }),
  );
});

describe.each([
  ['cavalier', 1],
  ['cabinet', 0.5],
  [0.3, 0.3],
])('an oblique projection at depth scale %s', (depthScale, length) => {
  test.each([
    [undefined, 45],
    [150, 150],
    [-30, -30],
  ])('told %s, recedes at %i degrees and keeps the front', (recedingDegrees, degrees) => {
    const towardsEye = [Math.cos, Math.sin].map((part) => -length * part((degrees * Math.PI) / 180));
    const projection = oblique({
      height: 2,
      aspect: 1,
      near: -1,
      far: 9,
      planeDistance: 4,
      depthScale,
      recedingDegrees,
    });
    const view =
      typeof depthScale === 'string' ? depthScale : { azimuthDegrees: 0, elevationDegrees: 0, depthScale };
    for (const camera of [
      { view: lookAt([0, 0, 4], [0, 0, 0]), projection },
      fitCamera(CUBE, { aspect: 1, orthoHeight: 2, view, recedingDegrees }),
    ]) {
      expect(drawnAxes(camera)).toEqual([[1, 0], [0, 1], towardsEye].map((axis) => closeTo(axis)));
      expect(toNdc(camera, [0, 0, 0]).slice(0, 2)).toEqual(closeTo([0, 0]));
    }
  });
});

test('an off-axis frustum has its window in the near plane', () => {
  const camera = {
    view: identity(),
    projection: frustum({ left: 1, right: 3, bottom: -2, top: -1, near: 2, far: 6 }),
  };
  expect(toNdc(camera, [1, -2, -2])).toEqual(closeTo([-1, -1, 0]));
  expect(toNdc(camera, [9, -3, -6])).toEqual(closeTo([1, 1, 1]));
});

// With n along +x and v along +z, u is +y.
const PHIGS = {
  kind: 'perspective',
  referencePoint: [10, 20, 30],
  normal: [2, 0, 0],
  up: [1, 0, 1],
  projectionPoint: [3, -1, 9],
  window: { left: -1, right: 5, bottom: 1, top: 3 },
  viewPlane: 1,
  frontPlane: 5,
  backPlane: -7,
};
const fromUvn = ([u, v, n]) => [10 + n, 20 + u, 30 + v];

describe('the PHIGS view volume', () => {
  const windowCorners = [
    [-1, 1],
    [5, 1],
    [-1, 3],
    [5, 3],
  ];
  const expectCorners = (options, onPlane) =>
    expect(viewVolumeCorners(phigsCamera(options))).toEqual(
      [5, -7].flatMap((n) => windowCorners.map((corner) => closeTo(fromUvn([...onPlane(corner, n), n])))),
    );

  test.each([1, 6, 11])(
    'in perspective runs from the projection point through a window at n = %i',
    (viewPlane) => {
      expectCorners({ ...PHIGS, viewPlane }, ([u, v], n) => [
        3 + ((u - 3) * (9 - n)) / (9 - viewPlane),
        -1 + ((v + 1) * (9 - n)) / (9 - viewPlane),
      ]);
    },
  );

  test.each([9, 3, -3])(
    "in parallel runs along the line from a projection point at n = %i to the window's centre",
    (pointN) => {
      expectCorners({ ...PHIGS, kind: 'parallel', projectionPoint: [3, -1, pointN] }, ([u, v], n) => [
        u + (n - 1) / (pointN - 1),
        v - (3 * (n - 1)) / (pointN - 1),
      ]);
    },
  );
});

const SCREEN = { bottomLeft: [0, 0, 0], bottomRight: [4, 0, -3], topLeft: [1, 2, -1] };

test('a fixed screen fills the picture, wherever the eye is', () => {
  const offset = fc.integer({ min: -3, max: 3 });
  fc.assert(
    fc.property(offset, offset, offset, (x, y, z) => {
      const camera = screenCamera({ eye: [6 + x, y, 8 + z], screen: SCREEN, near: 0.1 });
      const beyondCentre = [2.5, 1, -2].map((value, axis) => 2 * value - [6 + x, y, 8 + z][axis]);
      const places = [...Object.values(SCREEN), [5, 2, -4], beyondCentre].map((point) =>
        toNdc(camera, point).slice(0, 2),
      );
      expect(places).toEqual(
        [
          [-1, -1],
          [1, -1],
          [-1, 1],
          [1, 1],
          [0, 0],
        ].map((place) => closeTo(place)),
      );
    }),
  );
});

const LENS = { eye: [5, 4, 8], target: [0, 1, 0], fovYDegrees: 40, aspect: 1, near: 0.1 };

describe.each([
  [1, [false, false, true]],
  [2, [true, false, true]],
  [3, [true, true, true]],
])('%i-point perspective', (points, converges) => {
  const camera = pointPerspective({ ...LENS, points });
  const found = vanishingPoints(camera, SIZE);

  test('has that many vanishing points, and the target in the middle', () => {
    expect(found.map(Boolean)).toEqual(converges);
    expect(project(LENS.target, camera, SIZE).slice(0, 2)).toEqual(closeTo([200, 200]));
  });

  test("draws a cube's edges towards them, or else parallel", () => {
    AXES.forEach((axis, i) => {
      for (const corner of cornersOf(CUBE)) {
        const [from, to] = [corner, minus(corner, axis)].map((point) => project(point, camera, SIZE));
        const [edge, aim] = [minus(to, from), found[i] ? minus(found[i], from) : axis];
        expect((edge[0] * aim[1] - edge[1] * aim[0]) / Math.hypot(...aim)).toBeCloseTo(0, 7);
      }
    });
  });
});

test('a one-point picture plane faces the nearest side, whichever axis is up', () => {
  const camera = pointPerspective({ ...LENS, points: 1, eye: [-9, 2, 3], up: [0, 0, 1] });
  expect(vanishingPoints(camera, SIZE).map(Boolean)).toEqual([true, false, false]);
});

describe('fitted near and far planes', () => {
  test('hold the bounds, and are not wasteful', () => {
    const { near, far } = fitNearAndFar(CUBE, lookAt([0, 0, 10], [0, 0, 0]));
    expect([near > 4, near < 9, far > 11, far < 25]).toEqual([true, true, true, true]);
  });

  test('start ahead of an eye among the bounds, or in parallel behind it', () => {
    expect(fitNearAndFar(CUBE, identity()).near).toBeGreaterThan(0);
    expect(fitNearAndFar(CUBE, identity(), 'parallel').near).toBeLessThan(-1);
  });
});

test("a view volume's corners are as far apart as the lens says", () => {
  const projection = perspective({ fovYDegrees: 90, aspect: 2, near: 1, far: 5 });
  const corners = viewVolumeCorners({ view: lookAt([1, 2, 3], [4, 4, 4]), projection });
  expect(
    [
      [0, 1],
      [0, 2],
      [4, 5],
      [4, 6],
    ].map(([a, b]) => distance(corners[a], corners[b])),
  ).toEqual(closeTo([4, 2, 20, 10]));
});

const slanted = { height: 2, aspect: 1, near: 0, far: 1 };
testRefusals([
  [() => axonometric([1, 0.5, 0.5]), 'no view has ratios 1 : 0.5 : 0.5'],
  [() => axonometric([0, 0, 0]), 'ratios must be greater than 0'],
  [() => oblique({ ...slanted, depthScale: 'military' }), 'depthScale must be one of cavalier, cabinet'],
  [
    () => oblique({ ...slanted, depthScale: 1, recedingDegrees: NaN }),
    'recedingDegrees must be a finite number',
  ],
  [() => frustum({ left: 1, right: 1, bottom: 0, top: 1, near: 1 }), 'left (1) must be less than right (1)'],
  [
    () => frustum({ left: 0, right: 1, bottom: 0, top: 1, near: 2, far: 2 }),
    'near (2) must be less than far (2)',
  ],
  [() => phigsCamera({ ...PHIGS, viewPlane: 9 }), 'projectionPoint lies in the view plane'],
  [() => phigsCamera({ ...PHIGS, frontPlane: 9 }), "frontPlane (9) must be less than projectionPoint's n"],
  [() => phigsCamera({ ...PHIGS, backPlane: 6 }), 'backPlane (6) must be less than frontPlane (5)'],
  [
    () => phigsCamera({ ...PHIGS, window: { ...PHIGS.window, top: 1 } }),
    'window.bottom (1) must be less than window.top (1)',
  ],
  [() => screenCamera({ eye: [8, 0, -6], screen: SCREEN, near: 1 }), "eye lies in the screen's plane"],
  [() => screenCamera({ eye: [0, 0, -9], screen: SCREEN, near: 1 }), 'eye lies behind the screen'],
  [
    () => screenCamera({ eye: [0, 0, 9], screen: { ...SCREEN, topLeft: [0, 0, 0] }, near: 1 }),
    'screen is empty',
  ],
  [() => pointPerspective({ ...LENS, points: 4 }), 'points must be 1, 2 or 3'],
  [() => pointPerspective({ ...LENS, points: 2, eye: [0, 9, 0] }), 'eye is straight above or below target'],
  [() => viewVolumeCorners(pointPerspective({ ...LENS, points: 3 })), 'endless view volume'],
]);
