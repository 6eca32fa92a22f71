// Files of many small meshes. Triangle i has its corners at (i, 0, 0), (i + 1, 0, 0) and (i, 1, 0).

type Group = Record<'positions' | 'indices', ArrayLike<number>> &
  Partial<Record<'lines' | 'points', number[]>>;

const cornersOf = (i: number): number[] => [i, 0, 0, i + 1, 0, 0, i, 1, 0];

export function objOfGroups(groups: Group[]): Uint8Array {
  const statements = (keyword: string, values: ArrayLike<number>, width: number, shift: number): string[] =>
    Array.from({ length: values.length / width }, (_, row) =>
      [keyword, ...Array.from({ length: width }, (_, k) => values[width * row + k] + shift)].join(' '),
    );
  const text = groups.flatMap(({ positions, indices, lines = [], points = [] }, i) => [
    `g ${i}`,
    ...statements('v', positions, 3, 0),
    ...statements('f', indices, 3, -positions.length / 3),
    ...statements('l', lines, 2, -positions.length / 3),
    ...statements('p', points, 1, -positions.length / 3),
  ]);
  return new TextEncoder().encode(`${text.join('\n')}\n`);
}

export function objOfTriangles(count: number): Uint8Array {
  return objOfGroups(
    Array.from({ length: count }, (_, i) => ({ positions: cornersOf(i), indices: [0, 1, 2] })),
  );
}

export function gltfOfTriangles(count: number): Uint8Array {
  const numbers = [...new Array(count).keys()];
  const bytes = Buffer.from(new Float32Array(numbers.flatMap(cornersOf)).buffer);
  const gltf = {
    asset: { version: '2.0' },
    buffers: [{ uri: `data:;base64,${bytes.toString('base64')}` }],
    bufferViews: [{ buffer: 0, byteLength: bytes.length }],
    accessors: numbers.map((i) => ({
      bufferView: 0,
      byteOffset: 36 * i,
      componentType: 5126,
      count: 3,
      type: 'VEC3',
    })),
    meshes: numbers.map((i) => ({ primitives: [{ attributes: { POSITION: i } }] })),
    nodes: numbers.map((mesh) => ({ mesh })),
  };
  return new TextEncoder().encode(JSON.stringify(gltf));
}
