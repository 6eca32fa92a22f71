import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { loadModel } from 'zmin';
import { bake } from '../../src/bake/bake.ts';
import { carryOut } from '../../src/bake/tasks.ts';
import { GrowingArray } from '../../src/io/growing-array.ts';
import { readContents } from '../../src/io/loading/read-model.ts';
import { cornersOf } from '../../src/mesh/geometry.ts';
import { finestClusters, refine } from '../../src/mesh/pages.ts';
import { toPng } from '../io/image-files.ts';
import { filesOf, toBytes } from '../io/support.ts';
import { gltfOf, writeBinaryStl } from '../io/write-formats.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';
import { lumpyBall, warped } from '../support/mesh-kinds.ts';
import { sampleGltf } from './sample.ts';
import { allPagesOf, baked, loadWhole, meshesOf, plyOf, primitivesOf } from './support.ts';

const BALL = plyOf(lumpyBall);
/** The ball then has three rounds of cells. */
const MANY_LEAVES = { leafPrimitives: 1000 };
const CORPUS = '../shared/corpus';

function trianglesIn(clusters, offset = [0, 0, 0]) {
  return Array.from({ length: clusters.count }, (_, c) =>
    Array.from(clusters.sourceTrianglesOf(c), (_, t) => cornersOf(clusters, c, t, offset)),
  ).flat();
}

/** With every bit kept, it must hold just what the same file gives unbaked. */
async function expectLossless(input, options = {}) {
  const { name = 'model' } = options;
  const source = await loadModel(toBytes(input), { levelsOfDetail: false, name });
  const model = await loadWhole(await baked(input, { precision: 0, ...options }), { name });
  const outline = ({ name, transform, mesh, children }) => [
    name,
    transform && Array.from(transform, (value) => value + 0),
    mesh?.triangleCount,
    mesh?.bounds,
    children.map(outline),
  ];
  expect(outline(model.root)).toEqual(outline(source.root));
  // A material's number is the mesh's own affair, so it is replaced by what it stands for.
  const described = (mesh) => {
    const { materials } = mesh.geometry;
    const lookOf = (number) => `${materials[number].baseColor} ${Object.keys(materials[number].textures)}`;
    return Array.from(primitivesOf(mesh), ([number, { attributes, ...rest }]) => {
      const rows = attributes.map((row) =>
        row.length % 2 ? [lookOf(row[0] & 0xffffff), ...row.slice(1)] : row,
      );
      return JSON.stringify([number, rest, rows]);
    });
  };
  const expected = meshesOf(source);
  meshesOf(model).forEach((mesh, i) => {
    const [found, wanted] = [described(mesh), new Set(described(expected[i]))];
    expect(
      found.find((each) => !wanted.has(each)),
      `a primitive of mesh ${i}`,
    ).toBeUndefined();
    expect(found.length).toBe(wanted.size);
  });
}

