import { describe, expect, test } from 'vitest';
import { areaVectors, atCorners, failure, measure, near, PLY_ENCODINGS, read, writePly } from './support.ts';

const POINTS = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 3, 0],
  [0, 3, 0],
];
const VERTEX = { name: 'vertex', properties: ['float x', 'float y', 'float z'], records: POINTS };
const FACE = {
  name: 'face',
  properties: ['list uchar int vertex_indices'],
  records: [[[0, 1, 2]], [[0, 2, 3]]],
};
const RECTANGLE = writePly('ascii', [VERTEX, FACE]).toString();

describe.each(PLY_ENCODINGS)('reading %s PLY', (encoding) => {
  const write = (...elements) => writePly(encoding, elements);

  test('gives doubles unless the file stores binary floats', async () => {
    const { source } = await read(write(VERTEX, FACE));
    expect(source).toEqual({
      positions: (encoding === 'ascii' ? Float64Array : Float32Array).from(POINTS.flat()),
      indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
    });
  });

  test.each(['n', 'normal_'])('reads normals whose names begin %s', async (prefix) => {
    const properties = [...['z', 'y', 'x'].map((axis) => `float ${prefix}${axis}`), ...VERTEX.properties];
    const records = POINTS.map((point) => [1, 0.5, 0.25, ...point]);
    const { source } = await read(write({ name: 'vertex', properties, records }, FACE));
    expect(Array.from(source.normals)).toEqual(POINTS.flatMap(() => [0.25, 0.5, 1]));
  });

  test('turns strips into triangles that all face one way', async () => {
    const records = [[[3, 0, 2, 1, -1, 0, 1, 2]], [[3, 0, 2, 2, 2, 0, 0, 1, 3]]];
    const strips = { name: 'tristrips', properties: ['list int int vertex_indices'], records };
    const { source } = await read(write(VERTEX, strips));
    expect(areaVectors(source).map(([, , z]) => z)).toEqual([3, 3, 3, 3, 3]);
  });

  test('warns of faces under a name that it does not know', async () => {
    const { warnings } = await read(write(VERTEX, { ...FACE, name: 'polygon' }));
    expect(warnings).toEqual([expect.stringContaining('skipped the unknown element "polygon"')]);
  });

  test('skips any number of records that have no properties', async () => {
    const { source } = await read(
      write({ name: 'void', properties: [], records: [], count: 1e15 }, VERTEX, FACE),
    );
    expect(measure(source).area).toBe(6);
  });

  test.each([0, 1])('reads on when the header counts %i of two faces', async (count) => {
    const { source, warnings } = await read(write(VERTEX, { ...FACE, count }));
    expect(measure(source).area).toBe(6);
    expect(warnings).toEqual([
      `model: the header's count is ${count}, but the file holds 2 "face" records; read them all`,
    ]);
  });

  test('warns of what follows the last face and is none', async () => {
    const { source, warnings } = await read(
      Buffer.concat([write(VERTEX, FACE), Buffer.from('Saved by a scanner\n')]),
    );
    expect(measure(source).area).toBe(6);
    expect(warnings).toEqual([expect.stringMatching(/(line 16|byte \d+): ignored data beyond the counts/)]);
  });

  test('refuses a count that the file cannot hold, without allocating for it', async () => {
    expect(await failure(write({ ...VERTEX, count: 1e15 }))).toMatch(
      /(line|byte) \d+: the file is cut short: it ends after 4 of the 1000000000000000 "vertex"/,
    );
  });

  test.each([4, -1])('refuses the index %i, and says where it is', async (index) => {
    const file = write(VERTEX, { ...FACE, records: [[[0, 1, 2]], [[0, 2, index]]] });
    const place = encoding === 'ascii' ? 'line 15' : `byte ${file.length - 13}`;
    expect(await failure(file)).toContain(`${place}: a face uses vertex ${index}, but the file has 4`);
  });

  test('refuses a file cut at any byte', async () => {
    const file = write(VERTEX, FACE);
    const neededLength = file.length - (encoding === 'ascii' ? 1 : 0);
    for (let length = 4; length < neededLength; length++) {
      expect(await failure(file.subarray(0, length))).toContain('cut short');
    }
  });

  test('makes points of a file without faces, and lines of edges', async () => {
    const edge = { name: 'edge', properties: ['int vertex1', 'int vertex2'], records: [[3, 1]] };
    expect((await read(write(VERTEX, { ...FACE, records: [] }))).source.points).toEqual(
      Uint32Array.of(0, 1, 2, 3),
    );
    const { source } = await read(write(VERTEX, edge));
    expect([source.lines, source.points]).toEqual([Uint32Array.of(3, 1), undefined]);
  });

  test.each([
    ['uchar', 255],
    ['ushort', 65535],
    ['float', 1],
    ['float', 255],
  ])('makes %s colours that run to %i linear', async (type, full) => {
    const properties = [
      ...VERTEX.properties,
      ...['red', 'green', 'blue', 'alpha'].map((name) => `${type} ${name}`),
    ];
    const records = POINTS.map((point) => [...point, full, 0.2 * full, 0, 0.6 * full]);
    const { source } = await read(write({ name: 'vertex', properties, records }, FACE));
    expect(Array.from(source.colors.slice(12))).toEqual(near([1, 0.0331, 0, 0.6]));
  });

  test('gives each face its colour and texture coordinates', async () => {
    const properties = [
      ...FACE.properties,
      'list uchar float texcoord',
      'uchar red',
      'uchar green',
      'uchar blue',
    ];
    const records = [
      [[0, 1, 2], [0, 0, 1, 0, 1, 0.75], 255, 0, 0],
      [[0, 2, 3], [0.5, 0.5, 1, 1, 0, 1], 0, 0, 255],
    ];
    const { source } = await read(write(VERTEX, { name: 'face', properties, records }));
    expect(atCorners(source.uvs, source.indices, 2).flat()).toEqual([
      0, 1, 1, 1, 1, 0.25, 0.5, 0.5, 1, 0, 0, 0,
    ]);
    expect(atCorners(source.colors, source.indices, 4)).toEqual([
      ...Array(3).fill([1, 0, 0, 1]),
      ...Array(3).fill([0, 0, 1, 1]),
    ]);
    expect(measure(source).area).toBe(6);
  });

  test('turns the v of vertices to run down', async () => {
    const vertex = {
      name: 'vertex',
      properties: [...VERTEX.properties, 'float s', 'float t'],
      records: POINTS.map((point) => [...point, 0.5, 0.25]),
    };
    expect(Array.from((await read(write(vertex, FACE))).source.uvs)).toEqual(
      POINTS.flatMap(() => [0.5, 0.75]),
    );
  });
});

