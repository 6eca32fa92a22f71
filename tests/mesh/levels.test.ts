import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { describe, expect, it } from 'vitest';
import { createMesh } from 'zmin';
import { ClusterRun, toClusterTable } from '../../src/mesh/cluster-table.ts';
import { clustersOf } from '../../src/mesh/clusters.ts';
import { ROOT_ERROR } from '../../src/mesh/geometry.ts';
import { buildHierarchy } from '../../src/mesh/levels/build-hierarchy.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { cross, dot, length, normalize, subtract, vectorAt } from '../reference/vectors.ts';
import { CLOSED_KINDS, lumpyBall, MESH_KINDS } from '../support/mesh-kinds.ts';

/** Every cluster of every level. A corner has its position, and the words that follow the positions. */
function unpack(exact, levels) {
  return Array.from(levels.clusters, (number: number, entry) => {
    const [table, c] = number < exact.count ? [exact, number] : [levels.coarse, number - exact.count];
    const [triangleCount, vertexCount] = [table.descriptorOf(c) & 0xff, (table.descriptorOf(c) >> 8) & 0xff];
    const words = table.wordsOf(c).slice();
    const positions = new Float32Array(words.buffer, 4 * triangleCount);
    const rest = words.subarray(triangleCount + 3 * vertexCount);
    const triangles = Array.from(words.subarray(0, triangleCount), (word: number) => {
      const vertices = [0, 8, 16].map((shift) => (word >> shift) & 0xff);
      return { corners: vertices.map((v) => vectorAt(positions, v)), words: vertices.map((v) => rest[v]) };
    });
    const [own, parent] = ['own', 'parent'].map((name) => ({
      error: levels[`${name}Errors`][entry],
      sphere: levels[`${name}Spheres`].subarray(4 * entry, 4 * entry + 4),
    }));
    return { isExact: table === exact, own, parent, triangles };
  });
}

async function hierarchyOf(source, options = {}) {
  const { exact, levels } = (await createMesh(source, options)).geometry;
  return unpack(exact, levels);
}

function cutAt(clusters, error) {
  return clusters
    .filter(({ own, parent }) => own.error <= error && parent.error > error)
    .flatMap(({ triangles }) => triangles);
}

/** Edges that are not run along as often one way as the other. */
function openEdges(triangles) {
  const balances = new Map();
  for (const { corners } of triangles) {
    corners.forEach((from, i) => {
      const [a, b] = [`${from}`, `${corners[(i + 1) % 3]}`];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      balances.set(key, (balances.get(key) ?? 0) + (a < b ? 1 : -1));
    });
  }
  return [...balances].filter(([, balance]) => balance !== 0);
}

describe.each(Object.entries(MESH_KINDS))('the levels of %s', async (_, source) => {
  const clusters = await hierarchyOf(source);
  const roots = clusters.filter(({ parent }) => parent.error === ROOT_ERROR);

  it('have errors that never fall towards the root, in spheres that nest', () => {
    for (const { isExact, own, parent } of clusters) {
      expect(own.error === 0).toBe(isExact);
      expect(parent.error).toBeGreaterThan(own.error);
      expect(length(subtract(own.sphere, parent.sphere)) + own.sphere[3]).toBeLessThanOrEqual(
        parent.sphere[3],
      );
    }
  });

  it('end in a single cluster', () => {
    expect(roots).toHaveLength(1);
  });

  // A component can go only once another lies within the error of it.
  it('keep under a quarter of the triangles at an error of twice the spacing of loose components', () => {
    expect(cutAt(clusters, 0.3).length).toBeLessThan(cutAt(clusters, 0).length / 4);
  });
});

it.each(Object.entries(CLOSED_KINDS))('%s stays closed at every error', async (_, source) => {
  const clusters = await hierarchyOf(source);
  for (let error = 0.004; error < 2; error *= 2) expect(openEdges(cutAt(clusters, error))).toEqual([]);
});

it('the error of a sphere is as far as its triangles sink, and not much more', async () => {
  const clusters = await hierarchyOf(icosphere({ subdivisions: 5 }));
  const depthOf = ({ corners }) => {
    let deepest = 0;
    for (let i = 0; i <= 6; i++) {
      for (let j = 0; i + j <= 6; j++) {
        const point = [0, 1, 2].map(
          (k) => (i * corners[0][k] + j * corners[1][k] + (6 - i - j) * corners[2][k]) / 6,
        );
        deepest = Math.max(deepest, 1 - length(point));
      }
    }
    return deepest;
  };
  const deepestAt = (error) =>
    cutAt(clusters, error).reduce((most, triangle) => Math.max(most, depthOf(triangle)), 0);
  for (const error of [0.004, 0.01, 0.03, 0.1, 0.3]) {
    expect(deepestAt(error)).toBeLessThanOrEqual(error + deepestAt(0));
    expect(deepestAt(error)).toBeGreaterThan(error / 3);
  }
});

