import { describe, expect, test } from 'vitest';
import { createMesh } from 'zmin';
import {
  creaseCosineOf,
  EDGE_BORDER,
  EDGE_JUNCTION,
  edgesOf,
  isCrease,
} from '../../src/mesh/edges/mesh-edges.ts';
import { crackedBox } from '../drawing/support.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, planeGrid, torus } from '../reference/shapes.ts';
import { add, length, subtract, vectorAt } from '../reference/vectors.ts';

/** Of each border and crease. */
function featureLengths(mesh, creaseAngleDegrees: number): number[] {
  const edges = edgesOf(mesh.geometry);
  const end = (place: number) => vectorAt(edges.positions, edges.ends[place]);
  return [...edges.flags].flatMap((flags, edge) =>
    flags & EDGE_BORDER || isCrease(edges, edge, creaseCosineOf(creaseAngleDegrees))
      ? [length(subtract(end(2 * edge), end(2 * edge + 1)))]
      : [],
  );
}

/** Unwelded triangles, as lists of three corners. */
function trianglesOf({ positions, indices }, move = (corner) => corner) {
  const corners = [...indices].map((vertex) => move(vectorAt(positions, vertex)));
  return Array.from({ length: corners.length / 3 }, (_, t) => corners.slice(3 * t, 3 * t + 3));
}

const meshOf = (triangles, options = {}) =>
  createMesh({ positions: triangles.flat(2) }, { levelsOfDetail: false, ...options });
const measure = async (triangles, options?) => edgesOf((await meshOf(triangles, options)).geometry);
const reversed = (triangles) => triangles.map((triangle) => triangle.toReversed());
const degreesOf = (edges) =>
  [...edges.dihedralCosines].map((c) => Math.round((Math.acos(c) * 180) / Math.PI));
const count = (values, wanted) => [...values].filter((value) => value === wanted).length;
const flagged = (edges, bit) => edges.flags.filter((flags) => flags & bit).length;
const CUBE = trianglesOf(box());

