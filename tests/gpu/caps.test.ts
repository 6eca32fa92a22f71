import { describe, expect, it } from 'vitest';
import { lookAt, multiply, orthographic, rotation, scaling, translation } from '../reference/matrices.ts';
import { box, icosphere, torus } from '../reference/shapes.ts';
import { add, dot, scale } from '../reference/vectors.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { colorAt, colorFault, expectEveryPixel, expectSameFrame, objectAt } from '../support/frames.ts';
import { photograph } from '../support/scenes.ts';

const SIDE = 128;
const PIXELS_PER_UNIT = 32;
const BEHIND_XY = [0, 0, -1, 0];
const projection = orthographic({ left: -2, right: 2, bottom: -2, top: 2, near: 0, far: 20 });

function seenFrom(eye, objects) {
  return {
    width: SIDE,
    height: SIDE,
    cull: 'none',
    camera: { view: lookAt(eye, [0, 0, 0], [0, 1, 0]), projection },
    objects,
  };
}

const fromFront = (objects) => seenFrom([0, 0, 10], objects);
const placeOf = (x, y) => [(x + 0.5 - SIDE / 2) / PIXELS_PER_UNIT, (SIDE / 2 - y - 0.5) / PIXELS_PER_UNIT];
const capAt = (frame, x, y) => (frame.ids[2 * (y * frame.width + x) + 1] === -1 ? objectAt(frame, x, y) : -1);

/** `ownerAt` names the object whose cap is at a place of the plane z = 0, or -1; nothing if it is too near to tell. */
async function expectCaps(objects, ownerAt, rendererOptions = {}) {
  const frame = await draw(fromFront(objects), { clipPlanes: [BEHIND_XY], cap: 'color' }, rendererOptions);
  expectEveryPixel(frame, (x, y, pixel) => {
    const [shown, expected] = [capAt(frame, x, y), ownerAt(...placeOf(x, y))];
    if (expected !== undefined && shown !== expected) return `has the cap of ${shown}, not ${expected}`;
    return shown >= 0 && Math.abs(frame.depth[pixel] - 10) > 1e-5 && `has depth ${frame.depth[pixel]}`;
  });
}

const inSquare = (x, y, half) => Math.max(Math.abs(x), Math.abs(y)) < half;

describe('a cap', () => {
  it.each(ATOMICS_PATHS)('leaves a hole open, on the %s path', async (atomics) => {
    const ring = torus({ segments: 200, tubeSegments: 40 });
    const liesFlat = Math.max(...ring.positions.filter((_, i) => i % 3 === 2)) < 0.5;
    const upright = { ...ring, transform: rotation([1, 0, 0], liesFlat ? 0 : Math.PI / 2) };
    await expectCaps(
      [upright],
      (x, y) => {
        const offset = Math.abs(Math.hypot(x, y) - 1) - 0.4;
        return Math.abs(offset) < 0.003 ? undefined : offset < 0 ? 0 : -1;
      },
      { atomics },
    );
  });

  it.each([[[0, 1, 2]], [[2, 1, 0]], [[1, 2, 0]]])(
    'is the innermost of nested parts, added as %j',
    async (order) => {
      const halves = order.map((rank) => 1.5 - rank / 2);
      const objects = halves.map((half) => box([2 * half, 2 * half, 2 * half]));
      await expectCaps(objects, (x, y) => halves.indexOf([0.5, 1, 1.5].find((half) => inSquare(x, y, half))));
    },
  );

  it('is right for parts that touch, mirrored or inside out', async () => {
    const block = box([1, 2, 2]);
    const objects = [
      { ...block, transform: translation([-1, 0, 0]) },
      { ...block, transform: scaling([-1, 1, 1]) },
      { ...block, indices: block.indices.toReversed(), transform: translation([1, 0, 0]) },
    ];
    await expectCaps(objects, (x, y) => (Math.abs(y) < 1 && Math.abs(x) < 1.5 ? Math.round(x) + 1 : -1));
  });

  it('is not made for an open mesh, which gets only its cut lines', async () => {
    const sphere = icosphere({ subdivisions: 4 });
    const open = { ...sphere, indices: sphere.indices.slice(3) };
    await expectCaps([open], () => -1);
    const lines = { cut: { color: 'red', widthPixels: 2 }, silhouette: false, border: false };
    const { pixels } = await draw(fromFront([open]), {
      clipPlanes: [[0, 0, -1, 0.6]],
      cap: 'color',
      style: 'drawing',
      background: 'black',
      lines,
    });
    const ink = pixels.reduce((sum, value, i) => sum + (i % 4 === 0 ? value / 255 : 0), 0);
    expect(ink / (2 * 2 * Math.PI * 0.8 * PIXELS_PER_UNIT)).toBeCloseTo(1, 1);
  });

  it('can be picked, and follows its object and its plane', async () => {
    const source = fromFront([box()]);
    const [renderer, scene] = [await openRenderer(source), await toScene(source)];
    const pickWith = (plane) => {
      renderer.render(scene, { camera: source.camera, clipPlanes: [plane], cap: 'color' });
      return renderer.pick(79, 48);
    };
    const [x, y] = placeOf(79, 48);
    expect(await pickWith([0, 0, -2, 1])).toMatchObject({
      objectId: 0,
      triangle: -1,
      normal: [0, 0, 1],
      point: [x, y, 0.5].map((value) => expect.closeTo(value, 9)),
    });
    expect((await pickWith(BEHIND_XY)).depth).toBe(10);
    scene.objects[0].transform = translation([-1, 0, 0]);
    expect(await pickWith(BEHIND_XY)).toBeUndefined();
  });

  it('is lit as a face in its place would be', async () => {
    const halved = { ...box([2, 2, 1]), transform: translation([0, 0, -0.5]), color: 'teal' };
    const frame = await draw(seenFrom([3, 2, 9], [{ ...box(), color: 'teal' }]), {
      clipPlanes: [BEHIND_XY],
      cap: 'color',
    });
    const expected = await draw(seenFrom([3, 2, 9], [halved]));
    expect(capAt(frame, 64, 64)).toBe(0);
    expect(
      colorFault(
        colorAt(frame, 64, 64),
        colorAt(expected, 64, 64).map((value) => value / 255),
      ),
    ).toBe(false);
  });

  it('is hatched at the spacing and the angle asked for, and hides the lines behind it', async () => {
    const hatch = { spacingPixels: 8, angleDegrees: 0, widthPixels: 2 };
    const look = {
      clipPlanes: [BEHIND_XY],
      cap: 'hatched',
      hatch,
      style: 'drawing',
      hidden: 'none',
      background: 'white',
    };
    const frame = await draw(
      fromFront([box([3, 3, 3]), { ...box([1, 1, 0.5]), transform: translation([0, 0, -1]) }]),
      look,
    );
    expectEveryPixel(
      frame,
      (x, y) =>
        inSquare(...placeOf(x, y), 1.4) && colorFault(colorAt(frame, x, y), [Number((y + 1) % 8 > 1)]),
    );
  });
});

