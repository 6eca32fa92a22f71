import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { loadModel } from '../../src/io/loading/load-model.ts';
import { Scene } from '../../src/scene/scene.ts';
import { dot } from './image-files.ts';
import { packedRectangle } from './packed-gltf.ts';
import { atCorners, expectFileError, PLY_ENCODINGS, read, streamOf, toBytes, writePly } from './support.ts';
import { dataUri, gltfOf, toGlb, writeAsciiStl, writeBinaryStl } from './write-formats.ts';

const triple = (item) => fc.tuple(item, item, item);
const lineEnds = fc.constantFrom('\n', '\r\n', '\r');
const chunkLengths = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);

const meshesOf = (coordinate) =>
  fc.array(triple(coordinate), { minLength: 1 }).chain((points) =>
    fc.record({
      points: fc.constant(points),
      faces: fc.array(triple(fc.nat(points.length - 1)), { minLength: 1 }),
    }),
  );

const utf16 = (text) => Buffer.from(text, 'utf16le');
const textEncodings = fc.constantFrom(
  toBytes,
  (text) => toBytes(`\ufeff${text}`),
  (text) => utf16(`\ufeff${text}`),
  (text) => utf16(`\ufeff${text}`).swap16(),
  utf16,
  (text) => utf16(text).swap16(),
);

/**
 * Readers look far ahead before they parse, which would join all the chunks of a small file. So the
 * model follows a long preamble that arrives whole, and only its own bytes come in small chunks.
 */
async function expectReadBack({ points, faces }, file, modelBytes, { lengths, isGzipped }) {
  const preambleBytes = file.length - modelBytes;
  const cuts = [preambleBytes, ...Array(modelBytes).fill(lengths).flat()];
  const { source, warnings } = await read(
    isGzipped ? streamOf(gzipSync(file), lengths) : streamOf(file, cuts),
  );
  expect(atCorners(source.positions, source.indices)).toEqual(faces.flat().map((vertex) => points[vertex]));
  expect(warnings).toEqual([]);
}

const deliveries = fc.record({ lengths: chunkLengths, isGzipped: fc.boolean() });

// Seeded, so the only thing that a busy machine can change is how long they take.
vi.setConfig({ testTimeout: 180_000 });

