import { describe, expect, it } from 'vitest';
import { createMesh, loadModel, Scene } from 'zmin';
import { baked } from '../bake/support.ts';
import { GLTF_SAMPLES } from '../io/gltf-samples.ts';
import { toBytes } from '../io/support.ts';
import { translation } from '../reference/matrices.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { colorAt, cropOf, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { imageOf } from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';
import {
  BALL,
  floorOf,
  frameOf,
  greenAt,
  linearOf,
  planOf,
  SIZE,
  SLANTED,
  sceneOf,
  skyOf,
} from '../support/studio.ts';

const PLAN = { camera: planOf(2).camera, environment: skyOf(1), background: 'black', passes: 1 };
const UNLIT = { ...PLAN, studioLight: 0 };
const centreOf = (frame) => colorAt(frame, 48, 48).slice(0, 3).map(linearOf);
const near = (values) => values.map((value) => expect.closeTo(value, 1.6));

/** It faces up, from x = `left` to 2. An image lies on it as it is seen from above. */
function sheet(height, left = -2) {
  return {
    positions: [left, height, -2, left, height, 2, 2, height, 2, 2, height, -2],
    uvs: [0, 0, 0, 1, 1, 1, 1, 0],
    indices: [0, 1, 2, 0, 2, 3],
  };
}

describe('under an even sky', () => {
  it.each([
    [{ ior: 2.4 }, Array(3).fill((1.4 / 3.4) ** 2)],
    [{ ior: 2, specularColor: [3, 1, 0], specular: 0.5 }, [1 / 6, 1 / 18, 0]],
    [{ specular: 0, clearcoat: 1 }, [0.04, 0.04, 0.04]],
  ])('a black mirror with %j reflects what Fresnel says', async (material, expected) => {
    const frame = await frameOf(
      await sceneOf([sheet(0), { baseColor: [0, 0, 0], roughness: 0, ...material }]),
      PLAN,
    );
    expect(centreOf(frame)).toEqual(expected.map((value) => expect.closeTo(value, 2)));
  });

  it.each([
    { clearcoat: 1, clearcoatRoughness: 0.3 },
    { sheenColor: [1, 1, 1], sheenRoughness: 0.5 },
    { transmission: 1, roughness: 0.3, thickness: 1 },
  ])('a white ball with %j vanishes', async (material) => {
    const look = { camera: SLANTED, environment: skyOf(0.5), showEnvironment: true, passes: 1 };
    const frame = await frameOf(await sceneOf([BALL, material]), look);
    expectEveryPixel(
      frame,
      (x, y) => Math.abs(greenAt(frame, x, y) - 0.5) > 0.015 && `is ${greenAt(frame, x, y)}`,
    );
  });

  it('black velvet shines towards its outline, in the colour of its fibres', async () => {
    const velvet = { baseColor: [0, 0, 0], specular: 0, sheenColor: [0, 1, 0], sheenRoughness: 0.3 };
    const frame = await frameOf(await sceneOf([BALL, velvet]), PLAN);
    expect(greenAt(frame, 70, 48)).toBeGreaterThan(greenAt(frame, 48, 48) + 0.15);
    expect(colorAt(frame, 70, 48)[0]).toBe(0);
  });

  it('an occlusion texture darkens by the second set of coordinates', async () => {
    const image = imageOf(2, 1, (x) => [255 * x, 0, 0, 255]);
    const shape = { ...sheet(0), secondUvs: [0, 0, 1, 0, 1, 1, 0, 1] };
    const material = { occlusionTexture: { image, uvSet: 1, filter: 'nearest' }, occlusionStrength: 0.75 };
    const frame = await frameOf(await sceneOf([shape, material]), PLAN);
    expect([greenAt(frame, 70, 20), greenAt(frame, 20, 70)]).toEqual(near([0.25, 1]));
  });
});

it.each([
  ['its tangents', [0, 0, 1, 1]],
  ['tangents of the other hand', [0, 0, 1, -1]],
])('a normal texture follows %s', async (_, tangent) => {
  // It leans 0.6 along the tangent and 0.48 along the bitangent, which is the normal times the tangent.
  const image = imageOf(1, 1, () => [204, 189, 209, 255]);
  const shape = {
    ...sheet(0),
    normals: Array(4).fill([0, 1, 0]).flat(),
    tangents: Array(4).fill(tangent).flat(),
  };
  const scene = await sceneOf([shape, { normalTexture: { image }, specular: 0 }]);
  const lights = [
    { type: 'directional', direction: [-1, -1, 0], color: 'red' },
    { type: 'directional', direction: [0, -1, -1], color: 'lime' },
  ];
  const [red, green] = centreOf(await frameOf(scene, { ...UNLIT, lights }));
  expect([red, green]).toEqual(near([0.64 + 0.48 * tangent[3], 0.64 + 0.6].map((sum) => sum * Math.SQRT1_2)));
});

