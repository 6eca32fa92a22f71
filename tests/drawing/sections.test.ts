import { describe, expect, test } from 'vitest';
import { trapezoidsOf } from '../../src/mesh/sections/trapezoids.ts';
import { Random } from '../reference/random.ts';
import { box, torus } from '../reference/shapes.ts';
import {
  boxAt,
  boxOf,
  cameraFrom,
  crackedBox,
  drawn,
  FRONT,
  groupOf,
  groupWith,
  ISO,
  lengthOf,
  PIXELS_PER_UNIT,
  pixelsIn,
  polylinesIn,
  segmentsIn,
} from './support.ts';

const SPACING_PIXELS = 2;
const HATCHED = { cap: 'hatched', hatch: { spacingPixels: SPACING_PIXELS, angleDegrees: 37 } };
const HALF = { clipPlanes: [[0, 0, -1, 0]] };
const CUBE = box();
const ISO_EDGE = Math.sqrt(2 / 3);
const ISO_AREA = Math.sqrt(1 / 3);
const OCTANT = [
  [-1, 0, 0, 0],
  [0, -1, 0, 0],
  [0, 0, -1, 0],
];

/** Hatching covers an area with lines as long as the area over their spacing. */
function hatchedArea(svg, object?) {
  const caps = groupOf(svg, 'caps');
  const hatching = object === undefined ? caps : groupWith(caps, `data-object="${object}"`);
  return (pixelsIn(hatching) * SPACING_PIXELS) / PIXELS_PER_UNIT ** 2;
}

function twiceAreaOf(loop) {
  return loop.reduce((sum, [x, y], i) => sum + y * loop.at(i - 1)[0] - x * loop.at(i - 1)[1], 0);
}

function merged(...solids) {
  return {
    positions: solids.flatMap(({ positions, indices }) =>
      [...indices].flatMap((i) => [...positions.slice(3 * i, 3 * i + 3)]),
    ),
  };
}

const insideOut = (solid) => ({ ...solid, indices: solid.indices.toReversed() });

describe('one plane', () => {
  test('draws the cut, and lets the inside be seen', async () => {
    // Half a cube, 2 by 2 by 1. Through the opening shows the far corner, with its three edges up to the rim.
    const svg = await drawn([CUBE], ISO, HALF);
    expect(lengthOf(svg, 'visible', 'cut')).toBeCloseTo(8 * ISO_EDGE, 3);
    expect(lengthOf(svg, 'visible')).toBeCloseTo((15 + 3) * ISO_EDGE, 3);
    expect(lengthOf(svg, 'hidden')).toBeCloseTo(2 * ISO_EDGE, 3);
  });

  test('a cap hides what is behind it, and is hatched in unbroken lines', async () => {
    const svg = await drawn([CUBE], ISO, { ...HALF, ...HATCHED });
    expect(lengthOf(svg, 'visible')).toBeCloseTo(15 * ISO_EDGE, 3);
    expect(lengthOf(svg, 'hidden')).toBeCloseTo(5 * ISO_EDGE, 3);
    expect(hatchedArea(svg)).toBeCloseTo(4 * ISO_AREA, 2);
    expect(new Set(polylinesIn(groupOf(svg, 'caps')).map((line) => line.length))).toEqual(new Set([2]));
  });

  test('hatching rises to the right at its angle', async () => {
    const [[a, b]] = segmentsIn(groupOf(await drawn([CUBE], FRONT, { ...HALF, ...HATCHED }), 'caps')).slice(
      20,
    );
    expect((a[1] - b[1]) / (b[0] - a[0])).toBeCloseTo(Math.tan((37 * Math.PI) / 180), 3);
  });

  test.each([
    // Two polygons of 32 sides, whose corners all lie in the plane.
    ['a hole stays open', torus(), 16 * Math.sin(Math.PI / 16) * (1.4 ** 2 - 0.6 ** 2)],
    ['a cavity stays open', merged(CUBE, insideOut(box([1, 1, 1]))), 3],
    ['a solid that is inside out is filled', insideOut(CUBE), 4],
    ['shells that cross are filled once', merged(box([3, 1, 1]), box([1, 3, 2])), 5],
    ['a solid with cracks is filled', crackedBox(), 4],
    ['an open mesh has no cap', { ...CUBE, indices: CUBE.indices.slice(0, 24) }, 0],
  ])('%s', async (_, solid, area) => {
    const svg = await drawn([solid], FRONT, { ...HALF, ...HATCHED });
    expect(hatchedArea(svg)).toBeCloseTo(area, 1);
    expect(lengthOf(svg, 'visible', 'cut')).toBeGreaterThan(7.99);
  });

  test('a solid inside another has its own cap, whichever came first', async () => {
    for (const [solids, areas] of [
      [
        [CUBE, box([1, 1, 1])],
        [3, 1],
      ],
      [
        [box([1, 1, 1]), CUBE],
        [1, 3],
      ],
    ]) {
      const svg = await drawn(solids, FRONT, { ...HALF, ...HATCHED });
      expect([0, 1].map((object) => hatchedArea(svg, object))).toEqual(
        areas.map((area) => expect.closeTo(area, 2)),
      );
    }
  });

  test('touching solids each have theirs, and share a line', async () => {
    const svg = await drawn([boxAt([-0.5, 0, 0]), boxAt([1, 0, 0], [2, 1, 1])], FRONT, {
      ...HALF,
      ...HATCHED,
    });
    expect([0, 1].map((object) => hatchedArea(svg, object))).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(2, 2),
    ]);
    expect(lengthOf(svg, 'visible')).toBeCloseTo(9, 3);
  });

  test('a cap that faces away is not hatched, nor a face that a plane only touches', async () => {
    expect(hatchedArea(await drawn([CUBE], ISO, { clipPlanes: [[0, 0, 1, 0]], ...HATCHED }))).toBe(0);
    expect(await drawn([CUBE], ISO, { clipPlanes: [[0, 0, -1, 1]], ...HATCHED })).toBe(
      await drawn([CUBE], ISO, HATCHED),
    );
  });

  test('given twice, it cuts once', async () => {
    const svg = await drawn([CUBE], ISO, {
      clipPlanes: [
        [0, 0, -1, 0],
        [0, 0, -2, 0],
      ],
      ...HATCHED,
    });
    expect(hatchedArea(svg)).toBeCloseTo(4 * ISO_AREA, 2);
  });
});

