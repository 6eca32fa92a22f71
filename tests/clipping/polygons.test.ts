import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clipHomogeneousPolygon, clipPolygon, clipSegment, intersectConvexPolygons } from 'zmin/clipping';
import { closeTo, dot, testRefusals } from '../viewing/support.ts';
import { areaOf, edgesOf, gridCoordinate, pointOf, RUNS, roundedCoordinate, valueOn } from './support.ts';

const square = (x, y, side = 2) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const linesOf = (polygon) =>
  edgesOf(polygon).map(([[x0, y0], [x1, y1]]) => [y0 - y1, x1 - x0, x0 * y1 - x1 * y0]);
const holds = (polygon, point) => linesOf(polygon).every((line) => valueOn(line, point) >= -1e-12);

/** Counter-clockwise, with points along its edges left in. */
function hullOf(points) {
  const centre = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const angleOf = ([x, y]) => Math.atan2(y - centre[1], x - centre[0]);
  const isEdge = (from, to) =>
    `${from}` !== `${to}` && points.every((point) => valueOn(linesOf([from, to])[0], point) >= -1e-13);
  return points
    .filter((from) => points.some((to) => isEdge(from, to)))
    .sort((a, b) => angleOf(a) - angleOf(b));
}

const convexOf = (coordinate) =>
  fc
    .array(pointOf(coordinate, 2), { minLength: 3, maxLength: 9 })
    .map(hullOf)
    .filter((hull) => areaOf(hull) > 0.01);

/** Each polygon's vertices and every crossing of two edges' lines, as far as both polygons hold them. */
function commonPoints(first, second) {
  const crossings = linesOf(first).flatMap(([a, b, c]) =>
    linesOf(second).map(([d, e, f]) =>
      [b * f - c * e, c * d - a * f].map((value) => value / (a * e - b * d)),
    ),
  );
  return [...first, ...second, ...crossings].filter(
    (point) => point.every(Number.isFinite) && holds(first, point) && holds(second, point),
  );
}

/** Two convex sets are equal if they reach equally far in every direction. */
const reachOf = (points) =>
  Array.from({ length: 24 }, (_, i) =>
    Math.max(-99, ...points.map((point) => dot(point, [Math.cos(i), Math.sin(i)]))),
  );

const turned = (polygon, angle) =>
  polygon.map(([x, y]) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ]);

describe('the intersection of convex polygons', () => {
  test.each([
    ['on a grid', gridCoordinate],
    ['with rounding', roundedCoordinate],
  ])('agrees with brute force and Sutherland-Hodgman %s', (_, coordinate) => {
    fc.assert(
      fc.property(convexOf(coordinate), convexOf(coordinate), fc.boolean(), (first, second, isClockwise) => {
        const common = intersectConvexPolygons(isClockwise ? first.toReversed() : first, second);
        expect(reachOf(common)).toEqual(closeTo(reachOf(commonPoints(first, second)), 6));
        expect(areaOf(common)).toBeCloseTo(areaOf(clipPolygon(first, linesOf(second))), 9);
      }),
      RUNS,
    );
  });

  test('keeps its area when shared and upright edges are turned off the grid', () => {
    const angle = fc.constantFrom(Math.PI, Math.PI / 2, Math.PI / 4, 1e-16, 1e-9, 1);
    fc.assert(
      fc.property(convexOf(gridCoordinate), convexOf(gridCoordinate), angle, (first, second, angle) => {
        const common = intersectConvexPolygons(turned(first, angle), turned(second, angle));
        expect(areaOf(common)).toBeCloseTo(areaOf(clipPolygon(first, linesOf(second))), 9);
      }),
      RUNS,
    );
  });

  test.each([
    ['overlapping', square(1, 1), square(1, 1, 1)],
    ['the same', square(0, 0), square(0, 0)],
    [
      'sharing part of an edge',
      square(2, 1),
      [
        [2, 1],
        [2, 2],
      ],
    ],
    ['sharing a corner', square(2, 2), [[2, 2]]],
    [
      'a segment across',
      [
        [-1, 1],
        [3, 1],
      ],
      [
        [0, 1],
        [2, 1],
      ],
    ],
    ['a point within', [[1, 1]], [[1, 1]]],
    ['apart', square(0, 3), []],
    ['empty', [], []],
  ])('that are %s', (_, other, expected) => {
    expect(intersectConvexPolygons(square(0, 0), other)).toEqual(expected);
  });

  test('copes with vertices by the ten thousand', () => {
    const circle = (x) =>
      Array.from({ length: 50_000 }, (_, i) => [
        x + Math.cos((i * Math.PI) / 25_000),
        Math.sin((i * Math.PI) / 25_000),
      ]);
    expect(areaOf(intersectConvexPolygons(circle(0), circle(1)))).toBeCloseTo(
      (2 * Math.PI) / 3 - Math.sqrt(3) / 2,
      7,
    );
  });
});

