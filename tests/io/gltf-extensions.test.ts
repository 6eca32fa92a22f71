import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { animate, createMesh, loadModel, readModel, Scene } from 'zmin';
import { finishedGltf } from '../bake/sample.ts';
import { baked, loadWhole, meshesOf, primitivesOf } from '../bake/support.ts';
import { GLTF_SAMPLES } from './gltf-samples.ts';
import { CORNERS, meshOf, POSITIONS, readJson } from './gltf-triangle.ts';
import { failure, near, read, toBytes } from './support.ts';
import { gltfOf } from './write-formats.ts';

const { validateString } = createRequire(import.meta.url)('gltf-validator');
const ballsOf = async (name, options = {}) =>
  (await readModel(toBytes(GLTF_SAMPLES[name]), options)).meshes
    .slice(0, 3)
    .map(({ materials }) => materials[0]);

test.each(Object.entries(GLTF_SAMPLES))(
  'the sample of %s is valid, and is read without a warning',
  async (_, text) => {
    const { issues } = await validateString(text);
    expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
    expect((await readModel(toBytes(text))).warnings).toEqual([]);
  },
);

const TEXTURE = { image: { width: 64 } };
test.each([
  [
    'occlusion',
    [
      { occlusionStrength: 1 },
      { occlusionStrength: 0.6, occlusionTexture: { uvSet: 1 } },
      { emissiveTexture: { uvSet: 1 } },
    ],
  ],
  [
    'clearcoat',
    [
      { clearcoat: 1 },
      { clearcoatRoughness: 0.2, clearcoatTexture: TEXTURE },
      { clearcoatNormalTexture: TEXTURE },
    ],
  ],
  ['sheen', [{ sheenColor: [0.3, 0.4, 1] }, { sheenRoughness: 0.8 }, { sheenColorTexture: TEXTURE }]],
  ['specular', [{ specular: 0 }, { specularColor: [6, 3, 0] }, { specularTexture: TEXTURE }]],
  ['ior', [{ ior: 1 }, { ior: 1.5 }, { ior: 2.4 }]],
  [
    'volume',
    [
      { transmission: 1, thickness: 2 },
      { attenuationColor: [0.9, 0.4, 0.1], attenuationDistance: 2 },
      { thicknessTexture: TEXTURE },
    ],
  ],
])('the materials of %s keep their values', async (name, expected) => {
  expect(await ballsOf(name)).toMatchObject(expected);
});

test('a variant gives its materials, and one that is not there is refused with those that are', async () => {
  expect((await ballsOf('variants', { variant: 'glass' })).map(({ transmission }) => transmission)).toEqual([
    undefined,
    1,
    undefined,
  ]);
  expect((await ballsOf('variants')).map(({ baseColor }) => baseColor[0])).toEqual([0.6, 0.6, 0.01]);
  expect(await failure(GLTF_SAMPLES.variants, { variant: 'blue' })).toContain(
    'there is no variant "blue"; the file has "red", "glass"',
  );
  expect(
    (await read('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', { variant: 'red', timeSeconds: 1 })).warnings,
  ).toEqual([expect.stringContaining('no variant'), expect.stringContaining('no animation')]);
});

test("a model's lights go with its parts", async () => {
  const scene = new Scene();
  const node = scene.add(await loadModel(toBytes(GLTF_SAMPLES.lights)), {
    transform: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 1, 0, 0, 1],
  });
  expect(scene.lights).toMatchObject([
    { type: 'directional', intensity: 1.5 / Math.PI, direction: near([0, -2 * 0.5376, -2 * 0.8432]) },
    { type: 'point', position: [-3, 3, 5], range: 12, color: near([1, 0.3492, 0]) },
    { type: 'spot', outerAngleDegrees: expect.closeTo(20.05, 1) },
  ]);
  node.children[4].visible = false;
  scene.remove(node.children[5]);
  expect(scene.lights.map(({ type }) => type)).toEqual(['spot']);
});

