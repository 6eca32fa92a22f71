import { describe, expect, it, vi } from 'vitest';
import { createMesh } from 'zmin';
import cluster from '../../shaders/common/cluster.wgsl';
import { boundingSphere } from '../../src/mesh/cluster-bounds.ts';
import { emptyBounds, includePoint, isEmpty, rangeOver } from '../../src/viewing/bounds.ts';
import { canRunWebAssembly } from '../../src/webassembly.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, planeGrid, separateTriangles, torus } from '../reference/shapes.ts';
import { add, cross, dot, length, normalize, subtract, vectorAt } from '../reference/vectors.ts';

const { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES } = cluster.constants;

vi.mock('../../src/webassembly.ts', { spy: true });

/** Reads the words as shaders/common/page.wgsl does. */
async function clustersOf(source) {
  const { geometry } = await createMesh(source);
  const { exact } = geometry;
  const clusters = Array.from({ length: exact.count }, (_, c) => {
    const [words, descriptor] = [exact.wordsOf(c).slice(), exact.descriptorOf(c)];
    const positions = new Float32Array(words.buffer, 4 * (descriptor & 0xff));
    const triangles = Array.from(words.subarray(0, descriptor & 0xff), (word, place) => ({
      source: exact.sourceTrianglesOf(c)[place],
      innerEdges: word >>> 24,
      corners: [0, 8, 16].map((shift) => vectorAt(positions, (word >> shift) & 0xff)),
    }));
    return {
      sphere: exact.sphereOf(c),
      cone: exact.coneOf(c),
      triangles,
      vertexCount: (descriptor >> 8) & 0xff,
    };
  });
  return { ...geometry, clusters };
}

const random = new Random(5);
const grid = planeGrid({ columns: 30, rows: 30 });

describe.each([
  ['a box', box()],
  ['a rough sphere', icosphere({ subdivisions: 4, bumpiness: 0.02 })],
  ['a torus with normals', { ...torus(), normals: torus().positions }],
  ['a tiny sphere', icosphere({ subdivisions: 3, radius: 1e-15 })],
  ['a distant grid', { ...grid, positions: grid.positions.map((value) => value + 1000) }],
  ['loose triangles', separateTriangles(Array.from({ length: 3000 }, () => random.point(5)))],
  ['a sphere, without WebAssembly', icosphere({ subdivisions: 4 }), false],
  [
    'loose triangles, without WebAssembly',
    separateTriangles(Array.from({ length: 900 }, () => random.point(5))),
    false,
  ],
])('the clusters of %s', async (_, surface, hasWebAssembly = true) => {
  vi.mocked(canRunWebAssembly).mockReturnValue(hasWebAssembly);
  const innerEdges = Array.from({ length: surface.indices.length / 3 }, (_, triangle) => triangle % 8);
  const { clusters, offset, sphere } = await clustersOf({ ...surface, innerEdges });
  vi.mocked(canRunWebAssembly).mockReset();

  it('hold each triangle once, with its own corners, number and inner edges', () => {
    const stored = clusters
      .flatMap(({ triangles }) => triangles)
      .map((triangle) => ({ ...triangle, corners: triangle.corners.map((corner) => add(corner, offset)) }));
    const expected = innerEdges.map((mask, source) => ({
      source,
      innerEdges: mask,
      corners: vectorAt(surface.indices, source).map((vertex) =>
        add(vectorAt(surface.positions, vertex), [0, 0, 0]),
      ),
    }));
    expect(stored.sort((a, b) => a.source - b.source)).toEqual(expected);
  });

  it('keep to the limits of the shaders', () => {
    expect(Math.max(...clusters.map(({ triangles }) => triangles.length))).toBeLessThanOrEqual(
      MAX_CLUSTER_TRIANGLES,
    );
    expect(Math.max(...clusters.map(({ vertexCount }) => vertexCount))).toBeLessThanOrEqual(
      MAX_CLUSTER_VERTICES,
    );
  });

  it("lie in their spheres and the mesh's, even once those are rounded to f32", () => {
    const isOutside = (corner, ball) =>
      length(subtract(corner, ball.map(Math.fround))) > Math.fround(ball[3]);
    const strays = clusters.flatMap((info) =>
      info.triangles
        .flatMap(({ corners }) => corners)
        .filter((corner) => isOutside(corner, info.sphere) || isOutside(corner, sphere)),
    );
    expect(strays).toEqual([]);
  });

  it('have cones that hold every normal', () => {
    const strays = clusters.flatMap(({ cone, triangles }) =>
      triangles.filter(
        ({ corners: [a, b, c] }) => dot(normalize(cross(subtract(b, a), subtract(c, a))), cone) < cone[3],
      ),
    );
    expect(strays).toEqual([]);
  });
});

describe('clusters of a dense, smooth mesh', () => {
  it('are full, small and narrow enough to be worth culling', async () => {
    const { clusters } = await clustersOf(icosphere({ subdivisions: 5 }));
    const mean = (value) => clusters.reduce((sum, info) => sum + value(info), 0) / clusters.length;
    // A round cap of 128 of the 20,480 triangles has a radius of 0.16, and normals within as many radians.
    expect(mean(({ triangles }) => triangles.length)).toBeGreaterThan(0.9 * MAX_CLUSTER_TRIANGLES);
    expect(mean(({ sphere }) => sphere[3])).toBeLessThan(2 * 0.16);
    expect(mean(({ cone }) => Math.acos(cone[3]))).toBeLessThan(2 * 0.16);
  });
});

describe('boundingSphere', () => {
  it('is near the smallest, though most points crowd on one side', () => {
    const points = [
      [-1, 0, 0],
      [1, 0, 0],
      ...Array.from({ length: 99 }, () => add([0.5, 0.5, 0], random.point(0.1))),
    ];
    const [, , , radius] = boundingSphere(Float64Array.from(points.flat()));
    expect(radius).toBeGreaterThanOrEqual(1);
    expect(radius).toBeLessThan(1.05);
  });
});

describe('bounds', () => {
  it('are empty until they hold a point', () => {
    const bounds = emptyBounds();
    expect(isEmpty(bounds)).toBe(true);
    includePoint(bounds, [9, 9, 9, 1, 2, 3], 1);
    expect([isEmpty(bounds), bounds]).toEqual([false, { min: [1, 2, 3], max: [1, 2, 3] }]);
  });

  it('give the range of a linear function over their corners', () => {
    expect(rangeOver({ min: [0, 1, -1], max: [1, 3, 1] }, [2, -1, 0.5, 10])).toEqual([6.5, 11.5]);
  });
});