describe('with a precision of 0 nothing is lost', () => {
  test('of a scan in many leaves, whose normals do not show their borders', () =>
    expectLossless(BALL, MANY_LEAVES));

  test('of textures, colours, instances, lines and points', () =>
    expectLossless(sampleGltf(), { leafPrimitives: 400 }));

  test('of polygons in parts that take turns, with materials', () => {
    const lines = ['mtllib a.mtl'];
    for (let i = 0; i < 300; i++) {
      lines.push(
        `o part ${i % 3}`,
        `usemtl ${i % 2 ? 'red' : 'painted'}`,
        `vt ${i / 300} 0.5`,
        'vn 0 0.6 0.8',
      );
      for (const [x, y] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [0.5, 0.4],
        [0, 1],
      ])
        lines.push(`v ${1e6 + i + x} ${y} ${i % 7}`);
      lines.push('f -5/-1/-1 -4/1/-1 -3/-1 -2 -1', 'l -1 -2 -2', 'p -3');
    }
    const image = toPng({ width: 1, height: 1, data: Uint8Array.of(1, 2, 3, 255) });
    const files = {
      'a.obj': lines.join('\n'),
      'a.mtl': 'newmtl red\nKd 1 0 0\nnewmtl painted\nmap_Kd a.png',
      'a.png': image,
    };
    return expectLossless(filesOf(files), { name: 'a.obj', leafPrimitives: 250 });
  });

  test('of a soup with a colour for each facet', () => {
    const { positions, indices } = icosphere({ subdivisions: 3 });
    const triangles = Array.from({ length: indices.length / 3 }, (_, t) =>
      [0, 1, 2].map((k) => vectorAt(positions, indices[3 * t + k])),
    );
    return expectLossless(writeBinaryStl(triangles, { words: triangles.map((_, t) => 0x8000 | (t * 37)) }), {
      leafPrimitives: 500,
    });
  });

  test('of faces that name far more vertices than fit a block, in any order', () => {
    const random = new Random(5);
    const positions = new Float32Array(3 * 200_000).map(() => random.between(-1, 1));
    const indices = Array.from({ length: 900 }, () => Math.floor(random.between(0, 200_000)));
    return expectLossless(plyOf({ positions, indices }));
  });

  test('of triangles that are not finite, have no area, repeat, or share one edge by the dozen', () => {
    const fins = Array.from(
      { length: 40 },
      (_, i) => `v ${Math.cos(i)} ${Math.sin(i)} 0.5\nf 1 2 -1\nf 2 1 -1`,
    );
    return expectLossless(
      `v 0 0 0\nv 0 0 1\nv nan 0 0\nv 0 0 2\nv -0 0 0\nf 1 2 3\nf 1 2 4\nf 1 5 2\n${fins.join('\n')}\nf 1 2 -1\n`,
    );
  });

  test.each(readdirSync('tests/fixtures/awkward'))('of %s', (name) =>
    expectLossless(readFileSync(join('tests/fixtures/awkward', name))),
  );

  const corpus = existsSync(CORPUS)
    ? Object.keys(JSON.parse(readFileSync(join(CORPUS, 'expected.json'), 'utf8')))
    : [];
  if (corpus.length === 0) console.warn(`There is no ${CORPUS}, so its files were not baked`);
  test.each(corpus.filter((name) => statSync(join(CORPUS, name)).size < 1e5))('of %s in the corpus', (name) =>
    expectLossless(pathToFileURL(join(CORPUS, name)), { allowExternal: true }),
  );
});

describe('the grid', () => {
  const infoOf = async (file) => (await readContents(file, {})).baked.manifest.measures;

  test('is by default no coarser than 1/65,536 of the longest side, and moves no corner by more than half a step', async () => {
    const shape = warped(icosphere({ subdivisions: 3 }), ([x, y, z]) => [3 * x + 40, y, z]);
    const file = await baked(plyOf(shape));
    const { precision } = await infoOf(file);
    expect(precision).toBeLessThanOrEqual(6 / 65536);
    expect(precision).toBeGreaterThan(3 / 65536);
    const primitives = primitivesOf((await loadWhole(file)).mesh);
    expect(primitives.size).toBe(shape.indices.length / 3);
    for (const [number, { corners }] of primitives) {
      corners.flat().forEach((value, i) => {
        expect(Math.abs(value % precision)).toBe(0);
        const given = shape.positions[3 * shape.indices[3 * number + Math.floor(i / 3)] + (i % 3)];
        expect(Math.abs(value - given)).toBeLessThanOrEqual(precision / 2);
      });
    }
  });

  test("is set in the model's units, however a mesh is scaled, and the totals are those on it", async () => {
    const { positions, indices } = box([0.0213, 0.0213, 0.0213]);
    const gltf = gltfOf(
      [
        ['VEC3', new Float32Array(positions)],
        ['SCALAR', new Uint32Array(indices)],
      ],
      {
        meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
        nodes: [0, 10].map((x) => ({ mesh: 0, scale: [100, 100, 100], translation: [x, 0, 0] })),
        scenes: [{ nodes: [0, 1] }],
      },
    );
    const near = (values) => values.map((value) => expect.closeTo(value, 5));
    expect(await infoOf(await baked(JSON.stringify(gltf), { precision: 0.25 }))).toEqual({
      objects: 2,
      triangles: 24,
      lines: 0,
      points: 0,
      area: expect.closeTo(48, 4),
      bounds: { min: near([-1, -1, -1]), max: near([11, 1, 1]) },
      precision: 0.25,
    });
  });

  test('keeps every bit where it would be finer than a float', async () => {
    expect((await infoOf(await baked(plyOf(box()), { precision: 1e-9 }))).precision).toBe(0);
  });

  test('may swallow a whole model', async () => {
    const model = await loadWhole(await baked(plyOf(box()), { precision: 100 }));
    expect(primitivesOf(model.mesh).size).toBe(0);
  });
});