test('an OBJ reads back the same however it is spelled and delivered', async () => {
  const styles = fc.record({
    lineEnd: lineEnds,
    blank: fc.constantFrom(' ', '\t', '   ', ' \\\n', '\\ \n'),
    tail: fc.constantFrom('', ' ', ' # v 1 2 3', '\n', '\n# \\', '\ng part'),
    attributes: fc.constantFrom('', '/1', '//1', '/1/-1'),
    spell: fc.constantFrom(
      String,
      (x) => x.toExponential().toUpperCase(),
      (x) => x.toPrecision(17),
    ),
    isRelative: fc.boolean(),
    encode: textEncodings,
  });
  const property = fc.asyncProperty(meshesOf(doubles), styles, deliveries, (mesh, style, delivery) => {
    const corner = (vertex) =>
      (style.isRelative ? vertex - mesh.points.length : vertex + 1) + style.attributes;
    const statements = [
      ['vt', 0, 0],
      ['vn', 0, 0, 1],
      ...mesh.points.map((point) => ['v', ...point.map(style.spell)]),
      ...mesh.faces.map((face) => ['f', ...face.map(corner)]),
    ];
    const lines = statements.map((words) => words.join(style.blank) + style.tail);
    const text = lines.join('\n').replaceAll('\n', style.lineEnd);
    const file = style.encode(`#${'-'.repeat(2 ** 16)}\n${text}`);
    return expectReadBack(mesh, file, style.encode(text).length, delivery);
  });
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

test('a PLY reads back the same whatever its types, order and delivery', async () => {
  const COORDINATES = {
    char: fc.integer({ min: -128, max: 127 }),
    uchar: fc.nat(255),
    short: fc.integer({ min: -32768, max: 32767 }),
    ushort: fc.nat(65535),
    int: fc.integer(),
    uint: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    int64: fc.maxSafeInteger(),
    uint64: fc.maxSafeNat(),
    float: fc.float({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    double: doubles,
  };
  const types = fc.constantFrom(...Object.keys(COORDINATES));
  const orders = (length) => fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
  const cases = types.chain((type) =>
    fc.record({
      type: fc.constant(type),
      mesh: meshesOf(COORDINATES[type]),
      otherTypes: triple(types),
      encoding: fc.constantFrom(...PLY_ENCODINGS),
      lineEnd: lineEnds,
      vertexOrder: orders(5),
      otherOrder: orders(3),
    }),
  );
  const property = fc.asyncProperty(cases, deliveries, (given, delivery) => {
    const { type, mesh, otherTypes, encoding, lineEnd, vertexOrder, otherOrder } = given;
    const [extra, length, item] = otherTypes;
    const list = `list ${length} ${item}`;
    const reorder = (order, values) => order.map((at) => values[at]);
    const vertex = {
      name: 'vertex',
      properties: reorder(vertexOrder, [`${type} x`, `${type} y`, `${type} z`, `${extra} a`, `${list} b`]),
      records: mesh.points.map((point, at) => reorder(vertexOrder, [...point, 10, Array(at % 3).fill(13)])),
    };
    const face = {
      name: 'face',
      properties: reorder(otherOrder, [
        `${list} vertex_indices`,
        `${extra} flags`,
        'list uchar float texcoord',
      ]),
      records: mesh.faces.map((corners) => reorder(otherOrder, [corners, 7, [0.5, 1]])),
    };
    const camera = { name: 'camera', properties: [`${extra} x`], records: [[1], [2]] };
    const model = writePly(encoding, reorder(otherOrder, [vertex, face, camera]), lineEnd);
    // The comment brings the header to just under its limit, which is as far as the reader looks ahead.
    const headerBytes = model.indexOf('end_header') + 'end_header\r\n'.length;
    const opening = `ply${lineEnd}comment `.padEnd(2 ** 20 - headerBytes + 'ply'.length, '-');
    const file = Buffer.concat([toBytes(opening), model.subarray('ply'.length)]);
    return expectReadBack(mesh, file, model.length, delivery);
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
});

test('an STL, OFF or GLB reads back the same however it is spelled and delivered', async () => {
  const trianglesOf = ({ points, faces }) => faces.map((face) => face.map((vertex) => points[vertex]));
  const styles = fc.record({
    lineEnd: lineEnds,
    blank: fc.constantFrom(' ', '\t', '  '),
    isUpper: fc.boolean(),
    encode: textEncodings,
  });
  const styled = (text, { lineEnd, blank, isUpper, encode }) =>
    encode((isUpper ? text.toUpperCase() : text).replaceAll(' ', blank).replaceAll('\n', lineEnd));
  const writers = fc.constantFrom(
    (mesh, style) => styled(writeAsciiStl(trianglesOf(mesh)), style),
    (mesh, { isUpper }) => writeBinaryStl(trianglesOf(mesh), { header: isUpper ? 'solid' : '' }),
    ({ points, faces }, style) => {
      const rows = [
        ['off'],
        [points.length, faces.length, 0],
        ...points,
        ...faces.map((face) => [3, ...face]),
      ];
      return styled(rows.map((row) => `${row.join(' ')}\n`).join(''), style);
    },
    ({ points, faces }) => {
      const arrays = [
        ['VEC3', Float32Array.from(points.flat())],
        ['SCALAR', Uint16Array.from(faces.flat())],
      ];
      return toGlb(
        gltfOf(arrays, { meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }] }),
      );
    },
  );
  const floats = fc.float({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const property = fc.asyncProperty(
    meshesOf(floats),
    writers,
    styles,
    deliveries,
    (mesh, write, style, delivery) => {
      const file = write(mesh, style);
      return expectReadBack(mesh, file, file.length, delivery);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

/** Counts the outcome of loading a file, which must be a model that a scene takes or a file error. */
async function tally(outcomes, file) {
  const result = await loadModel(file, { name: 'model', levelsOfDetail: false }).catch((error) => error);
  outcomes[result instanceof Error ? 'errors' : 'models']++;
  if (result instanceof Error) expectFileError(result);
  else new Scene().add(result);
}

test('a glTF with any of its values replaced gives a model or a file error', async () => {
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const sparse = { count: 1, indices: { bufferView: 1, componentType: 5121 }, values: { bufferView: 0 } };
  const arrays = [
    ['VEC3', Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), { sparse, byteOffset: 0 }],
    ['SCALAR', Uint8Array.of(0, 1, 2)],
    ['VEC2', new Float32Array(6)],
    ['VEC4', new Uint8Array(12)],
    ['VEC4', new Uint8Array(12).fill(64), { normalized: true }],
    ['MAT4', Float32Array.from(identity)],
  ];
  const attributes = { POSITION: 0, NORMAL: 0, TEXCOORD_0: 2, COLOR_0: 4, JOINTS_0: 3, WEIGHTS_0: 4 };
  const texture = {
    index: 0,
    scale: 1,
    extensions: { KHR_texture_transform: { rotation: 1, scale: [1, 2] } },
  };
  const sample = gltfOf(arrays, {
    meshes: [
      {
        primitives: [{ attributes, indices: 1, mode: 4, material: 0, targets: [{ POSITION: 0 }] }],
        weights: [0.5],
      },
    ],
    nodes: [
      { mesh: 0, skin: 0, children: [1, 2], matrix: identity },
      {
        mesh: 0,
        scale: [1, 2, 3],
        extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0, ROTATION: 4 } } },
      },
      { camera: 0, rotation: [0, 1, 0, 0], name: 'eye' },
    ],
    skins: [{ joints: [2], inverseBindMatrices: 5 }],
    cameras: [{ perspective: { yfov: 1, znear: 1, zfar: 2, aspectRatio: 1 } }],
    materials: [
      {
        normalTexture: texture,
        alphaCutoff: 0.5,
        emissiveFactor: [1, 1, 1],
        pbrMetallicRoughness: { metallicFactor: 0 },
      },
    ],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ wrapS: 10497 }],
    images: [{ uri: dataUri(dot(1, 2, 3, 4)) }],
  });
  const pathsIn = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((path) => [key, ...path])])
      : [];
  const values = fc.constantFrom(
    undefined,
    null,
    -1,
    0,
    1,
    2,
    3,
    0.5,
    5126,
    1e9,
    1e300,
    '',
    'MAT4',
    'constructor',
    true,
    [],
    [0],
    {},
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.constantFrom(...pathsIn(sample))), values), {
    minLength: 1,
    maxLength: 2,
  });

  const outcomes = { models: 0, errors: 0 };
  const property = fc.asyncProperty(edits, (changes) => {
    const json = JSON.parse(JSON.stringify(sample));
    for (const [path, value] of changes) {
      const holder = path.slice(0, -1).reduce((part, key) => part?.[key], json);
      if (holder instanceof Object) holder[path.at(-1)] = structuredClone(value);
    }
    return tally(outcomes, toBytes(JSON.stringify(json)));
  });
  await fc.assert(property, { seed: 6, numRuns: 1500 });
  expect(Math.min(outcomes.models, outcomes.errors)).toBeGreaterThan(100);
});

