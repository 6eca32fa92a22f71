// A valid glTF for each extension that the studio look shows. Most are three balls in front of a chequered wall.

import { paint, toPng } from './image-files.ts';
import { dataUri, gltfOf } from './write-formats.ts';

const [COLUMNS, ROWS] = [48, 24];
const table = (count, rowAt) => Array.from({ length: count }, (_, i) => rowAt(i)).flat();
const floats = (type, values, more = {}) => [type, new Float32Array(values), more];
const ofBall = (rowAt) =>
  table((COLUMNS + 1) * (ROWS + 1), (i) => {
    const [u, v] = [(i % (COLUMNS + 1)) / COLUMNS, Math.floor(i / (COLUMNS + 1)) / ROWS];
    return rowAt(u, v, 2 * Math.PI * u, Math.PI * v);
  });
const BALL = ofBall((_, __, a, b) => [-Math.sin(a) * Math.sin(b), Math.cos(b), -Math.cos(a) * Math.sin(b)]);
const BALL_INDICES = table(COLUMNS * ROWS, (cell) => {
  const [first, row] = [cell + Math.floor(cell / COLUMNS), Math.floor(cell / COLUMNS)];
  const steps = [
    ...(row < ROWS - 1 ? [0, COLUMNS + 1, COLUMNS + 2] : []),
    ...(row > 0 ? [0, COLUMNS + 2, 1] : []),
  ];
  return steps.map((step) => first + step);
});

