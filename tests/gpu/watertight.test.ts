import { describe, expect, it } from 'vitest';
import { multiply, rotation, scaling, transformPoint, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, torus } from '../reference/shapes.ts';
import { add, scale, vectorAt } from '../reference/vectors.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw, openRenderer, toScene } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel } from '../support/frames.ts';
import { photograph } from '../support/scenes.ts';

const SIZE = { width: 320, height: 180 };
const VIEWS = 6;

/** Looks from `eye` in random directions, with lenses from narrow to very wide. */
async function expectNoHoles(
  object,
  eye,
  { near = 0.001, size = SIZE, views = VIEWS, atomics, cull = 'none' },
) {
  const renderer = await openRenderer(size, { atomics });
  const scene = await toScene({ objects: [object] });
  const random = new Random(size.width);
  for (let view = 0; view < views; view++) {
    const fovYDegrees = [100, 40, 150][view % 3];
    const target = add(eye, random.point(1));
    const { camera } = photograph([], { ...size, eye, target, fovYDegrees, near, far: Infinity });
    renderer.render(scene, { camera, cull });
    const ids = await renderer.readIds();
    expect(ids).toHaveLength(2 * size.width * size.height);
    expectEveryPixel(size, (_x, _y, pixel) => ids[2 * pixel] !== 0 && `is empty in view ${view}`);
  }
}

describe.each(ATOMICS_PATHS)('on the %s path, no pixel is empty inside', (atomics) => {
  it.each([0, 2, 4, 6])('a jittered sphere of %i subdivisions', async (subdivisions) => {
    const sphere = icosphere({ subdivisions, bumpiness: 0.3 / 2 ** subdivisions, seed: subdivisions });
    await expectNoHoles(sphere, [0.1, -0.2, 0.15], { atomics });
  });

  it('a spiky sphere, whose triangles are nearly edge-on', async () => {
    await expectNoHoles(icosphere({ subdivisions: 4, bumpiness: 0.6 }), [0, 0, 0], { atomics });
  });

  it.each([1, 4])('a sphere of %i subdivisions, just under a vertex', async (subdivisions) => {
    const sphere = icosphere({ subdivisions });
    await expectNoHoles(sphere, scale(vectorAt(sphere.positions, 20), 0.999), { atomics, near: 1e-5 });
  });

  it('a sphere whose front faces are culled', async () => {
    const sphere = icosphere({ subdivisions: 5, bumpiness: 0.003 });
    await expectNoHoles(sphere, [0.3, 0.2, -0.4], { atomics, cull: 'front' });
  });

  it('a mirrored, stretched torus', async () => {
    const transform = multiply(translation([5, 6, 7]), rotation([1, 2, 3], 1), scaling([-3, 1, 0.5]));
    const eye = transformPoint(transform, [1.1, 0, 0.1]);
    await expectNoHoles({ ...torus({ segments: 96, tubeSegments: 48 }), transform }, eye, { atomics });
  });

  describe.each([2, 2e3, 2e6])('a box %i across', (side) => {
    const transform = rotation([3, 1, 2], 0.7);
    const inset = side / 2 - 0.02;
    // A vertex in view is transformed in f32, so the eye must be further from it than that rounds.
    const cornerInset = Math.min(inset, side / 2 - side * 1e-6);

    it.each([
      ['from its middle', [0, 0, 0]],
      ['from beside a wall', [inset, side / 10, 0]],
      ['from beside the diagonal of a wall', [inset, side / 10, side / 10]],
      ['from beside an edge', [inset, -inset, side / 7]],
      ['from a corner', [cornerInset, cornerInset, -cornerInset]],
    ])('%s', async (_, place) => {
      const object = { ...box([side, side, side]), transform };
      await expectNoHoles(object, transformPoint(transform, place), { atomics, views: 3 });
    });
  });

  it.each([
    ['a jittered sphere', icosphere({ subdivisions: 5, bumpiness: 0.01 }), [0.5, 0.5, -0.5]],
    ['a huge box', box([2000, 2000, 2000]), [999.9, -999.5, 10]],
  ])('%s at 3840x2160', async (_, shape, eye) => {
    await expectNoHoles(shape, eye, { atomics, size: { width: 3840, height: 2160 }, views: 1 });
  });

  it.each([
    [8192, 24],
    [24, 8192],
  ])('a box at %ix%i', async (width, height) => {
    await expectNoHoles(box([20, 20, 20]), [9, 1, 2], { atomics, size: { width, height }, views: 2 });
  });

  it('a box with a T-junction that a triangle without area seals', async () => {
    // The wall 0, 4, 6, 2 gets a vertex in the middle of its diagonal, which only one half uses.
    const { positions, indices } = box();
    const sealed = {
      positions: [...positions, -1, 0, 0],
      indices: [0, 4, 8, 8, 4, 6, 0, 8, 6, ...indices.subarray(3)],
    };
    await expectNoHoles(sealed, [0.3, 0.1, 0.2], { atomics, views: 24 });
  });
});

describe('a triangle that starts above the picture', () => {
  it.each([256, 2048])('reaches the bottom of one that is just %i pixels high', async (height) => {
    const scene = { ...flatScene([rectangle(-5, -25, height + 5, height + 5, 5)], 'none', height), width: 4 };
    expect(coveredPixels(await draw(scene))).toBe(4 * height);
  });
});
