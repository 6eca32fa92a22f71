import fc from 'fast-check';
import { expect, test } from 'vitest';
import { triangulate } from '../../src/mesh/triangulate.ts';
import { areaVectors } from '../io/support.ts';

const inPlane = (points) => points.map(([x, y]) => [x, y, 0]);

function split(points, corners = [...points.keys()], sizes = [corners.length]) {
  const positions = points.flat();
  const polygons = { corners: Uint32Array.from(corners), sizes: Uint32Array.from(sizes) };
  return { positions, ...triangulate(positions, polygons) };
}

/** The directed edges that are, or are not, marked as made by splitting. */
function edges({ indices, innerEdges }, areInner) {
  return Array.from(indices.keys())
    .filter((at) => Boolean((innerEdges?.[Math.floor(at / 3)] >> (at % 3)) & 1) === areInner)
    .map((at) => [indices[at], indices[at - (at % 3) + ((at + 1) % 3)]]);
}

const sorted = (pairs) => pairs.map(String).sort();
const outline = (ring) => ring.map((vertex, at) => [vertex, ring[(at + 1) % ring.length]]);
const areas = (mesh) => areaVectors(mesh).map(([, , z]) => z);

const SQUARE = inPlane([
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 4],
]);

test('triangles pass through with no inner edges', () => {
  const { indices, innerEdges } = split(SQUARE, [0, 1, 2, 2, 2, 3], [3, 3]);
  expect(Array.from(indices)).toEqual([0, 1, 2, 2, 2, 3]);
  expect(innerEdges).toBeUndefined();
});

test('triangles keep the order of their polygons', () => {
  const { indices, innerEdges } = split(SQUARE, [3, 2, 1, 0, 1, 2, 3, 1, 0, 3], [3, 4, 3]);
  expect(Array.from(indices)).toEqual([3, 2, 1, 0, 1, 2, 0, 2, 3, 1, 0, 3]);
  expect(Array.from(innerEdges)).toEqual([0, 0b100, 0b001, 0]);
});

test.each([0, 1, 2, 3])('a dart is split at its notch when it starts at corner %i', (start) => {
  const dart = inPlane([
    [0, 0],
    [2, 1],
    [4, 0],
    [2, 4],
  ]);
  expect(
    areas(
      split(
        dart,
        [0, 1, 2, 3].map((corner) => (corner + start) % 4),
      ),
    ),
  ).toEqual([3, 3]);
});

test('a hole joined to the outline by a slit stays open', () => {
  const hole = inPlane([
    [1, 1],
    [1, 3],
    [3, 3],
    [3, 1],
  ]);
  const mesh = split([...SQUARE, ...hole], [0, 1, 2, 3, 0, 4, 5, 6, 7, 4]);
  expect(areas(mesh).reduce((sum, area) => sum + Math.abs(area), 0)).toBe(16 - 4);
});

test('a repeated corner hides no edge of the outline', () => {
  const mesh = split(SQUARE, [0, 1, 1, 2, 3, 0]);
  expect(sorted(edges(mesh, false))).toEqual(sorted(outline([0, 1, 2, 3])));
});

test.each([
  ['on a line', [4, 0]],
  ['with a NaN', [NaN, 1]],
])('a pentagon %s still counts as three triangles', (_, last) => {
  expect(split(inPlane([[0, 0], [1, 0], [2, 0], [3, 0], last])).indices).toHaveLength(9);
});

test('a star in any plane is covered once, without cracks, and keeps its winding', () => {
  // Small whole radii on these spokes put many corners in line with each other.
  const SPOKES = [
    [1, 0],
    [2, 1],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-2, -1],
    [-1, -1],
    [0, -1],
    [1, -1],
  ];
  const radii = fc.array(fc.integer({ min: 1, max: 4 }), {
    minLength: SPOKES.length,
    maxLength: SPOKES.length,
  });
  const component = fc.integer({ min: -3, max: 3 });
  const axis = fc.tuple(component, component, component);

  const property = fc.property(radii, axis, axis, fc.constantFrom(0, 5e6), (lengths, u, v, offset) => {
    const [halfUnit] = areaVectors({ positions: [0, 0, 0, ...u, ...v], indices: [0, 1, 2] });
    const halfUnitSquared = halfUnit.reduce((sum, x) => sum + x * x, 0);
    fc.pre(halfUnitSquared > 0);
    const flat = SPOKES.map((spoke, at) => spoke.map((x) => x * lengths[at]));
    const shoelace = outline(flat).reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0);

    const mesh = split(flat.map(([s, t]) => u.map((_, k) => offset + s * u[k] + t * v[k])));
    const shares = areaVectors(mesh).map(
      (vector) => vector.reduce((sum, x, k) => sum + x * halfUnit[k], 0) / halfUnitSquared,
    );
    expect(Math.min(...shares)).toBeGreaterThan(0);
    expect(shares.reduce((sum, share) => sum + share)).toBe(shoelace);
    expect(sorted(edges(mesh, false))).toEqual(sorted(outline([...flat.keys()])));
    const inner = edges(mesh, true);
    expect(sorted(inner)).toEqual(sorted(inner.map((edge) => edge.toReversed())));
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
