export function writeAsciiStl(triangles, spell = String) {
  const facets = triangles.map((corners) => {
    const vertices = corners.map((corner) => `vertex ${corner.map((x) => spell(x)).join(' ')}\n`);
    return `facet normal 0 0 1\nouter loop\n${vertices.join('')}endloop\nendfacet\n`;
  });
  return `solid part\n${facets.join('')}endsolid part\n`;
}

export function writeBinaryStl(triangles, { header = '', count = triangles.length, words = [] } = {}) {
  const file = Buffer.alloc(84 + 50 * triangles.length);
  file.write(header);
  file.writeUInt32LE(count, 80);
  for (const [facet, corners] of triangles.entries()) {
    for (const [at, value] of corners.flat().entries()) file.writeFloatLE(value, 96 + 50 * facet + 4 * at);
    file.writeUInt16LE(words[facet] ?? 0, 132 + 50 * facet);
  }
  return file;
}

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};

export const dataUri = (bytes) =>
  `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;

/** The JSON of a glTF file. Each of `arrays` is [type, typed array, more fields], and becomes an accessor. */
export function gltfOf(arrays, fields = {}) {
  return {
    asset: { version: '2.0' },
    buffers: arrays.map(([, { buffer }]) => ({ uri: dataUri(buffer), byteLength: buffer.byteLength })),
    bufferViews: arrays.map(([, { byteLength }], buffer) => ({ buffer, byteLength })),
    accessors: arrays.map(([type, values, more], bufferView) => ({
      bufferView,
      type,
      componentType: COMPONENT_TYPES[values.constructor.name],
      count: values.length / ({ SCALAR: 1, MAT4: 16 }[type] ?? Number(type.at(-1))),
      ...more,
    })),
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    nodes: [{ mesh: 0 }],
    scenes: [{ nodes: [0] }],
    ...fields,
  };
}

/** Moves the first buffer into a binary chunk. */
export function toGlb({ buffers: [{ uri, byteLength }, ...buffers], ...json }) {
  const chunk = (type, bytes, padding) => {
    const padded = Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, padding)]);
    return Buffer.concat([Buffer.from(Uint32Array.of(padded.length).buffer), Buffer.from(type), padded]);
  };
  const chunks = Buffer.concat([
    chunk('JSON', Buffer.from(JSON.stringify({ ...json, buffers: [{ byteLength }, ...buffers] })), ' '),
    chunk('BIN\0', Buffer.from(uri.split(',')[1], 'base64'), 0),
  ]);
  return Buffer.concat([
    Buffer.from('glTF'),
    Buffer.from(Uint32Array.of(2, 12 + chunks.length).buffer),
    chunks,
  ]);
}

/** Each face is its vertices and its colour. */
export function writeBinaryOff(keyword, vertices, faces, order = 'BE') {
  const numbers = (type, values) =>
    values.map((value) => {
      const bytes = Buffer.alloc(4);
      bytes[`write${type}${order}`](value);
      return bytes;
    });
  return Buffer.concat([
    Buffer.from(`# made for a test\n${keyword} BINARY\n`),
    ...numbers('Int32', [vertices.length, faces.length, 0]),
    ...numbers('Float', vertices.flat()),
    ...faces.flatMap(([corners, color = []]) => [
      ...numbers('Int32', [corners.length, ...corners, color.length]),
      ...numbers('Float', color),
    ]),
  ]);
}