describe('glass', () => {
  const GLOW = [sheet(0), { baseColor: [0.8, 0.8, 0.8], unlit: true }];
  const GLASS = { transmission: 1, roughness: 0 };

  it.each([
    ['tints', { baseColor: [1, 0.5, 0.25] }, [1, 0.5, 0.25]],
    ['absorbs', { thickness: 0.5, attenuationColor: [1, 0.5, 0], attenuationDistance: 0.25 }, [1, 0.25, 0]],
  ])('%s what it does not reflect', async (_, material, left) => {
    const frame = await frameOf(await sceneOf(GLOW, [sheet(1), { ...GLASS, ...material }]), UNLIT);
    expect(centreOf(frame)).toEqual(near(left.map((share) => 0.8 * 0.96 * share)));
  });

  it('shows the glass behind it, and leaves a transparent background so', async () => {
    const panes = [1, 2].map((height) => [sheet(height), { ...GLASS, ior: 3 }]);
    const frame = await frameOf(await sceneOf([sheet(0, 0), GLOW[1]], ...panes), {
      ...UNLIT,
      background: 'transparent',
    });
    expect([greenAt(frame, 70, 48), colorAt(frame, 20, 48)[3] / 255]).toEqual(
      near([0.8 * 0.75 ** 2, 1 - 0.75 ** 2]),
    );
  });

  it("shifts an edge as Snell's law says, in a tile too", async () => {
    const slope = { ...sheet(3), positions: [-2, 5, -2, -2, 5, 2, 2, 1, 2, 2, 1, -2] };
    const scene = await sceneOf([sheet(0, 0), GLOW[1]], [slope, { ...GLASS, thickness: 2 }]);
    const frame = await frameOf(scene, UNLIT);
    const shift = 2 * Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / 1.5));
    const row = Array.from({ length: 96 }, (_, x) => greenAt(frame, x, 48) > 0.4);
    expect(row.indexOf(true)).toBe(Math.round(48 + 24 * shift));

    const tile = { x: 55, y: 30, width: 20, height: 30 };
    const part = await frameOf(scene, { ...UNLIT, viewport: { x: -tile.x, y: -tile.y, ...SIZE } }, tile);
    expectSameFrame(part, cropOf(frame, tile));
  });
});

it.each([
  ['a node', {}, { opacity: 3 / 13 }],
  ['a material', { alphaMode: 'blend', baseColor: [1, 1, 1, 3 / 13] }, {}],
])('%s that is partly opaque casts that part of a shadow', async (_, material, options) => {
  const [floor, , placing] = floorOf(5);
  const scene = await sceneOf(
    [floor, { specular: 0 }, placing],
    [sheet(0, 0), material, { ...options, transform: translation([0, 1, 0]) }],
  );
  const lights = [{ type: 'directional', direction: [0, -1, 0] }];
  const frame = await frameOf(scene, {
    ...UNLIT,
    camera: planOf(2, { below: 0.5 }).camera,
    lights,
    passes: 13,
  });
  expect([greenAt(frame, 20, 48), greenAt(frame, 70, 48)]).toEqual(near([1, 10 / 13]));
});

const FRONT = { camera: photograph([], { ...SIZE, eye: [0, 0, 9] }).camera };

async function sceneOfFile(file, options = {}) {
  const scene = new Scene();
  scene.add(await loadModel(toBytes(file), options));
  return scene;
}

it('the plain look shows no finish and no light of a model, at any level of detail and after the studio look', async () => {
  const uvs = BALL.positions.filter((_, i) => i % 3 < 2);
  const scenes = [];
  for (const finish of [
    {},
    { transmission: 1, occlusionTexture: { image: imageOf(1, 1, () => [0, 0, 0, 255]) } },
  ]) {
    scenes.push(
      await sceneOfFile(
        finish.transmission ? GLTF_SAMPLES.lights : GLTF_SAMPLES.lights.replaceAll('KHR_lights', 'NO_lights'),
      ),
    );
    scenes
      .at(-1)
      .add(await createMesh({ ...BALL, uvs, materials: [finish] }), { transform: translation([0, 0, 3]) });
  }
  const renderer = await openRenderer(SIZE);
  const frames = [];
  for (const [scene, look] of [
    [scenes[0], 'plain'],
    [scenes[1], 'studio'],
    [scenes[1], 'plain'],
  ]) {
    renderer.render(scene, { ...FRONT, look, passes: 1, lodError: 2 });
    frames.push(await readFrame(renderer));
  }
  expectSameFrame(frames[2], frames[0]);
  const [red, , blue] = colorAt(frames[1], 40, 52);
  expect(Math.abs(red - blue)).toBeGreaterThan(10);
});

it.each([
  ['tangents', {}],
  ['variants', { variant: 'glass' }],
])('the sample of %s looks the same when it is baked', async (name, choices) => {
  const frames = [];
  for (const file of [GLTF_SAMPLES[name], await baked(GLTF_SAMPLES[name], { precision: 0 })])
    frames.push(await frameOf(await sceneOfFile(file, choices), { ...FRONT, passes: 1 }));
  const differences = frames[0].pixels.map((value, i) => Math.abs(value - frames[1].pixels[i]));
  expect(differences.filter((difference) => difference > 8).length).toBeLessThan(40);
});
