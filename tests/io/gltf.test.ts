import { describe, expect, test } from 'vitest';
import { measureModel } from '../../src/io/measure-model.ts';
import { CORNERS, expectExtent, meshOf, POSITIONS, readJson, triangle } from './gltf-triangle.ts';
import { packedRectangle } from './packed-gltf.ts';
import { areaVectors, atCorners, failure, measure, near, read } from './support.ts';
import { gltfOf, toGlb } from './write-formats.ts';

const QUARTER_TURN = [0, 0, Math.SQRT1_2, Math.SQRT1_2];

describe('the nodes of a glTF', () => {
  test('keep their names and nesting, and share a mesh', async () => {
    const nodes = [
      { name: 'arm', translation: [10, 0, 0], rotation: QUARTER_TURN, children: [1] },
      { name: 'hand', mesh: 0, scale: [2, 1, 1] },
      { mesh: 0 },
      { mesh: 0, translation: [99, 0, 0] },
    ];
    const { root, meshes } = await expectExtent(
      triangle({ nodes, scenes: [{ nodes: [3] }, { nodes: [0, 2] }], scene: 1 }),
      9,
      [0, 0, 0],
      [10, 4, 0],
    );
    expect(root.children).toMatchObject([
      { name: 'arm', children: [{ name: 'hand', mesh: 0 }] },
      { mesh: 0 },
    ]);
    expect(meshes).toHaveLength(1);
  });

  test.each([
    ['mirror', [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], [-2, 0, 0], [0, 3, 0]],
    ['shear and flatten', [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1], [0, 0, 0], [5, 3, 0]],
    [
      'keep millimetres far away',
      [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 4500000.001, 1],
      [0, 0, 4500000.001],
      [2, 3, 4500000.001],
    ],
  ])('may %s', (_, matrix, min, max) =>
    expectExtent(triangle({ nodes: [{ mesh: 0, matrix }] }), 3, min, max),
  );

  test('are drawn without a scene, and meshes without nodes', async () => {
    await expectExtent(
      triangle({ scenes: null, nodes: [{ mesh: 0 }, { children: [0], scale: [2, 2, 2] }] }),
      12,
      [0, 0, 0],
      [4, 6, 0],
    );
    await expectExtent(triangle({ scenes: [], nodes: [] }), 3, [0, 0, 0], [2, 3, 0]);
  });

  test('may have GPU instances, which come before their own transform', async () => {
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1, ROTATION: 2 } } };
    const arrays = [
      POSITIONS,
      ['VEC3', Float32Array.of(0, 0, 1, 0, 0, 5)],
      ['VEC4', Int16Array.of(0, 0, 0, 32767, 0, 0, 23170, 23170), { normalized: true }],
    ];
    await expectExtent(
      gltfOf(arrays, { nodes: [{ mesh: 0, scale: [1, 1, 2], extensions }] }),
      6,
      [-3, 0, 2],
      [2, 3, 10],
    );
  });

  test('carry cameras, without their scale', async () => {
    const cameras = [
      { name: 'lens', perspective: { yfov: Math.PI / 2, znear: 0.5 } },
      { orthographic: { xmag: 3, ymag: 2, znear: 0, zfar: 9 } },
      { perspective: { yfov: 0, znear: 1 } },
    ];
    const nodes = [
      { mesh: 0, scale: [2, 2, 2], children: [1, 2, 3] },
      { camera: 0, translation: [1, 2, 3], rotation: QUARTER_TURN },
      { name: 'plan', camera: 1 },
      { camera: 2 },
    ];
    const contents = await readJson(triangle({ cameras, nodes }));
    expect(contents.cameras).toMatchObject([
      { name: 'lens', type: 'perspective', fovYDegrees: 90, near: 0.5, far: Infinity },
      { name: 'plan', type: 'orthographic', height: 4, aspect: 1.5, far: 9 },
    ]);
    expect([...contents.cameras[0].transform]).toEqual(
      near([0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 2, 4, 6, 1]),
    );
    expect(contents.warnings).toEqual(['model, cameras[2]: skipped a camera whose numbers are impossible']);
  });
});

