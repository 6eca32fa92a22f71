import { describe, expect, it } from 'vitest';
import { createMesh } from 'zmin';
import { scaling } from '../reference/matrices.ts';
import { icosphere } from '../reference/shapes.ts';
import { draw } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { photograph, STYLES } from '../support/scenes.ts';

const sphere = icosphere();
const view = (objects) => photograph(objects, { eye: [0, 0, 3] });

/** Triangles that would lie in front of the sphere, if they could be drawn. */
const BAD_TRIANGLES = {
  'a NaN': [0, 0, 2, 1, 0, 2, Number.NaN, 1, 2],
  'only NaNs': Array(9).fill(Number.NaN),
  'an infinite x': [0, 0, 2, Infinity, 0, 2, 0, 1, 2],
  'a negative infinite z': [0, 0, 2, 1, 0, 2, 0, 1, -Infinity],
  'a double beyond the range of floats': [0, 0, 2, 1e300, 0, 2, 0, 1, 2],
  'three equal corners': [0, 0, 2, 0, 0, 2, 0, 0, 2],
  'two equal corners': [0, 0, 2, 0, 0, 2, 0.25, 0.25, 2],
  'corners in a line': [-0.25, -0.25, 2, 0, 0, 2, 0.25, 0.25, 2],
};

describe('a triangle is skipped, and the others keep their numbers, if it has', () => {
  it.each(Object.entries(BAD_TRIANGLES))('%s', async (_, corners) => {
    const spoiled = {
      positions: [...corners, ...sphere.positions],
      indices: [0, 1, 2, ...sphere.indices.map((vertex) => vertex + 3)],
    };
    const clean = await draw(view([sphere]), { style: 'shaded-wire' });
    const ids = clean.ids.map((id, i) => (i % 2 === 1 && id >= 0 ? id + 1 : id));
    expectSameFrame(await draw(view([spoiled]), { style: 'shaded-wire' }), { ...clean, ids });
  });
});

describe.each(STYLES)('in the %s style', (style) => {
  it.each([
    ['no triangles', { positions: [], indices: [] }],
    ['only bad triangles', { positions: Object.values(BAD_TRIANGLES).flat() }],
    [
      'a transform that takes it beyond the range of floats',
      { ...sphere, transform: scaling([1e60, 1e60, 1e60]) },
    ],
  ])('a mesh with %s leaves the rest of the scene alone', async (_, nothing) => {
    const look = { style, depthCue: false };
    expectSameFrame(await draw(view([sphere, nothing]), look), await draw(view([sphere]), look));
  });

  it('vertices near the largest float give no hang and no NaN', async () => {
    const positions = [1e19, 1e30, 3e38].flatMap((huge) => [-huge, -1, -huge, huge, -1, -huge, 0, -1, huge]);
    const frame = await draw(view([sphere, { positions }]), { style });
    expectEveryPixel(
      frame,
      (_x, _y, pixel) => !(frame.depth[pixel] > 0) && `has depth ${frame.depth[pixel]}`,
    );
    if (style !== 'wire') expect(coveredPixels(frame)).toBeGreaterThan(1000);
  });
});

describe('an index out of range', () => {
  it.each([4, -1, 1.5, Number.NaN, 2 ** 32])('such as %f is an error that names the first', async (index) => {
    const source = { positions: new Float32Array(12), indices: [0, 1, 2, 3, index, 1, 9, 9, 9] };
    await expect(createMesh(source)).rejects.toMatchObject({
      name: 'ZminError',
      kind: 'argument',
      message: expect.stringContaining(`indices[4] is ${index},`),
    });
  });
});