describe('edges', () => {
  test('a cube has 12 of 90 degrees and 6 flat ones, whatever its normals split', async () => {
    const edges = await measure(CUBE, { creaseAngleDegrees: 30 });
    expect([edges.positions.length / 3, edges.edgeCount]).toEqual([8, 18]);
    expect([count(degreesOf(edges), 90), count(degreesOf(edges), 0)]).toEqual([12, 6]);
    for (let edge = 0; edge < 18; edge++) {
      for (const face of edges.faces.subarray(2 * edge, 2 * edge + 2)) {
        for (const end of edges.ends.subarray(2 * edge, 2 * edge + 2)) {
          const normal = vectorAt(edges.normals, face);
          expect(vectorAt(edges.positions, end).reduce((sum, x, i) => sum + x * normal[i], 0)).toBe(1);
        }
      }
    }
  });

  test('unwelded triangles give the edges of the welded mesh, across clusters', async () => {
    const surface = torus({ segments: 60, tubeSegments: 20 });
    const listed = ({ ends, positions, dihedralCosines }) =>
      [...dihedralCosines]
        .map((cosine, e) => `${[0, 1].map((k) => vectorAt(positions, ends[2 * e + k])).sort()} ${cosine}`)
        .sort();
    const welded = listed(edgesOf((await createMesh(surface, { levelsOfDetail: false })).geometry));
    expect(welded).toHaveLength(3 * 60 * 20);
    expect(listed(await measure(trianglesOf(surface)))).toEqual(welded);
  });

  test('a sheet has a border, also when it is double-sided', async () => {
    const sheet = trianglesOf(planeGrid({ columns: 5, rows: 3 }));
    expect(flagged(await measure(sheet), EDGE_BORDER)).toBe(16);
    expect(featureLengths(await meshOf([...sheet, ...reversed(sheet)]), 30)).toHaveLength(16);
  });

  test('triangles that are wound the wrong way make no creases', async () => {
    const edges = await measure(CUBE.map((triangle, t) => (t % 3 === 0 ? triangle.toReversed() : triangle)));
    expect([count(degreesOf(edges), 90), count(degreesOf(edges), 0)]).toEqual([12, 6]);
    expect(count(edges.windings, -1)).toBe(4);
    expect([...edges.shellVolumes]).toEqual([expect.closeTo(8)]);
  });

  test('a sliver that seals a T-junction makes no crease', async () => {
    const [[a, b, c], ...others] = CUBE;
    const middle = a.map((value, axis) => (value + c[axis]) / 2);
    const edges = await measure([[a, b, middle], [middle, b, c], [a, middle, c], ...others]);
    expect([count(degreesOf(edges), 90), count(degreesOf(edges), 0)]).toEqual([12, 9]);
    expect(edges.isClosed).toBe(true);
  });

  test('they are found once, and an empty mesh has none', async () => {
    const mesh = await meshOf([
      [
        [0, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
    ]);
    expect(edgesOf(mesh.geometry)).toBe(edgesOf(mesh.geometry));
    expect(edgesOf(mesh.geometry)).toMatchObject({ edgeCount: 0, shellCount: 0, isClosed: false });
  });
});

describe('shells', () => {
  test('a solid is closed, and knows if it is inside out', async () => {
    expect(await measure(CUBE)).toMatchObject({ shellCount: 1, isClosed: true, isInsideOut: false });
    expect(await measure(reversed(CUBE))).toMatchObject({ isClosed: true, isInsideOut: true });
    expect(await measure(CUBE.slice(1))).toMatchObject({ isClosed: false, isInsideOut: false });
  });

  test('a cavity is a shell of negative volume', async () => {
    const edges = await measure([...CUBE, ...reversed(trianglesOf(box([1, 1, 1])))]);
    expect([...edges.shellVolumes].sort()).toEqual([expect.closeTo(-1), expect.closeTo(8)]);
    expect(edges.isInsideOut).toBe(false);
  });

  test.each([0, 2])('cubes that share a face or an edge are closed (%i up)', async (up) => {
    const edges = await measure([...CUBE, ...trianglesOf(box(), ([x, y, z]) => [x + 2, y + up, z])]);
    expect([...edges.shellVolumes]).toEqual([expect.closeTo(16)]);
    expect(flagged(edges, EDGE_JUNCTION)).toBe(up ? 1 : 4);
  });

  test('a fin leaves its solid closed', async () => {
    const edges = await measure([
      ...CUBE,
      [
        [1, 1, 1],
        [1, 1, -1],
        [3, 3, 0],
      ],
    ]);
    expect([...edges.closedShells].sort()).toEqual([0, 1]);
    expect([edges.isClosed, flagged(edges, EDGE_JUNCTION), flagged(edges, EDGE_BORDER)]).toEqual([
      false,
      1,
      2,
    ]);
  });
});

describe('cracks', () => {
  test('a solid whose faces do not quite meet is closed, and has only its creases', async () => {
    const mesh = await meshOf(trianglesOf(crackedBox()));
    const edges = edgesOf(mesh.geometry);
    expect(edges).toMatchObject({ shellCount: 1, isClosed: true, isInsideOut: false });
    expect(flagged(edges, EDGE_BORDER)).toBe(0);
    // Each edge of the box is there once for each of its faces.
    expect(featureLengths(mesh, 30).reduce((sum, length) => sum + length)).toBeCloseTo(48, 2);
  });

  test('so is one whose every vertex was rounded its own way', async () => {
    const random = new Random(1);
    const edges = await measure(trianglesOf(icosphere(), (corner) => add(corner, random.point(1e-6))));
    expect(edges.isClosed).toBe(true);
    expect(Math.max(...degreesOf(edges))).toBeLessThan(15);
  });

  test('a missing face, a clear gap and a narrow ribbon all keep their borders', async () => {
    const ribbon = planeGrid({ width: 100, height: 0.01, columns: 20, rows: 2 });
    for (const triangles of [
      trianglesOf(crackedBox()).slice(1),
      trianglesOf(crackedBox(0.003)),
      trianglesOf(ribbon),
    ]) {
      const edges = await measure(triangles);
      expect(edges.closedShells).not.toContain(1);
      expect(flagged(edges, EDGE_BORDER)).toBeGreaterThan(0);
    }
    expect(flagged(await measure(trianglesOf(ribbon)), EDGE_BORDER)).toBe(44);
  });
});

describe('the crease angle', () => {
  test('creases are the edges of more than the angle', async () => {
    // The faces of an icosahedron turn by 41.8 degrees.
    const icosahedron = await meshOf(trianglesOf(icosphere({ subdivisions: 0 })));
    expect([41, 42].map((degrees) => featureLengths(icosahedron, degrees).length)).toEqual([30, 0]);
    const cube = await meshOf(CUBE);
    expect([0, 89, 90].map((degrees) => featureLengths(cube, degrees).length)).toEqual([12, 12, 0]);
  });
});