describe('the geometry of a glTF', () => {
  const square = ['VEC3', Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0)];

  test.each([
    [0, 'points', [0, 1, 2, 3]],
    [1, 'lines', [0, 1, 2, 3]],
    [2, 'lines', [0, 1, 1, 2, 2, 3, 3, 0]],
    [3, 'lines', [0, 1, 1, 2, 2, 3]],
  ])('in mode %i is %s', async (mode, list, expected) => {
    expect([...(await readJson(gltfOf([square], meshOf({ mode })))).source[list]]).toEqual(expected);
  });

  test.each([
    ['strip', 5, [0, 1, 3, 2]],
    ['fan', 6, [0, 1, 2, 3]],
  ])('in a %s faces one way', async (_, mode, indices) => {
    const { source } = await readJson(
      gltfOf([square, ['SCALAR', Uint8Array.from(indices)]], meshOf({ mode, indices: 1 })),
    );
    expect(areaVectors(source).map(([, , z]) => z)).toEqual([0.5, 0.5]);
  });

  test('may be quantized and interleaved', async () => {
    const json = gltfOf([
      ['VEC3', Int8Array.of(-128, 0, 0, 9, 127, 0, 0, 9, 0, 127, 0, 9), { normalized: true, count: 3 }],
    ]);
    json.bufferViews[0].byteStride = 4;
    expect([...(await readJson(json)).source.positions]).toEqual([-1, 0, 0, 1, 0, 0, 0, 1, 0]);
  });

  test('may be sparse over a base that has an offset', async () => {
    const sparse = { count: 1, indices: { bufferView: 1, componentType: 5121 }, values: { bufferView: 2 } };
    const base = ['VEC3', Float32Array.of(9, 9, 9, ...CORNERS), { byteOffset: 12, count: 3, sparse }];
    const json = (index) =>
      gltfOf([base, ['SCALAR', Uint8Array.of(index)], ['VEC3', Float32Array.of(2, 7, 0)]]);
    await expectExtent(json(2), 7, [0, 0, 0], [2, 7, 0]);
    expect(await failure(JSON.stringify(json(3)))).toContain(
      'accessors[0]: a sparse value is for element 3 of 3',
    );
  });

  test.each(['draco', 'meshopt'])('may be packed by %s', async (packing) => {
    const file = Buffer.from(await packedRectangle(packing));
    const { source, warnings } = await read(file);
    expect(measure(source)).toMatchObject({ area: expect.closeTo(6, 2), max: near([2, 3, 0], 3) });
    const expectedUvs = atCorners(source.positions, source.indices).flatMap(([x, y]) => [x / 2, 1 - y / 3]);
    expect([atCorners(source.uvs, source.indices, 2).flat(), warnings]).toEqual([near(expectedUvs, 2), []]);
    expect(await failure(file.fill(7, file.indexOf('BIN\0') + 4))).toContain(
      'the compressed geometry is damaged',
    );
  });

  test('joins primitives, with white for those without colours', async () => {
    const primitives = [
      { attributes: { POSITION: 0 }, material: 0 },
      { attributes: { POSITION: 0, COLOR_0: 1 }, material: 1 },
      { attributes: { POSITION: 0 }, mode: 3, material: 1 },
    ];
    const colors = ['VEC3', Uint8Array.from(Array(3).fill([51, 0, 255]).flat()), { normalized: true }];
    const { source } = await readJson(
      gltfOf([POSITIONS, colors], { meshes: [{ primitives }], materials: [{}, {}] }),
    );
    expect([source.materialIndices, source.lineMaterialIndices, source.lines].map(String)).toEqual([
      '0,1',
      '1,1',
      '6,7,7,8',
    ]);
    expect([...source.colors.slice(8, 16)]).toEqual(near([1, 1, 1, 1, 0.2, 0, 1, 1]));
  });

  test("is morphed by its node's weights, or else by its own", async () => {
    const lift = ['VEC3', Float32Array.of(0, 0, 4, 0, 0, 4, 0, 0, 4)];
    const fields = {
      ...meshOf({ targets: [{ POSITION: 1 }] }, { weights: [0.25] }),
      nodes: [{ mesh: 0 }, { mesh: 0, weights: [2] }],
      scenes: [],
    };
    await expectExtent(gltfOf([POSITIONS, lift], fields), 6, [0, 0, 1], [2, 3, 8]);
  });

  test("is skinned by its joints, and not moved by its node's transform", async () => {
    const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const arrays = [
      POSITIONS,
      ['VEC4', Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0)],
      ['VEC4', Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0)],
      ['MAT4', Float32Array.of(...identity, ...identity.with(13, -1))],
    ];
    const json = gltfOf(arrays, {
      ...meshOf({ attributes: { POSITION: 0, JOINTS_0: 1, WEIGHTS_0: 2 } }),
      nodes: [
        { mesh: 0, skin: 0, translation: [50, 0, 0] },
        { translation: [0, 0, 1], children: [2] },
        { translation: [0, 5, 0] },
      ],
      skins: [{ joints: [1, 2], inverseBindMatrices: 3 }],
      scenes: [{ nodes: [0, 1] }],
    });
    await expectExtent(json, 5, [0, 0, 1], [2, 5, 1]);
  });

  /** A slanted triangle that one joint moves, and any more primitives of its mesh. */
  const jointed = (joint, ...primitives) =>
    gltfOf(
      [
        ['VEC3', Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1)],
        ['VEC3', new Float32Array(9).fill(Math.sqrt(1 / 3))],
        ['VEC4', new Uint8Array(12)],
        ['VEC4', Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)],
      ],
      {
        meshes: [
          {
            primitives: [
              { attributes: { POSITION: 0, NORMAL: 1, JOINTS_0: 2, WEIGHTS_0: 3 } },
              ...primitives,
            ],
          },
        ],
        nodes: [{ mesh: 0, skin: 0, translation: [50, 0, 0] }, joint],
        skins: [{ joints: [1] }],
        scenes: [{ nodes: [0, 1] }],
      },
    );

  test.each([2, -2])('keeps its front and its normals when a joint scales x by %i', async (x) => {
    const { source } = await readJson(jointed({ scale: [x, 1, 1], translation: [1, 2, 3] }));
    const outwards = [Math.sign(x), 2, 2];
    expect(areaVectors(source)).toEqual([near(outwards.map((part) => part / 2))]);
    expect([...source.normals.slice(0, 3)]).toEqual(near(outwards.map((part) => part / 3)));
  });

  test('follows its node where a skinned mesh has no joints', () =>
    expectExtent(jointed({}, { attributes: { POSITION: 0 } }), Math.sqrt(3), [0, 0, 0], [51, 1, 1]));
});