test('a damaged file gives a model or a file error', async () => {
  const folder = new URL('../fixtures/awkward/', import.meta.url);
  const samples = readdirSync(folder).map((name) => readFileSync(new URL(name, folder)));
  const strip = { name: 'tristrips', properties: ['list int int vertex_indices'], records: [[[0, 1, 2, 0]]] };
  const records = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
  ];
  const vertex = { name: 'vertex', properties: ['float x', 'float y', 'float z'], records };
  samples.push(
    ...PLY_ENCODINGS.map((encoding) => writePly(encoding, [vertex, strip])),
    Buffer.from('v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\nf 1//1 2/1/1 3//-1\nf 3 2 1\n'),
    Buffer.from('o a\nv 0 0 0 1 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nusemtl m\nf 1/1 2/1 3/1\ng b\nl 1 2 3\np 2\n'),
    Buffer.from('COFF\n3 2 0\n0 0 0 1 0 0 1\n1 0 0 1 0 0 1\n0 1 0 1 0 0 1\n3 0 1 2 0 0 255\n2 0 1\n'),
    await packedRectangle('meshopt'),
  );
  const insertions = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom('', '\n', '\r', '\\', '\\\n', '#', '/', '-', ' ', '0', '1', '99999999999', 'e999', 'nan')
      .map(toBytes),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(4), insertions), {
    minLength: 1,
    maxLength: 3,
  });

  const outcomes = { models: 0, errors: 0 };
  const property = fc.asyncProperty(fc.constantFrom(...samples), edits, (sample, changes) => {
    const file = changes.reduce((bytes, [where, removed, inserted]) => {
      const at = where % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    }, sample);
    return tally(outcomes, file);
  });
  await fc.assert(property, { seed: 4, numRuns: 3000 });
  expect(Math.min(outcomes.models, outcomes.errors)).toBeGreaterThan(100);
});
