import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  clipCohenSutherland,
  clipHomogeneousSegment,
  clipLiangBarsky,
  clipNichollLeeNicholl,
  clipSegment,
  outcode,
} from 'zmin/clipping';
import { closeTo, testRefusals } from '../viewing/support.ts';
import { boxOf, gridCoordinate, planesOfBox, pointOf, RUNS, roundedCoordinate, valueOn } from './support.ts';

const SQUARE = { min: [0, 0], max: [4, 4] };
const CLIPPERS = [
  ['Cohen-Sutherland', clipCohenSutherland, [2, 3]],
  ['Liang-Barsky', clipLiangBarsky, [2, 3]],
  ['Nicholl-Lee-Nicholl', clipNichollLeeNicholl, [2]],
  ['clipping by planes', (from, to, box) => clipSegment(from, to, planesOfBox(box)), [2, 3]],
];

/** Tries both ends and the crossing with every plane, each as a fraction, which is exact for whole numbers. */
function bruteForce(from, to, planes) {
  const values = planes.map((plane) => [valueOn(plane, from), valueOn(plane, to)]);
  const crossings = values.map(([a, b]) => [a * Math.sign(a - b), Math.abs(a - b)]);
  const kept = [[0, 1], [1, 1], ...crossings]
    .filter(([part, whole]) => whole > 0 && part >= 0 && part <= whole)
    .filter(([part, whole]) => values.every(([a, b]) => a * (whole - part) + b * part >= -1e-13))
    .map(([part, whole]) => part / whole);
  if (kept.length === 0) return undefined;
  return [Math.min(...kept), Math.max(...kept)].map((t) =>
    closeTo(from.map((value, i) => value + t * (to[i] - value))),
  );
}

describe.each(CLIPPERS)('%s', (_, clip, allDimensions) => {
  test.each([
    ['across', [-2, 1], [6, 3], [0, 1.5, 4, 2.5]],
    ['backwards through two corners', [5, 5], [-1, -1], [4, 4, 0, 0]],
    ['touching a corner', [-1, 3], [1, 5], [0, 4, 0, 4]],
    ['just past a corner', [-1, 3.000001], [1, 5], undefined],
    ['along a side', [4, -9], [4, 2], [4, 0, 4, 2]],
    ['parallel to a side, outside', [-9, 5], [9, 5], undefined],
    ['of no length, on a side', [0, 2], [0, 2], [0, 2, 0, 2]],
    ['of no length, outside', [5, 2], [5, 2], undefined],
    ['with an attribute', [-4, 2, 10], [4, 2, 30], [0, 2, 20, 4, 2, 30]],
  ])('clips a segment %s', (_, from, to, expected) => {
    expect(clip(from, to, SQUARE)?.flat()).toEqual(expected);
  });

  describe.each(allDimensions)('in %iD', (dimensions) => {
    test.each([
      ['on a grid', gridCoordinate],
      ['with rounding', roundedCoordinate],
    ])('agrees with brute force %s', (_, coordinate) => {
      const point = pointOf(coordinate, dimensions);
      fc.assert(
        fc.property(point, point, boxOf(coordinate, dimensions), (from, to, box) => {
          expect(clip(from, to, box)).toEqual(bruteForce(from, to, planesOfBox(box)));
        }),
        RUNS,
      );
    });
  });
});

test('the box clippers agree on lines through a corner, and leave nothing outside, however it rounds', () => {
  const point = pointOf(roundedCoordinate, 2);
  fc.assert(
    fc.property(point, boxOf(roundedCoordinate, 2), (from, box) => {
      const to = from.map((value, axis) => value + 1.7 * (box.max[axis] - value));
      const results = CLIPPERS.slice(0, 3).map(([, clip]) => clip(from, to, box));
      for (const end of results.flatMap((ends) => ends ?? [])) expect(outcode(end, box)).toBe(0);
      // A segment that only grazes may be kept as a point or lost.
      const lengths = results.map((ends) =>
        ends ? Math.hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]) : 0,
      );
      expect(lengths).toEqual(closeTo([lengths[0], lengths[0], lengths[0]], 7));
    }),
    RUNS,
  );
});

test('an outcode has a bit for each side that the point lies beyond', () => {
  const cube = { min: [0, 0, 0], max: [1, 1, 1] };
  expect(
    [
      [-1, 2, 0],
      [2, -1, 2],
      [1, 1, -1],
      [0, 1, 0],
    ].map((point) => outcode(point, cube)),
  ).toEqual([9, 38, 16, 0]);
});

test('any planes clip as brute force does', () => {
  const point = pointOf(gridCoordinate, 3);
  fc.assert(
    fc.property(point, point, fc.array(pointOf(gridCoordinate, 4), { maxLength: 4 }), (from, to, planes) => {
      expect(clipSegment(from, to, planes)).toEqual(bruteForce(from, to, planes));
    }),
    RUNS,
  );
});

describe.each([
  ['zero-to-one', 0],
  ['reversed', 0],
  ['negative-one-to-one', -1],
])('in homogeneous space with depth %s', (depth, leastZ) => {
  test('a segment is what is left of it in ndc, whatever w its ends have', () => {
    const [point, w] = [
      pointOf(
        gridCoordinate.map((value) => value / 2),
        3,
      ),
      fc.integer({ min: 1, max: 9 }),
    ];
    fc.assert(
      fc.property(point, point, w, w, (from, to, fromW, toW) => {
        const ends = clipHomogeneousSegment(
          [...from, 1].map((value) => value * fromW),
          [...to, 1].map((value) => value * toW),
          depth,
        );
        const expected = clipLiangBarsky(from, to, { min: [-1, -1, leastZ], max: [1, 1, 1] });
        expect(ends?.map(([x, y, z, w]) => [x / w, y / w, z / w])).toEqual(
          expected?.map((end) => closeTo(end)),
        );
      }),
      RUNS,
    );
  });

  test('nothing behind the eye comes back into view', () => {
    expect(clipHomogeneousSegment([0, 0, -1, -2], [1, 1, -2, -3], depth)).toBeUndefined();
    expect(clipHomogeneousSegment([1, 0, 2, 4], [1, 0, -2, -4], depth)[1]).toEqual(closeTo([1, 0, 0.5, 1]));
  });
});

testRefusals([
  [() => clipLiangBarsky([0, NaN], [1, 1], SQUARE), 'from[1] must be a finite number'],
  [() => clipCohenSutherland([0, 0, 0], [1, 1], SQUARE), 'to must have 3 numbers'],
  [
    () => clipLiangBarsky([0, 0], [1, 1], { min: [2, 0], max: [1, 1] }),
    'box.min[0] (2) is greater than box.max[0] (1)',
  ],
  [
    () => clipNichollLeeNicholl([0, 0, 0], [1, 1, 1], { min: [0, 0, 0], max: [1, 1, 1] }),
    'box.min must have 2 numbers',
  ],
  [() => clipSegment([0, 0], [1, 1], [[1, 0, 0, 0]]), 'from must have 3 numbers'],
  [() => clipSegment([0, 0], [1, 1], [1, 0, 0]), 'planes[0] must have 2 numbers'],
  [() => clipHomogeneousSegment([0, 0, 0, 1], [0, 0, 0, 1], 'gl'), 'depth must be one of'],
]);