test.each([
  ['the default grid', undefined],
  ['a grid that merges vertices', 0.06],
])('on %s, every closed set of pages gives a closed surface', async (_, precision) => {
  const { pages: mesh } = (await loadModel(await baked(BALL, { ...MANY_LEAVES, precision }))).mesh.geometry;
  const pages = await allPagesOf(mesh);
  const roots = { base: pages.filter(({ linkCount }) => linkCount === 0) };
  const random = new Random(1);
  const counts = new Set();
  for (const share of [0, 0.6, 0.8, 0.9, 0.95, 0.98, 1]) {
    const chosen = new Set(
      pages.filter(({ depth }) => depth > 6 * share + 2 || random.between(0, 1) < share),
    );
    const triangles = trianglesIn(
      finestClusters(
        refine(roots, (page) => chosen.has(page)),
        'triangles',
      ),
    );
    const balances = new Map();
    for (const corners of triangles) {
      corners.forEach((from, k) => {
        const to = corners[(k + 1) % 3];
        const [edge, sign] = `${from}` < `${to}` ? [`${from} ${to}`, 1] : [`${to} ${from}`, -1];
        balances.set(edge, (balances.get(edge) ?? 0) + sign);
      });
    }
    expect(
      [...balances].filter(([, balance]) => balance !== 0),
      `open edges at ${share}`,
    ).toEqual([]);
    counts.add(triangles.length);
  }
  expect(counts.size).toBeGreaterThan(3);
});

test("a level lies within its error of the source, also where it was built from other cells' levels", async () => {
  const sphere = icosphere({ subdivisions: 5 });
  const { pages: mesh } = (await loadModel(await baked(plyOf(sphere), MANY_LEAVES))).mesh.geometry;
  const depthOf = ([a, b, c]) => 1 - Math.hypot(...a.map((value, axis) => (value + b[axis] + c[axis]) / 3));
  // The source's own triangles lie this far inside the sphere.
  const sag = 3.1e-4;
  const shares = [];
  for (const { content } of await allPagesOf(mesh)) {
    content.origins.forEach((origin, c) => {
      const corners = (t) => cornersOf(content.clusters, c, t, [0, 0, 0]);
      const deepest = Math.max(
        ...Array.from(content.clusters.sourceTrianglesOf(c), (_, t) => depthOf(corners(t))),
      );
      expect(deepest).toBeLessThanOrEqual((origin?.bound.error ?? 0) + sag);
      if (origin) shares.push(deepest / origin.bound.error);
    });
  }
  expect(shares.sort((a, b) => a - b)[shares.length >> 1], 'the usual share of its error').toBeGreaterThan(
    0.3,
  );
});

test('the bytes are the same with any number of threads, whichever is quickest', async () => {
  const random = new Random(2);
  const run = async (task) => {
    await new Promise((resolve) => setTimeout(resolve, random.between(0, 8)));
    return structuredClone(await carryOut(structuredClone(task)));
  };
  const options = { leafPrimitives: 400 };
  const files = [
    await baked(sampleGltf(), options),
    await baked(sampleGltf(), { ...options, threads: { count: 5, run } }),
  ];
  expect(Buffer.compare(...files)).toBe(0);
});

test('progress rises to 1, and what is odd in a file is said once', async () => {
  const fractions = [];
  const grid = planeGrid({ columns: 30, rows: 30 });
  const input = plyOf({ ...grid, positions: [Number.NaN, ...grid.positions.slice(1)] });
  const options = {
    folder: process.cwd(),
    threads: { count: 1, run: carryOut },
    leafPrimitives: 300,
    onBaking: (stage, fraction) => stage === 'baking' && fractions.push(fraction),
  };
  const warnings = await bake([{ input, name: 'grid.ply' }], options, () => {});
  expect(warnings).toEqual([expect.stringMatching(/^grid.ply: a vertex has a NaN/)]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.length).toBeGreaterThan(5);
  expect(fractions.at(-1)).toBeGreaterThan(0.99);
});

test('an array on a shelf keeps no large block, and gives back any part', () => {
  const blocks = [];
  const shelf = {
    put: (values) => 2 ** 30 * (blocks.push(values.slice()) - 1),
    get: (position, into) =>
      into.set(
        blocks[Math.floor(position / 2 ** 30)].subarray((position % 2 ** 30) / 4).subarray(0, into.length),
      ),
  };
  const array = new GrowingArray(Uint32Array, shelf);
  for (let i = 0; i < 1_100_000; i++) array.push(i);
  expect(blocks.length).toBe(3);
  array.truncate(1_000_000);
  array.push(1_000_000);
  for (const [start, end] of [
    [0, 0],
    [250, 260],
    [261_000, 800_000],
    [999_990, 1_000_001],
  ])
    expect(array.slice(start, end).every((value, i) => value === start + i)).toBe(true);
  expect(array.take().length).toBe(1_000_001);
});
