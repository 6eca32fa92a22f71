import fc from 'fast-check';
import { Triangle, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { classifyBox, classifyPoint, classifySphere, frustumPlanes } from 'zmin/clipping';
import { frustum, lookAt, oblique, perspective, viewVolumeCorners } from 'zmin/viewing';
import { identity } from '../reference/matrices.ts';
import { cornersOf, testRefusals, times } from '../viewing/support.ts';
import { boxOf, gridCoordinate, planesOfBox, pointOf, roundedCoordinate } from './support.ts';

const view = lookAt([2.5, 1.25, 3], [0, 0.1, 0]);
const VOLUME = { left: -1, right: 0.6, bottom: -0.5, top: 0.7, near: 2, far: 6 };
const FACES = [
  [0, 1, 3, 2],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 3, 7, 5],
];
const vector = (point) => new Vector3(...point);
const RUNS = { numRuns: 500 };

describe.each([
  ['a perspective', frustum(VOLUME)],
  ['an oblique', oblique({ ...VOLUME, depthScale: 0.3, planeDistance: 4 })],
])('against %s view volume', (_, projection) => {
  const planes = frustumPlanes({ view, projection });
  const corners = viewVolumeCorners({ view, projection }).map(vector);
  const triangles = FACES.flatMap(([a, b, c, d]) =>
    [
      [a, b, c],
      [a, c, d],
    ].map((face) => new Triangle(...face.map((i) => corners[i]))),
  );
  const isInView = (point) => {
    const [x, y, z, w] = times(projection, times(view, point));
    return Math.abs(x) <= w && Math.abs(y) <= w && z >= 0 && z <= w;
  };
  const point = pointOf(roundedCoordinate, 3);

  test('a point is inside if its clip coordinates are', () => {
    fc.assert(
      fc.property(point, (place) => {
        expect(classifyPoint(place, planes)).toBe(isInView(place) ? 'inside' : 'outside');
      }),
      RUNS,
    );
  });

  test('a sphere crosses just when it reaches the nearest face', () => {
    fc.assert(
      fc.property(point, (centre) => {
        const gap = Math.min(
          ...triangles.map((face) =>
            face.closestPointToPoint(vector(centre), new Vector3()).distanceTo(vector(centre)),
          ),
        );
        expect(classifySphere({ center: centre, radius: gap * 0.9999 }, planes)).toBe(
          isInView(centre) ? 'inside' : 'outside',
        );
        expect(classifySphere({ center: centre, radius: gap * 1.0001 }, planes)).toBe('crossing');
      }),
      RUNS,
    );
  });

  test('a box is outside just when an axis separates it', () => {
    const edges = [
      ...FACES.flatMap((face) =>
        face.map((from, i) => corners[from].clone().sub(corners[face[(i + 1) % 4]])),
      ),
      ...[
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map(vector),
    ];
    const axes = edges
      .flatMap((a) => edges.map((b) => a.clone().cross(b)))
      .filter((axis) => axis.length() > 1e-6);
    fc.assert(
      fc.property(boxOf(roundedCoordinate, 3), (box) => {
        const own = cornersOf(box).map(vector);
        const isApart = axes.some(
          (axis) => Math.max(...own.map((p) => p.dot(axis))) < Math.min(...corners.map((p) => p.dot(axis))),
        );
        expect(classifyBox(box, planes)).toBe(
          isApart ? 'outside' : cornersOf(box).every(isInView) ? 'inside' : 'crossing',
        );
      }),
      RUNS,
    );
  });

  test('a box round all of it crosses', () => {
    expect(classifyBox({ min: [-99, -99, -99], max: [99, 99, 99] }, planes)).toBe('crossing');
  });
});

test('boxes on a grid, which often touch or are flat, lie as their intervals do', () => {
  fc.assert(
    fc.property(boxOf(gridCoordinate, 3), boxOf(gridCoordinate, 3), (box, volume) => {
      const isApart = [0, 1, 2].some((i) => box.max[i] < volume.min[i] || box.min[i] > volume.max[i]);
      const isWithin = [0, 1, 2].every((i) => box.min[i] >= volume.min[i] && box.max[i] <= volume.max[i]);
      expect(classifyBox(box, planesOfBox(volume))).toBe(
        isApart ? 'outside' : isWithin ? 'inside' : 'crossing',
      );
    }),
    RUNS,
  );
});

test('the bounds of nothing are outside any volume', () => {
  const nothing = { min: Array(3).fill(Infinity), max: Array(3).fill(-Infinity) };
  expect(classifyBox(nothing, [])).toBe('outside');
});

test('a sphere that touches is inside from within, and crossing from without', () => {
  const planes = planesOfBox({ min: [0, 0, 0], max: [2, 2, 2] });
  const spheres = [
    [[1, 1, 1], 1],
    [[5, 6, 1], 5],
    [[5, 6, 1], 4.999],
    [[2, 2, 2], 0],
  ];
  expect(spheres.map(([centre, radius]) => classifySphere({ center: centre, radius }, planes))).toEqual([
    'inside',
    'crossing',
    'outside',
    'inside',
  ]);
});

test.each(['zero-to-one', 'negative-one-to-one', 'reversed'])(
  'an endless volume with depth %s has five planes',
  (depth) => {
    const planes = frustumPlanes({
      view: identity(),
      projection: perspective({ fovYDegrees: 90, aspect: 1, near: 1, depth }),
      depth,
    });
    expect(planes).toHaveLength(5);
    expect([-0.9, -1, -1e30].map((z) => classifyPoint([0, 0, z], planes))).toEqual([
      'outside',
      'inside',
      'inside',
    ]);
  },
);

testRefusals([
  [() => classifySphere({ center: [0, 0, 0], radius: -1 }, []), 'sphere.radius must be at least 0'],
  [() => classifyPoint([0, 0, 0], [[0, 0, 0, 1]]), 'planes[0] has no direction'],
]);
