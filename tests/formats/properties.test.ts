import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { atCorners, expectFileError, PLY_ENCODINGS, read, streamOf, toBytes, writePly } from './support.ts';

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
vi.setConfig({ testTimeout: 60_000 });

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

test('a damaged file gives a sound mesh or a file error', async () => {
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

  const outcomes = { meshes: 0, errors: 0 };
  const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
    const file = changes.reduce((bytes, [where, removed, inserted]) => {
      const at = where % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    }, sample);
    const result = await read(file).catch((error) => error);
    if (result instanceof Error) {
      outcomes.errors++;
      return expectFileError(result);
    }
    outcomes.meshes++;
    const { positions, indices, normals = positions } = result.source;
    expect(indices.length % 3).toBe(0);
    expect(Math.max(...indices)).toBeLessThan(positions.length / 3);
    expect(normals).toHaveLength(positions.length);
  });
  await fc.assert(property, { seed: 4, numRuns: 3000 });
  expect(Math.min(outcomes.meshes, outcomes.errors)).toBeGreaterThan(100);
});
