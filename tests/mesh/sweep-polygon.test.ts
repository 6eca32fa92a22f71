import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sweepPolygon } from '../../src/mesh/sweep-polygon.ts';
import { triangulate } from '../../src/mesh/triangulate.ts';

const areaOf = (ring) =>
  ring.reduce(
    (sum, [x, y], i) => sum + x * ring[(i + 1) % ring.length][1] - y * ring[(i + 1) % ring.length][0],
    0,
  ) / 2;
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
const listOf = (length, itemAt) => Array.from({ length }, (_, i) => itemAt(i));
const turned = (ring, quarters) =>
  quarters === 0
    ? ring
    : turned(
        ring.map(([x, y]) => [-y, x]),
        quarters - 1,
      );

function expectTiling(ring, split) {
  const areas = listOf(split.length / 3, (t) => areaOf([0, 1, 2].map((k) => ring[split[3 * t + k]])));
  expect(areas.length).toBe(ring.length - 2);
  expect(areas.reduce((sum, area) => sum + Math.abs(area), 0) / areaOf(ring)).toBeCloseTo(1, 6);
}

const SHAPES = {
  star: listOf(400, (i) => polar(i % 2 ? 1 : 0.3, (Math.PI * i) / 200)),
  spiral: [
    ...listOf(300, (i) => polar(4 + 0.3 * i, 0.3 * i)),
    ...listOf(300, (i) => polar(1 + 0.3 * i, 0.3 * i)).reverse(),
  ],
  comb: [
    [0, -1],
    [100, -1],
    ...listOf(50, (i) => [
      [100 - 2 * i, 9],
      [99 - 2 * i, 9],
      [99 - 2 * i, 0],
      [98 - 2 * i, 0],
    ]).flat(),
  ],
  'plate with a cut to each hole': [
    ...listOf(20, (i) => [
      [4 * i, 0],
      [4 * i + 1, 0],
      [4 * i + 1, 1],
      [4 * i + 1, 3],
      [4 * i + 3, 3],
      [4 * i + 3, 1],
      [4 * i + 1, 1],
      [4 * i + 1, 0],
    ]).flat(),
    [80, 0],
    [80, 4],
    [0, 4],
  ],
};

test.each(Object.keys(SHAPES))('a %s is tiled, however it is turned', (name) => {
  const slanted = SHAPES[name].map(([x, y]) => [4 * x - 3 * y, 3 * x + 4 * y]);
  for (const ring of [0, 1, 2, 3].flatMap((quarters) => [
    turned(SHAPES[name], quarters),
    turned(slanted, quarters),
  ]))
    expectTiling(ring, sweepPolygon(ring.flat()));
});

test('so is any polygon that its centre sees whole', () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 60 });
  const tiles = (all) => {
    const ring = all.map((radius, i) => polar(radius, (2 * Math.PI * i) / all.length));
    expectTiling(ring, sweepPolygon(ring.flat()));
  };
  fc.assert(fc.property(radii, tiles), { seed: 1, numRuns: 500 });
});

const split = (ring) =>
  triangulate(
    ring.flatMap(([x, y]) => [x, y, 0]),
    { corners: Uint32Array.from(ring.keys()), sizes: Uint32Array.of(ring.length) },
  ).indices;

test('a face may be a star of 65,000 corners, but not cross itself with as many', () => {
  const star = listOf(65_000, (i) => polar(i % 2 ? 1 : 0.3, (Math.PI * i) / 32_500));
  expectTiling(star, split(star));
  const wound = listOf(65_000, (i) => polar(i % 2 ? 1 : 0.3, (3 * Math.PI * i) / 32_500));
  expect(() => split(wound)).toThrow(
    'a face of 65000 corners crosses itself, and the limit for such a face is 4096',
  );
});
