import { expect } from 'vitest';
import { ZminError } from '../../src/errors.ts';
import { readModel } from '../../src/io/loading/read-model.ts';

export const toBytes = (file) => (typeof file === 'string' ? new TextEncoder().encode(file) : file);

/** A file's contents, with its first mesh as `source`. */
export async function read(file, options = {}) {
  const contents = await readModel(toBytes(file), { name: 'model', ...options });
  return { ...contents, source: contents.meshes[0] };
}

/** The message of the one-line file error that reading must raise. */
export async function failure(file, options = {}) {
  const error = await read(file, options).catch((thrown) => thrown);
  expectFileError(error);
  return error.message;
}

export function expectFileError(error) {
  expect(error).toBeInstanceOf(ZminError);
  expect(error.kind).toBe('file');
  expect(error.message).toMatch(/^model[,:] \P{Cc}{1,200}$/u);
}

/** Delivers a file in chunks whose lengths cycle through `lengths`. */
export function streamOf(file, lengths) {
  const bytes = toBytes(file);
  let at = 0;
  let turn = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      const length = lengths[turn++ % lengths.length];
      controller.enqueue(bytes.subarray(at, at + length));
      at += length;
    },
  });
}

export const near = (values, digits = 4) =>
  Array.from(values, (value: number) => expect.closeTo(value, digits));

/** The vector at each corner of each triangle. */
export const atCorners = (vectors, indices, width = 3) =>
  Array.from(indices, (vertex: number) => Array.from(vectors.slice(width * vertex, width * (vertex + 1))));

/** Each triangle's normal, as long as its area. */
export function areaVectors({ positions, indices }) {
  const corners = atCorners(positions, indices);
  return Array.from({ length: corners.length / 3 }, (_, triangle) => {
    const [a, b, c] = corners.slice(3 * triangle, 3 * triangle + 3);
    const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
    return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]].map(
      (x) => x / 2,
    );
  });
}

export function measure(source) {
  const corners = atCorners(source.positions, source.indices);
  const vectors = areaVectors(source);
  const bound = (pick) => corners.reduce((best, corner) => best.map((x, axis) => pick(x, corner[axis])));
  const coneVolume = (vector, triangle) =>
    vector.reduce((sum, x, axis) => sum + x * corners[3 * triangle][axis], 0) / 3;
  return {
    triangles: vectors.length,
    area: vectors.reduce((sum, vector) => sum + Math.hypot(...vector), 0),
    volume: vectors.map(coneVolume).reduce((sum, volume) => sum + volume),
    min: bound(Math.min),
    max: bound(Math.max),
  };
}

const SETTERS = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  int64: 'BigInt64',
  uint64: 'BigUint64',
  float: 'Float32',
  double: 'Float64',
};

export const PLY_ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

/**
 * Writes a PLY file. An element has a `name`, `properties` as a header spells them, `records` with a
 * number or a list for each, and a `count` if the header is to give a wrong one.
 */
export function writePly(encoding, elements, lineEnd = '\n') {
  const header = elements.flatMap(({ name, properties, records, count = records.length }) => [
    `element ${name} ${count}`,
    ...properties.map((property) => `property ${property}`),
  ]);
  const rows = elements.flatMap(({ properties, records }) =>
    records.map((record) =>
      properties.flatMap((property, at) => {
        const [type, lengthType, itemType] = property.split(' ');
        if (type !== 'list') return [[type, record[at]]];
        return [[lengthType, record[at].length], ...record[at].map((item) => [itemType, item])];
      }),
    ),
  );
  const body =
    encoding === 'ascii'
      ? rows.map((row) => toBytes(row.map(([, value]) => value).join(' ') + lineEnd))
      : rows.flat().map(([type, value]) => pack(type, value, encoding === 'binary_little_endian'));
  const lines = ['ply', `format ${encoding} 1.0`, ...header, 'end_header', ''];
  return Buffer.concat([toBytes(lines.join(lineEnd)), ...body]);
}

function pack(type, value, isLittleEndian) {
  const setter = SETTERS[type];
  const view = new DataView(new ArrayBuffer(Number(setter.match(/\d+/)) / 8));
  view[`set${setter}`](0, setter.startsWith('Big') ? BigInt(value) : value, isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** Files as a folder picker gives them, from contents by path. */
export const filesOf = (contents) =>
  Object.entries(contents).map(([path, content]) =>
    Object.assign(new File([content], path.split('/').at(-1)), {
      webkitRelativePath: path.includes('/') ? path : '',
    }),
  );