describe('several planes', () => {
  test('three leave a small cube, with lines where its caps meet', async () => {
    const svg = await drawn([CUBE], ISO, { clipPlanes: OCTANT, ...HATCHED });
    expect(lengthOf(svg, 'visible', 'cut')).toBeCloseTo(9 * ISO_EDGE, 3);
    expect(lengthOf(svg, 'hidden')).toBeCloseTo(3 * ISO_EDGE, 3);
    expect(hatchedArea(svg)).toBeCloseTo(3 * ISO_AREA, 2);
  });

  test('a cutaway takes only the corner', async () => {
    const svg = await drawn([CUBE], ISO, { cutaway: OCTANT, ...HATCHED });
    expect(lengthOf(svg, 'visible', 'cut')).toBeCloseTo(9 * ISO_EDGE, 3);
    expect(lengthOf(svg, 'visible')).toBeCloseTo((12 + 3 + 9) * ISO_EDGE, 3);
    expect(hatchedArea(svg)).toBeCloseTo(3 * ISO_AREA, 2);
  });

  // From (-1, 2, 0) the wall of the notch shades the half of its floor that is next to it.
  const [SHADED, NOTCH] = [cameraFrom([-1, 2, 0]), { cutaway: OCTANT.slice(0, 2) }];

  test('what a cutaway leaves hides some of a cap', async () => {
    expect(hatchedArea(await drawn([CUBE], SHADED, { ...NOTCH, ...HATCHED }))).toBeCloseTo(
      2 / Math.sqrt(5),
      2,
    );
  });

  test("a coloured cap has its object's colour, and a mask for what is in front", async () => {
    const caps = groupOf(
      await drawn([{ ...CUBE, color: 'teal' }], SHADED, { ...NOTCH, cap: 'color' }),
      'caps',
    );
    const [mask, fill] = caps.split('</mask>');
    expect(fill).toContain('fill="#008080"');
    const [floorArea] = polylinesIn(fill).map((loop) => twiceAreaOf(loop) / 2 / PIXELS_PER_UNIT ** 2);
    expect(floorArea).toBeCloseTo(4 / Math.sqrt(5), 3);
    expect(boxOf(mask)[1]).toBeCloseTo((boxOf(fill)[1] + boxOf(fill)[3]) / 2, 1);
  });
});

test.each([1, 2, 3, 4, 5, 6])(
  'trapezoids cover each point that a tangled loop winds round, once (seed %i)',
  (seed) => {
    const random = new Random(seed);
    // On a grid, so that corners and sides coincide.
    const corners = Array.from({ length: 30 }, () =>
      random
        .point(5)
        .slice(0, 2)
        .map(seed % 2 ? Math.round : Number),
    );
    const sidesOf = (loop) => loop.map((corner, i) => [loop.at(i - 1), corner]);
    const windingOf = (sides, [x, y]) =>
      sides
        .filter(([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
        .reduce((sum, [a, b]) => sum + Math.sign(b[1] - a[1]), 0);
    const cover = trapezoidsOf(sidesOf(corners)).flatMap(sidesOf);
    const points = Array.from({ length: 2000 }, () => random.point(5));
    expect(points.map((point) => windingOf(cover, point))).toEqual(
      points.map((point) => Number(windingOf(sidesOf(corners), point) !== 0)),
    );
  },
);