describe('a bad glTF', () => {
  const accessor = (fields) => ({
    accessors: [{ bufferView: 0, type: 'VEC3', componentType: 5126, count: 3, ...fields }],
  });
  const chain = (length, childrenOf) => ({
    nodes: [...Array.from({ length }, (_, at) => ({ children: childrenOf(at + 1) })), { mesh: 0 }],
  });

  test.each([
    ['version "1.0"; only 2', { asset: { version: '1.0' } }],
    ['requires glTF "2.1"', { asset: { version: '2.1', minVersion: '2.1' } }],
    ['requires "EXT_texture_avif"', { extensionsRequired: ['EXT_texture_avif'] }],
    ['nodes[0]: the node contains itself', { nodes: [{ mesh: 0, children: [1] }, { children: [0] }] }],
    ['nodes[0].mesh: this names meshes[1], but the file has 1', { nodes: [{ mesh: 1 }] }],
    ['nodes[0].scale: this must be 3 finite numbers, not 2', { nodes: [{ mesh: 0, scale: 2 }] }],
    [
      'nodes[0].scale[1]: this must be a finite number, not null',
      { nodes: [{ mesh: 0, scale: [1, null, 1] }] },
    ],
    ['accessors[0].count: this must be a whole number, not -3', accessor({ count: -3 })],
    [
      'accessors[0]: a count of 4000000000 runs to byte 48000000000, but bufferViews[0] has 36',
      accessor({ count: 4e9 }),
    ],
    ['accessors[0]: the count asks for 1200000000 bytes', accessor({ count: 1e8, bufferView: undefined })],
    ['accessors[0]: VEC2 is the wrong type', accessor({ type: 'VEC2' })],
    [
      'runs to byte 40, but buffers[0] is cut short at byte 36',
      { bufferViews: [{ buffer: 0, byteLength: 40 }] },
    ],
    ['buffers[0]: the data URI is not valid', { buffers: [{ uri: 'data:;base64,*' }] }],
    ['buffers[0]: cannot read the buffer "a.bin": only the model', { buffers: [{ uri: 'a.bin' }] }],
    ['nested more than 1024 deep; raise maxDepth', chain(1024, (next) => [next])],
    ['more than 4194304 parts; raise maxParts', chain(60, (next) => [next, next])],
  ])('is told "%s"', async (message, fields) => {
    expect(await failure(JSON.stringify(triangle(fields)))).toContain(message);
  });

  test('is told of an index out of range', async () => {
    const json = gltfOf([POSITIONS, ['SCALAR', Uint8Array.of(0, 1, 3)]], meshOf({ indices: 1 }));
    expect(await failure(JSON.stringify(json))).toContain(
      'meshes[0].primitives[0]: a face uses vertex 3, but the file has 3',
    );
  });

  test('is told of a matrix, whose columns may be padded, in place of a vector', async () => {
    const colors = ['MAT2', new Uint8Array(24), { count: 3, normalized: true }];
    const json = gltfOf([POSITIONS, colors], meshOf({ attributes: { POSITION: 0, COLOR_0: 1 } }));
    expect(await failure(JSON.stringify(json))).toContain('accessors[1]: MAT2 is the wrong type');
  });

  test('is told that only its first buffer can be the binary chunk', async () => {
    const json = gltfOf([POSITIONS, POSITIONS], meshOf({ attributes: { POSITION: 1 } }));
    json.buffers[1].uri = undefined;
    expect(await failure(toGlb(json))).toContain('buffers[1]: this has no URI');
  });

  test.each(['"2.0",', 'oops'])('is told the line of %s in its JSON', async (fault) => {
    expect(await failure(JSON.stringify(triangle(), undefined, 1).replace('"2.0"', fault))).toMatch(
      /line [34]: the JSON is not valid/,
    );
  });

  test.each([
    ['text', Buffer.from(JSON.stringify(triangle()))],
    ['a GLB', toGlb(triangle())],
  ])('as %s is refused when cut at any byte', async (_, file) => {
    expect(measure((await read(file)).source).area).toBe(3);
    for (let length = 4; length < file.length; length++)
      expect(await failure(file.subarray(0, length))).toMatch(/(line|byte) \d+: the file is cut short/);
  });

  test('is warned that its JSON is not UTF-8', async () => {
    const json = JSON.stringify(triangle({ nodes: [{ name: 'pièce', mesh: 0 }] }));
    expect(await read(Buffer.from(json, 'latin1'))).toMatchObject({
      root: { children: [{ name: 'pièce' }] },
      warnings: [expect.stringContaining('not UTF-8')],
    });
  });

  test('may nest as deeply as maxDepth allows', async () => {
    expect(
      measureModel(await readJson(triangle(chain(20_000, (next) => [next])), { maxDepth: 20_001 })).area,
    ).toBe(3);
  });
});
