// A small model with everything that a baked file can hold. The committed sample of each version was baked from it,
// so it must never change. It takes only arithmetic that every engine does alike.

import { toPng } from '../io/image-files.ts';
import { dataUri, gltfOf } from '../io/write-formats.ts';

const CELLS = 64;
const scramble = (i) => ((Math.imul(i + 1, 0x9e3779b1) >>> 7) % 1009) / 1009;
const table = (count, rowAt) => Array.from({ length: count }, (_, i) => rowAt(i)).flat();
const places = (rowAt) =>
  table((CELLS + 1) ** 2, (i) => rowAt((i % (CELLS + 1)) / CELLS, Math.floor(i / (CELLS + 1)) / CELLS, i));

export const SAMPLE = {
  /** A rough dome over the square from (0, 0) to (1, 1). Its second half has another material. */
  positions: places((x, y, i) => [x, y, 2 * x * (1 - x) * y * (1 - y) + 0.004 * scramble(i)]),
  uvs: places((x, y) => [x, 1 - y]),
  colors: places((x, y) => [1, 1 - x / 2, 1 - y / 2]),
  indices: table(CELLS ** 2, (cell) => {
    const first = cell + Math.floor(cell / CELLS);
    return [0, 1, CELLS + 2, 0, CELLS + 2, CELLS + 1].map((step) => first + step);
  }),
  lines: table(200, (i) => [i / 200, -0.1, 0, (i + 1) / 200, -0.1 - 0.05 * scramble(i), 0]),
  points: table(300, (i) => [scramble(i), 1.1 + 0.1 * scramble(i + 300), 0]),
  image: {
    width: 200,
    height: 150,
    data: Uint8Array.from(
      table(200 * 150, (i) => [
        i % 200,
        Math.floor(i / 200),
        ((((i % 200) >> 4) + ((i / 3200) | 0)) % 2) * 255,
        255,
      ]),
    ),
  },
};

export function sampleGltf() {
  const half = SAMPLE.indices.length / 2;
  const floats = (type, values) => [type, new Float32Array(values)];
  const attributes = { POSITION: 0, TEXCOORD_0: 1, COLOR_0: 2 };
  const arrays = [
    floats('VEC3', SAMPLE.positions),
    floats('VEC2', SAMPLE.uvs),
    floats('VEC3', SAMPLE.colors),
    ['SCALAR', new Uint32Array(SAMPLE.indices.slice(0, half))],
    ['SCALAR', new Uint32Array(SAMPLE.indices.slice(half))],
    floats('VEC3', SAMPLE.lines),
    floats('VEC3', SAMPLE.points),
  ];
  return JSON.stringify(
    gltfOf(arrays, {
      images: [{ uri: dataUri(toPng(SAMPLE.image)) }],
      textures: [{ source: 0 }],
      materials: [
        {
          name: 'painted',
          pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 },
          doubleSided: true,
        },
        {
          name: 'brass',
          pbrMetallicRoughness: { baseColorFactor: [0.9, 0.6, 0.2, 1], roughnessFactor: 0.4 },
        },
      ],
      meshes: [
        { primitives: [0, 1].map((material) => ({ attributes, indices: 3 + material, material })) },
        {
          primitives: [
            { attributes: { POSITION: 5 }, mode: 1 },
            { attributes: { POSITION: 6 }, mode: 0 },
          ],
        },
      ],
      cameras: [{ name: 'front', type: 'perspective', perspective: { yfov: 0.8, znear: 0.1 } }],
      nodes: [
        { name: 'dome', mesh: 0 },
        { name: 'twin', mesh: 0, translation: [1.5, 0, 0], scale: [2, 2, 2] },
        { name: 'marks', mesh: 1 },
        { camera: 0, translation: [1.75, 1, 4] },
      ],
      scenes: [{ nodes: [0, 1, 2, 3] }],
    }),
  );
}

/** A triangle with all that only the studio look shows. It too must never change. */
export function finishedGltf() {
  const floats = (type, ...values) => [type, new Float32Array(values)];
  const arrays = [
    floats('VEC3', 0, 0, 0, 1, 0, 0, 0, 1, 0),
    floats('VEC3', 0, 0, 1, 0, 0, 1, 0, 0, 1),
    floats('VEC2', 0, 1, 1, 1, 0, 0),
    floats('VEC2', 0.25, 0.5, 0.5, 0.5, 0.25, 0.75),
    floats('VEC4', 0, 1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1),
    floats('SCALAR', 0, 2),
    floats('VEC3', 0, 0, 0, 4, 0, 0),
  ];
  const attributes = { POSITION: 0, NORMAL: 1, TEXCOORD_0: 2, TEXCOORD_1: 3, TANGENT: 4 };
  const mappings = [{ material: 1, variants: [0] }];
  return JSON.stringify(
    gltfOf(arrays, {
      images: [{ uri: dataUri(toPng({ width: 1, height: 1, data: Uint8Array.of(128, 128, 255, 255) })) }],
      textures: [{ source: 0 }],
      materials: [
        {
          normalTexture: { index: 0 },
          occlusionTexture: { index: 0, texCoord: 1, strength: 0.5 },
          extensions: {
            KHR_materials_clearcoat: { clearcoatFactor: 0.75 },
            KHR_materials_sheen: { sheenColorFactor: [1, 0.5, 0] },
          },
        },
        {
          extensions: {
            KHR_materials_transmission: { transmissionFactor: 1 },
            KHR_materials_volume: { thicknessFactor: 2 },
          },
        },
      ],
      meshes: [
        { primitives: [{ attributes, material: 0, extensions: { KHR_materials_variants: { mappings } } }] },
      ],
      nodes: [{ mesh: 0, scale: [2, 2, 2] }, { extensions: { KHR_lights_punctual: { light: 0 } } }],
      scenes: [{ nodes: [0, 1] }],
      animations: [
        {
          name: 'slide',
          channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
          samplers: [{ input: 5, output: 6 }],
        },
      ],
      extensions: {
        KHR_materials_variants: { variants: [{ name: 'glass' }] },
        KHR_lights_punctual: { lights: [{ type: 'spot', intensity: Math.PI, range: 9 }] },
      },
    }),
  );
}