describe('the end of a binary header', () => {
  test.each(['\n', '\r', '\r\n'])('leaves a first byte of 10 to the body after %j', async (lineEnd) => {
    const vertex = {
      ...VERTEX,
      properties: ['uchar x', 'uchar y', 'uchar z'],
      records: POINTS.with(0, [10, 0, 0]),
    };
    const { source } = await read(writePly('binary_big_endian', [vertex, FACE], lineEnd));
    expect(Array.from(source.positions)).toEqual(vertex.records.flat());
  });
});

describe('PLY as people write it', () => {
  test.each([
    ['upper case', RECTANGLE.toUpperCase()],
    ['blank lines and padding', `\n ${RECTANGLE.replaceAll('\n', ' \t\n\n  ')}`],
    ['doubled carriage returns', RECTANGLE.replaceAll('\n', '\r\r\n')],
    ['no-break spaces', RECTANGLE.replaceAll(' ', '\u00a0')],
    ['a comment that mentions end_header', RECTANGLE.replace('element', 'comment end_header\nelement')],
    ['a bare remark', RECTANGLE.replace('element', 'Made by a scanner\nelement')],
    ['indices printed as floats', RECTANGLE.replace('3 0 2 3', '3.0 0.0 2.000e+00 3.0')],
  ])('takes %s', async (_, file) => {
    const { source, warnings } = await read(file);
    expect(measure(source)).toMatchObject({ area: 6, min: [0, 0, 0], max: [2, 3, 0] });
    expect(warnings).toEqual([]);
  });

  test.each([
    ['2 3 0', '2 3 0 255', 'line 12: ignored values that the header does not declare'],
    ['vertex 4', 'vertex 3', 'count is 3, but the file holds 4 "vertex" records'],
    ['vertex 4', 'vertex 0', 'count is 0, but the file holds 4 "vertex" records'],
    ['2 3 0', '2,0 3,0 0,0', 'line 12: read a decimal comma: took "2,0" for 2 (and 2 more)'],
    [
      'element face',
      'proprety int a\nelement face',
      'line 7: skipped the unknown header line "proprety int a"',
    ],
  ])('warns when %j becomes %j', async (before, after, warning) => {
    const { source, warnings } = await read(RECTANGLE.replace(before, after));
    expect(measure(source).area).toBe(6);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    ['ascii', 'morse', 'line 2: "format morse 1.0" names none of ascii'],
    ['format ascii 1.0\n', '', 'no "format" line'],
    ['vertex 4', 'vertex -4', 'line 3: "element vertex -4" needs a name and a count'],
    ['element vertex 4\n', '', 'line 3: "property float x" comes before any element'],
    ['element vertex', 'element point', 'no "vertex" element'],
    ['element face', 'element vertex', 'line 7: the header has a second "vertex" element'],
    ['float y', 'constructor y', 'has the unknown type "constructor"'],
    ['float z', 'float w', 'line 3: vertices need the properties x, y and z'],
    ['vertex_indices', 'texcoord', 'line 7: faces need a list property'],
    ['2 3 0', '2 3', 'line 12: the line has too few numbers'],
    ['3 0 2 3', '3 0 2 2.5', 'line 15: a face uses vertex 2.5'],
    ['3 0 2 3', '-3 0 2 3', 'line 15: a list cannot have -3 items'],
    ['3 0 2 3', '4000000000 0 2 3', 'line 15: the line has too few numbers'],
  ])('refuses when %j becomes %j', async (before, after, message) => {
    expect(await failure(RECTANGLE.replace(before, after))).toContain(message);
  });
});