describe('Sutherland-Hodgman', () => {
  const line = pointOf(gridCoordinate, 3).filter(([a, b]) => a !== 0 || b !== 0);

  test('splits any polygon, concave or crossing itself, into two whose areas add up', () => {
    fc.assert(
      fc.property(fc.array(pointOf(gridCoordinate, 2)), line, (polygon, cut) => {
        const [kept, rest] = [cut, cut.map((value) => -value)].map((side) => clipPolygon(polygon, [side]));
        expect(areaOf(kept) + areaOf(rest)).toBeCloseTo(areaOf(polygon), 9);
        for (const vertex of kept) expect(valueOn(cut, vertex)).toBeGreaterThan(-1e-12);
      }),
      RUNS,
    );
  });

  test('carries attributes along', () => {
    const attribute = ([x, y, z]) => 3 * x - y + 2 * z + 1;
    const triangle = fc.array(pointOf(roundedCoordinate, 3), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(triangle, fc.array(pointOf(gridCoordinate, 4), { maxLength: 3 }), (corners, planes) => {
        for (const vertex of clipPolygon(
          corners.map((corner) => [...corner, attribute(corner)]),
          planes,
        )) {
          expect(vertex[3]).toBeCloseTo(attribute(vertex), 9);
        }
      }),
    );
  });

  test('cuts an edge at the very same point, whichever way it runs, and as a segment', () => {
    const point = pointOf(roundedCoordinate, 2);
    fc.assert(
      fc.property(point, point, point, point, (a, b, c, d) => {
        const cut = [0.3, 0.7, 0.1];
        for (const end of clipSegment(a, b, [cut]) ?? []) {
          expect(clipPolygon([a, b, c], [cut])).toContainEqual(end);
          expect(clipPolygon([b, a, d], [cut])).toContainEqual(end);
        }
      }),
    );
  });

  test('in homogeneous space, leaves of a floor under the eye what the eye sees', () => {
    // A right-angled lens with planes at 1 and 5, and a floor 2 below it.
    const floor = square(-99, -99, 198).map(([x, distance]) => [x, -2, 1.25 * (distance - 1), distance]);
    const seen = clipHomogeneousPolygon(floor).map(([x, , , w]) => [x, w]);
    expect(reachOf(seen)).toEqual(
      closeTo(
        reachOf([
          [-2, 2],
          [2, 2],
          [5, 5],
          [-5, 5],
        ]),
      ),
    );
    expect(areaOf(seen)).toBeCloseTo(21, 9);
  });
});

const star = [0, 2, 4, 1, 3].map((i) => [Math.cos(i * 0.4 * Math.PI), Math.sin(i * 0.4 * Math.PI)]);
testRefusals([
  [
    () =>
      intersectConvexPolygons(
        [
          [0, 0],
          [4, 0],
          [1, 1],
          [0, 4],
        ],
        square(0, 0),
      ),
    'first is not convex',
  ],
  [() => intersectConvexPolygons(square(0, 0), star), 'second is not convex'],
  [
    () =>
      clipPolygon(
        [
          [0, 0],
          [1, Infinity],
        ],
        [],
      ),
    'vertices[1][1] must be a finite number',
  ],
  [() => clipPolygon(square(0, 0)), 'planes must be a list'],
]);