describe('at a time of its animation', () => {
  const floats = (type, ...values) => [type, new Float32Array(values)];
  const animated = (path, output, interpolation, fields = {}, more = []) =>
    gltfOf([POSITIONS, floats('SCALAR', 1, 3), output, ...more], {
      animations: [
        {
          channels: [{ sampler: 0, target: { node: 0, path } }],
          samplers: [{ input: 1, output: 2, interpolation }],
        },
      ],
      ...fields,
    });
  const SLIDE = floats('VEC3', 0, 0, 0, 8, 0, 0);

  test.each([
    ['LINEAR', SLIDE, [0, 0, 2, 8, 8]],
    ['STEP', SLIDE, [0, 0, 0, 8, 8]],
    // x = (t - 1)^3, whose slopes are 0 and 12.
    [
      'CUBICSPLINE',
      floats('VEC3', 9, 9, 9, 0, 0, 0, 0, 0, 0, 12, 0, 0, 8, 0, 0, 9, 9, 9),
      [0, 0, 0.125, 8, 8],
    ],
  ])('a part is where %s keys put it', async (interpolation, output, expected) => {
    const file = toBytes(JSON.stringify(animated('translation', output, interpolation)));
    const node = new Scene().add(await loadModel(file));
    for (const [i, timeSeconds] of [0, 1, 1.5, 3, 7].entries()) {
      animate(node, timeSeconds);
      const { root } = await readModel(file, { timeSeconds });
      expect([root.children[0].transform[12], node.bounds.min[0]]).toEqual(near([expected[i], expected[i]]));
    }
  });

  test('a part turns evenly, by the shorter way', async () => {
    const quarter = floats('VEC4', 0, 0, 0, 1, 0, 0, -Math.SQRT1_2, -Math.SQRT1_2);
    const { root } = await readJson(animated('rotation', quarter), { timeSeconds: 1.5 });
    expect([...root.children[0].transform.slice(0, 2)]).toEqual(
      near([Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)]),
    );
  });

  test('a mesh is morphed', async () => {
    const fields = meshOf({ attributes: { POSITION: 0 }, targets: [{ POSITION: 0 }] });
    const { source } = await readJson(animated('weights', floats('SCALAR', 0, 1), 'LINEAR', fields), {
      timeSeconds: 2,
    });
    expect([...source.positions]).toEqual(CORNERS.map((value) => 1.5 * value));
  });

  test('a skin follows its joint, which has nothing to move afterwards', async () => {
    const fields = {
      ...meshOf({ attributes: { POSITION: 0, JOINTS_0: 3, WEIGHTS_0: 4 } }),
      nodes: [{}, { mesh: 0, skin: 0 }],
      scenes: [{ nodes: [0, 1] }],
      skins: [{ joints: [0] }],
    };
    const influences = [['VEC4', new Uint8Array(12)], floats('VEC4', 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)];
    const { source, root } = await readJson(animated('translation', SLIDE, 'LINEAR', fields, influences), {
      timeSeconds: 2,
    });
    expect([...source.positions]).toEqual(CORNERS.map((value, i) => value + (i % 3 === 0 ? 4 : 0)));
    expect(root.children.some(({ motion }) => motion)).toBe(false);
  });

  test('animations of different parts play together, unless one is named', async () => {
    const model = await loadModel(toBytes(GLTF_SAMPLES.animation));
    expect(model.animations).toEqual(['lift', 'turn'].map((name) => ({ name, durationSeconds: 2 })));
    const node = new Scene().add(model);
    const poseOf = (name) => {
      animate(node, 2, name);
      return [node.find('ball 0').transform[13], node.find('ball 2').transform[1]];
    };
    expect([undefined, 'turn', 'lift'].map(poseOf)).toEqual(
      [
        [1, 1],
        [0, 1],
        [1, 0],
      ].map((pose) => near(pose)),
    );
  });
});

describe.each([
  ['baked now', () => baked(finishedGltf())],
  ['of version 1', async () => readFileSync('tests/fixtures/baked/version-1-finishes.zmin')],
])('a file %s', (_, bytesOf) => {
  test('keeps finishes, a second set of texture coordinates and tangents', async () => {
    const [mesh] = meshesOf(await loadWhole(await bytesOf()));
    expect(mesh.geometry.materials).toMatchObject([
      {
        finish: { clearcoat: 0.75, sheenColor: [1, 0.5, 0], occlusionStrength: 0.5 },
        textures: { occlusionTexture: { uvSet: 1 } },
      },
    ]);
    const row = Uint32Array.from(primitivesOf(mesh).get(0).attributes[1]).buffer;
    expect([...new Float32Array(row, 0, 4), ...new Uint16Array(row, 16)]).toEqual([
      1, 1, 0.5, 0.5, 511, 1022, 511, 0,
    ]);
  });

  test('keeps variants, lights and animations', async () => {
    const model = await loadModel(await bytesOf(), { variant: 'glass', timeSeconds: 0.5 });
    expect(model).toMatchObject({
      variants: ['glass'],
      animations: [{ name: 'slide', durationSeconds: 2 }],
      warnings: [],
    });
    expect(meshesOf(model)[0].geometry.materials[0].finish).toMatchObject({
      transmission: 1,
      thickness: 2,
      attenuationDistance: Infinity,
    });
    const scene = new Scene();
    const node = scene.add(model);
    expect(scene.lights).toMatchObject([{ type: 'spot', intensity: 1, range: 9, outerAngleDegrees: 45 }]);
    expect(node.bounds.max).toEqual([3, 2, 0]);
    animate(node, 2);
    expect(node.bounds.max).toEqual([6, 2, 0]);
    await expect(loadModel(await bytesOf(), { animationName: 'spin' })).rejects.toThrow(
      'there is no animation "spin"',
    );
  });
});

test.each([
  [{ transmission: 2 }, 'materials[0].transmission must be from 0 to 1'],
  [{ sheenColor: [1, 1] }, 'materials[0].sheenColor'],
  [{ clearCoat: 1 }, 'clearcoat'],
  [{ baseColorTexture: { uvSet: 2 } }, 'uvSet must be one of 0, 1'],
])('a material with %j is refused', async (material, cause) => {
  await expect(createMesh({ positions: CORNERS, materials: [material] })).rejects.toThrow(cause);
});