describe('a sphere with several planes', () => {
  const sphere = { ...icosphere({ subdivisions: 4 }), transform: multiply(rotation([1, 2, 3], 1)) };
  const shot = { eye: [1.3, 1.1, 1.7], width: 400, height: 400, near: 0.01 };
  const planes = [
    [-1, 0, 0, 0.1],
    [0, -1, 0, 0.2],
    [0, 0, -1, 0.3],
  ];

  it.each([
    ['clipPlanes', { clipPlanes: planes }],
    ['a cutaway', { cutaway: planes }],
    ['both', { clipPlanes: [planes[2]], cutaway: planes.slice(0, 2) }],
  ])('as %s is as closed as before', async (_, knives) => {
    const { clipPlanes = [], cutaway = [] } = knives;
    const scene = photograph([sphere], shot);
    const frame = await draw(scene, { ...knives, cap: 'color' });
    const axes = [0, 1, 2].map((row) => [0, 4, 8].map((column) => scene.camera.view[column + row]));
    const tangent = Math.tan(Math.PI / 6);
    let capPixels = 0;
    expectEveryPixel(frame, (x, y, pixel) => {
      const ray = [((x + 0.5) / 200 - 1) * tangent, (1 - (y + 0.5) / 200) * tangent, -1].reduce(
        (sum, part, i) => add(sum, scale(axes[i], part)),
        [0, 0, 0],
      );
      const isSolid = (depth, margin) => {
        const point = add(shot.eye, scale(ray, depth));
        const keeps = (plane) => dot(plane, point) + plane[3] > margin / 10;
        return (
          Math.hypot(...point) < 1 - margin &&
          clipPlanes.every(keeps) &&
          (cutaway.length === 0 || cutaway.some(keeps))
        );
      };
      const depth = Math.min(frame.depth[pixel], 4);
      if ([0.001, 0.03, 0.3, 1, 2].some((step) => isSolid(depth - step, 0.003)))
        return 'looks into the solid';
      capPixels += Number(capAt(frame, x, y) === 0);
      return depth < 4 && !isSolid(depth, -0.003) && 'shows what is no solid';
    });
    expect(capPixels).toBeGreaterThan(10000);
  });

  it('is the same with queues that start too small', async () => {
    const source = photograph([sphere], { ...shot, width: 64, height: 64 });
    const look = { cutaway: planes, cap: 'hatched', style: 'drawing' };
    const renderer = await openRenderer(source, {
      tuning: { queues: { firstCapacities: { largeTriangles: 1, tiles: 1, featureEdges: 1 } } },
    });
    renderer.render(await toScene(source), { camera: source.camera, ...look });
    expectSameFrame(await readFrame(renderer), await draw(source, look));
  });
});