it('creases stay sharp', async () => {
  const { positions, indices } = planeGrid({ columns: 60, rows: 60 });
  const roof = positions.map((value, i) => (i % 3 === 2 ? -Math.abs(positions[i - 2]) : value));
  const clusters = await hierarchyOf({ positions: roof, indices }, { creaseAngleDegrees: 30 });
  const cut = cutAt(clusters, 0.001);
  expect(cut.length).toBeLessThan(100);
  const slopes = [-1, 1].map((side) =>
    cut.filter(
      ({ corners: [a, b, c] }) => dot(normalize(cross(subtract(b, a), subtract(c, a))), [side, 0, 0]) > 0,
    ),
  );
  const [left, right] = slopes.map((triangles) => [...new Set(triangles.flatMap(({ words }) => words))]);
  expect([left.length, right.length]).toEqual([1, 1]);
  expect(left).not.toEqual(right);
});

describe('attributes', () => {
  /** A flat sheet whose triangles each have one word, by where their centres lie. */
  async function painted(wordAt) {
    const grid = planeGrid({ columns: 80, rows: 80 });
    const numbers = new Map();
    const vertices = [];
    const indices = grid.indices.map((vertex, corner) => {
      const corners = vectorAt(grid.indices, Math.floor(corner / 3)).map((v) => vectorAt(grid.positions, v));
      const word = wordAt(...[0, 1].map((k) => (corners[0][k] + corners[1][k] + corners[2][k]) / 3));
      const key = `${vertex} ${word}`;
      if (!numbers.has(key)) numbers.set(key, vertices.push({ vertex, word }) - 1);
      return numbers.get(key);
    });
    await MeshoptClusterizer.ready;
    const pieceClusters = clustersOf({
      positions: Float32Array.from(vertices.flatMap(({ vertex }) => vectorAt(grid.positions, vertex))),
      attributes: Uint32Array.from(vertices, ({ word }) => word),
      indices,
      sourceTriangles: Uint32Array.from({ length: indices.length / 3 }, (_, t) => t),
    });
    const exact = new ClusterRun(toClusterTable(pieceClusters.map(({ packed }) => packed)));
    return unpack(exact, await buildHierarchy(exact, () => {}));
  }

  const isMixed = ({ words: [a, b, c] }) => a !== b || b !== c;

  it('keep their border where it is, though the surface is flat', async () => {
    const clusters = await painted((x, y) => (Math.hypot(x, y) < 0.6 ? 7 : 9));
    const cellSize = 2 / 80;
    for (const error of [0.02, 0.05, 0.1]) {
      const cut = cutAt(clusters, error);
      expect(cut.length).toBeLessThan(12_800 / 3);
      expect(cut.filter(isMixed)).toEqual([]);
      const border = openEdges(cut.filter(({ words }) => words[0] === 7));
      expect(border.length).toBeGreaterThan(3);
      for (const [key] of border) {
        const [a, b] = key.split(' ').map((end) => end.split(',').map(Number));
        expect(Math.abs(Math.hypot(a[0] + b[0], a[1] + b[1]) / 2 - 0.6)).toBeLessThan(error + cellSize);
      }
    }
  });

  it('that differ in every triangle still simplify, and are never mixed', async () => {
    const clusters = await painted((x, y) => Math.round(1e3 * (x + 1)) * 4096 + Math.round(1e3 * (y + 1)));
    expect(clusters.flatMap(({ triangles }) => triangles).filter(isMixed)).toEqual([]);
    expect(cutAt(clusters, 0.2).length).toBeLessThan(12_800 / 4);
  });
});

it.each([
  ['no triangle', { positions: [0, 0, 0], indices: [0, 0, 0] }],
  ['one triangle', { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }],
])('a mesh of %s has levels, but no coarse cluster', async (_, source) => {
  const { hasLevels, geometry } = await createMesh(source);
  expect([hasLevels, geometry.levels?.coarse.count]).toEqual([true, 0]);
});

it.each([
  ['a box', box(), 12],
  ['a ball of radius 1e-15', icosphere({ subdivisions: 3, radius: 1e-15 }), 1280],
  ['a ball of radius 1e30', icosphere({ subdivisions: 3, radius: 1e30 }), 1280],
])('a mesh of %s is whole at error 0, and finite', async (_, source, triangleCount) => {
  const clusters = await hierarchyOf(source);
  expect(cutAt(clusters, 0)).toHaveLength(triangleCount);
  expect(clusters.flatMap(({ own }) => [own.error, ...own.sphere]).every(Number.isFinite)).toBe(true);
});

it('the same source gives the same levels', async () => {
  const [first, second] = [await createMesh(lumpyBall), await createMesh(lumpyBall)];
  expect(
    Buffer.from(first.geometry.levels.coarse.table.words.buffer).equals(
      Buffer.from(second.geometry.levels.coarse.table.words.buffer),
    ),
  ).toBe(true);
  expect(first.geometry.levels.parentErrors).toEqual(second.geometry.levels.parentErrors);
});

it('scraps that lie far apart do not share a cluster', async () => {
  const ball = icosphere({ subdivisions: 4 });
  const scraps = [-9, 9].flatMap((x) => [x, 0, 0, x, 0.1, 0, x, 0, 0.1]);
  const first = ball.positions.length / 3;
  const { geometry } = await createMesh(
    {
      positions: [...ball.positions, ...scraps],
      indices: [...ball.indices, ...[0, 1, 2, 3, 4, 5].map((v) => first + v)],
    },
    { levelsOfDetail: false },
  );
  expect(Math.max(...geometry.exact.table.spheres.filter((_, i) => i % 4 === 3))).toBeLessThan(1.1);
});
