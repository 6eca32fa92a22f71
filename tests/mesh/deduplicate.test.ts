import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstLikeTriangles } from '../../src/mesh/deduplicate.ts';
import { splitByAttribute } from '../../src/mesh/split-vertices.ts';

const VERTEX_COUNT = 6;
const SEEDED = { seed: 1, numRuns: 200 };
const vertex = fc.nat(VERTEX_COUNT - 1);

test('a triangle repeats the first with its corners in the same turn', () => {
  const triangle = fc.uniqueArray(vertex, { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(triangle, { size: 'medium' }), (triangles) => {
    const expected = triangles.map((corners) =>
      triangles.findIndex((other) => `${other},${other}`.includes(`${corners}`)),
    );
    expect([...firstLikeTriangles(Uint32Array.from(triangles.flat()), VERTEX_COUNT)]).toEqual(expected);
  });
  fc.assert(property, SEEDED);
});

test('splitting makes one vertex of each pair of vertex and word, in order of first use', () => {
  const corner = fc.tuple(vertex, fc.constantFrom(0, 1, 0xffffffff));
  const property = fc.property(fc.array(corner, { size: 'medium' }), (corners) => {
    const [indices, words] = [0, 1].map((side) => Uint32Array.from(corners, (pair) => pair[side]));
    const split = splitByAttribute(indices, words, VERTEX_COUNT);
    const pairs = [...new Set(corners.map(String))];
    expect(Array.from(split.vertices, (old, at) => `${old},${split.attributes[at]}`)).toEqual(pairs);
    expect([...split.indices]).toEqual(corners.map((pair) => pairs.indexOf(String(pair))));
  });
  fc.assert(property, SEEDED);
});