const ARRAYS = [
  floats('VEC3', BALL, { min: [-1, -1, -1], max: [1, 1, 1] }),
  floats(
    'VEC2',
    ofBall((u, v) => [u, v]),
  ),
  floats(
    'VEC2',
    ofBall((u, v) => [3 * v, 2 * u]),
  ),
  // A quarter turn from where the triangles would put them.
  floats(
    'VEC4',
    ofBall((_, __, a, b) => [Math.sin(a) * Math.cos(b), Math.sin(b), Math.cos(a) * Math.cos(b), 1]),
  ),
  ['SCALAR', new Uint16Array(BALL_INDICES)],
  floats('VEC3', [-4, -2, -2, 4, -2, -2, 4, 2, -2, -4, 2, -2], { min: [-4, -2, -2], max: [4, 2, -2] }),
  floats('VEC2', [0, 2, 4, 2, 4, 0, 0, 0]),
  ['SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)],
];
const BALL_ATTRIBUTES = { POSITION: 0, NORMAL: 0, TEXCOORD_0: 1 };

const IMAGES = [
  (x, y) => ((x >> 4) % 2 === (y >> 4) % 2 ? [235, 235, 235, 255] : [50, 90, 150, 255]),
  (x) => Array(4).fill((x >> 2) % 2 ? 255 : 20),
  (x) => {
    const slope = 0.6 * Math.sin((Math.PI * x) / 4);
    return [slope, 0, Math.sqrt(1 - slope * slope), 1].map((part) => Math.round(127.5 * (1 + part)));
  },
];
const [CHEQUERS, STRIPES, RIDGES] = [0, 1, 2].map((index) => ({ index }));

const surface = (color, roughnessFactor, more = {}, metallicFactor = 0) => ({
  pbrMetallicRoughness: { baseColorFactor: [...color, 1], metallicFactor, roughnessFactor },
  ...more,
});
const extended = (extensions) => ({
  extensions: Object.fromEntries(
    Object.entries(extensions).map(([name, value]) => [`KHR_materials_${name}`, value]),
  ),
});

function sampleOf(
  materials,
  { primitive = () => ({}), attributes = {}, nodes = [], arrays = [], ...fields } = {},
) {
  const wall = { pbrMetallicRoughness: { baseColorTexture: CHEQUERS, metallicFactor: 0 } };
  const json = gltfOf([...ARRAYS, ...arrays], {
    images: IMAGES.map((colorAt) => ({
      uri: dataUri(toPng(paint(64, 64, colorAt))).replace(/:.*;/, ':image/png;'),
    })),
    textures: IMAGES.map((_, source) => ({ source })),
    materials: [...materials, wall],
    meshes: [
      ...table(3, (i) => ({
        primitives: [
          { attributes: { ...BALL_ATTRIBUTES, ...attributes }, indices: 4, material: i, ...primitive(i) },
        ],
      })),
      {
        primitives: [{ attributes: { POSITION: 5, TEXCOORD_0: 6 }, indices: 7, material: materials.length }],
      },
    ],
    nodes: [
      ...table(3, (mesh) => ({ name: `ball ${mesh}`, mesh, translation: [2.3 * (mesh - 1), 0, 0] })),
      { mesh: 3 },
      ...nodes,
    ],
    scenes: [{ nodes: table(4 + nodes.length, (i) => i) }],
    scene: 0,
    ...fields,
  });
  for (const [i, view] of json.bufferViews.slice(0, ARRAYS.length).entries())
    Object.assign(
      view,
      ARRAYS[i][0] === 'SCALAR' ? { target: 34963 } : { target: 34962, byteStride: 4 * ARRAYS[i][0][3] },
    );
  const extensionsUsed = [...new Set(JSON.stringify(json).match(/KHR_\w+(?=":)/g))];
  return JSON.stringify({ ...json, ...(extensionsUsed.length > 0 && { extensionsUsed }) });
}

const [WHITE, GREY, RED, NAVY] = [
  [1, 1, 1],
  [0.6, 0.6, 0.6],
  [0.6, 0.03, 0.02],
  [0.01, 0.01, 0.05],
];
const PLAIN = table(3, () => surface(GREY, 0.5));
const CLEAR = { transmission: { transmissionFactor: 1 } };
const lightAt = (light, translation) => ({ translation, extensions: { KHR_lights_punctual: { light } } });

export const GLTF_SAMPLES = {
  occlusion: sampleOf(
    [
      surface(GREY, 0.8, { occlusionTexture: STRIPES }),
      surface(GREY, 0.8, { occlusionTexture: { ...STRIPES, texCoord: 1, strength: 0.6 } }),
      surface(GREY, 0.8, {
        normalTexture: RIDGES,
        emissiveFactor: [0.5, 0.2, 0],
        emissiveTexture: { ...STRIPES, texCoord: 1 },
      }),
    ],
    { attributes: { TEXCOORD_1: 2 } },
  ),
  tangents: sampleOf(
    [0.2, 0.5, 0.8].map((roughness) => surface([0.9, 0.6, 0.2], roughness, { normalTexture: RIDGES }, 1)),
    { attributes: { TANGENT: 3 } },
  ),
  clearcoat: sampleOf(
    [
      {},
      { clearcoatTexture: STRIPES, clearcoatRoughnessFactor: 0.2 },
      { clearcoatNormalTexture: RIDGES },
    ].map((more) => surface(RED, 0.6, extended({ clearcoat: { clearcoatFactor: 1, ...more } }), 0.5)),
    { attributes: { TANGENT: 3 } },
  ),
  sheen: sampleOf(
    [
      { sheenRoughnessFactor: 0.3 },
      { sheenRoughnessFactor: 0.8 },
      { sheenRoughnessFactor: 0.6, sheenColorTexture: STRIPES },
    ].map((more) => surface(NAVY, 0.8, extended({ sheen: { sheenColorFactor: [0.3, 0.4, 1], ...more } }))),
  ),
  specular: sampleOf(
    [{ specularFactor: 0 }, { specularColorFactor: [6, 3, 0] }, { specularTexture: STRIPES }].map(
      (specular) => surface(NAVY, 0.2, extended({ specular })),
    ),
  ),
  ior: sampleOf([1, 1.5, 2.4].map((ior) => surface(NAVY, 0.1, extended({ ior: { ior } })))),
  transmission: sampleOf([
    surface(WHITE, 0, extended(CLEAR)),
    surface([1, 0.6, 0.2], 0.4, extended(CLEAR)),
    surface(
      [0.5, 0.9, 0.6],
      0.1,
      extended({ transmission: { transmissionFactor: 1, transmissionTexture: STRIPES } }),
    ),
  ]),
  volume: sampleOf(
    [{}, { attenuationColor: [0.9, 0.4, 0.1], attenuationDistance: 2 }, { thicknessTexture: STRIPES }].map(
      (more) => surface(WHITE, 0, extended({ ...CLEAR, volume: { thicknessFactor: 2, ...more } })),
    ),
  ),
  variants: sampleOf([PLAIN[0], surface(RED, 0.3), surface(NAVY, 0.3), surface(WHITE, 0, extended(CLEAR))], {
    extensions: { KHR_materials_variants: { variants: [{ name: 'red' }, { name: 'glass' }] } },
    primitive: (i) =>
      extended({
        variants: {
          mappings: [
            { material: 1, variants: [0] },
            { material: i === 1 ? 3 : 2, variants: [1] },
          ],
        },
      }),
  }),
  lights: sampleOf(PLAIN, {
    extensions: {
      KHR_lights_punctual: {
        lights: [
          { type: 'directional', color: [0.1, 0.2, 1], intensity: 1.5 },
          { type: 'point', color: [1, 0.1, 0], intensity: 20, range: 12 },
          {
            type: 'spot',
            color: [0, 1, 0.2],
            intensity: 30,
            spot: { innerConeAngle: 0.2, outerConeAngle: 0.35 },
          },
        ],
      },
    },
    nodes: [
      { ...lightAt(0, [0, 0, 5]), rotation: [-0.28, 0, 0, 0.96] },
      lightAt(1, [-2, 1.5, 2.5]),
      lightAt(2, [2.8, 0.5, 4]),
    ],
  }),
  animation: sampleOf([PLAIN[0], surface(RED, 0.3), surface(WHITE, 0.5, { occlusionTexture: STRIPES })], {
    arrays: [
      floats('SCALAR', [0, 2], { min: [0], max: [2] }),
      floats('VEC3', [-2.3, 0, 0, -2.3, 1, 0]),
      floats('VEC4', [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2]),
    ],
    animations: [
      ['lift', 0, 'translation', 9],
      ['turn', 2, 'rotation', 10],
    ].map(([name, node, path, output]) => ({
      name,
      channels: [{ sampler: 0, target: { node, path } }],
      samplers: [{ input: 8, output }],
    })),
  }),
};
