import { describe, expect, it } from 'vitest';
import { capture, createMesh, lookAt, orthographic, Scene } from 'zmin';
import { cameraFromOpenCv } from 'zmin/viewing';
import { BOXES, faultsIn, hitAt, meshOfBox, poseAround } from '../reference/pinhole.ts';
import { openRenderer, toScene } from '../support/draw.ts';

const CAMERA = {
  width: 96,
  height: 64,
  intrinsics: [80, 84, 44.2, 33.7],
  skew: 1.5,
  pose: poseAround(0.5, 0.3, 4.5),
};
const camera = cameraFromOpenCv({ ...CAMERA, near: 0.1, far: 20 });
const MAPS = ['depth', 'normals', 'positions', 'mask'];
const boxes = () =>
  toScene({ objects: BOXES.map((box, i) => ({ ...meshOfBox(box), color: ['red', 'blue'][i] })) });

describe('capture', () => {
  it.each([
    ['a pinhole', undefined, 0.02],
    ['a barrel lens', [-0.25, 0.06, 0.01, -0.008], 0.26],
    ['a pincushion lens', [0.2, 0.02, 0, 0, 0.01], 0.26],
    ['a rational lens', [0.3, 0.1, 0.002, 0, 0, 0.5, 0.1, 0.01], 0.26],
  ])('through %s gives what the rays of the pixels meet', async (_, distortion, slack) => {
    const maps = await capture(await openRenderer(CAMERA), await boxes(), {
      camera,
      distortion,
      outputs: [...MAPS, 'pixels', 'ids'],
      background: 'lime',
    });
    const { mask, normals } = maps;
    expect(faultsIn({ mask, normals }, { ...CAMERA, distortion }, slack)).toEqual([]);
    expect(faultsIn(maps, { ...CAMERA, distortion }, 2 * slack)).toEqual([]);
    const strongest = (pixel) =>
      [1, 0, 2].findIndex(
        (k) => maps.pixels[4 * pixel + k] === Math.max(...maps.pixels.subarray(4 * pixel, 4 * pixel + 3)),
      );
    expect(
      maps.mask.filter((number, pixel) => number !== strongest(pixel) || number !== maps.ids[2 * pixel] + 1),
    ).toHaveLength(0);

    // No depth lies between two surfaces, at an edge either.
    const isOnItsBox = (number, pixel) => {
      const { min, max } = BOXES[number - 1];
      const beyond = [0, 1, 2].map((k) =>
        Math.max(min[k] - maps.positions[3 * pixel + k], maps.positions[3 * pixel + k] - max[k]),
      );
      return beyond.some((distance) => Math.abs(distance) < 0.02) && Math.max(...beyond) < 0.08;
    };
    expect(maps.mask.filter((number, pixel) => number > 0 && !isOnItsBox(number, pixel))).toHaveLength(0);
  });

  it('smooths only the colour with four samples, and leaves the pixels that a lens cannot reach empty', async () => {
    const options = { camera, samples: 4, background: 'lime', outputs: [...MAPS, 'pixels'] };
    const [renderer, scene, distortion] = [await openRenderer(CAMERA), await boxes(), [-0.2, 0, 0, 0]];
    const maps = await capture(renderer, scene, { ...options, distortion });
    expect(faultsIn(maps, { ...CAMERA, distortion }, 0.52)).toEqual([]);
    expect(
      maps.mask.filter((_, pixel) => maps.pixels[4 * pixel] > 0 && maps.pixels[4 * pixel + 1] > 0).length,
    ).toBeGreaterThan(20);
    // r - r³ is at most 0.385, which is 31 pixels.
    const { pixels } = await capture(renderer, scene, { ...options, distortion: [-1, 0, 0, 0] });
    expect([10, 16, 72, 78].map((x) => pixels[4 * (34 * 96 + x) + 3])).toEqual([0, 255, 255, 0]);
    expect([renderer.width, renderer.height]).toEqual([96, 64]);
  });

  it.each([[undefined], [[-0.2, 0, 0, 0]]])(
    'annotates each object that is seen, through the lens %j',
    async (distortion) => {
      const scene = await boxes();
      scene.add(await createMesh(meshOfBox({ min: [0, 0, 0.4], max: [0.1, 0.1, 0.5] })));
      const { annotations, mask } = await capture(await openRenderer(CAMERA), scene, {
        camera,
        distortion,
        outputs: ['annotations', 'mask'],
      });
      const all = Array.from(mask, (_, pixel) => [pixel % 96, Math.floor(pixel / 96)]);
      const expected = BOXES.map((box, i) => {
        const own = all.filter((_, pixel) => mask[pixel] === i + 1);
        const [[left, right], [top, bottom]] = [0, 1].map((k) =>
          [Math.min, Math.max].map((pick) => pick(...own.map((pixel) => pixel[k]))),
        );
        const alone = all.filter((pixel) => hitAt(pixel, { ...CAMERA, distortion }, [box])).length;
        const bbox = [left, top, right - left + 1, bottom - top + 1];
        return {
          object: i + 1,
          bbox,
          area: own.length,
          visibleFraction: expect.closeTo(own.length / alone, 1.8),
        };
      });
      expect(annotations).toMatchObject(expected);
      expect(annotations[0].visibleFraction).toBeLessThan(0.95);
    },
  );

  it('counts a node with its descendants as one object, and gives its runs as COCO does', async () => {
    const scene = new Scene();
    const group = scene.addGroup();
    for (const [min, max] of [
      [
        [0, 0, 0],
        [1, 3, 1],
      ],
      [
        [1, 1, 0],
        [3, 2, 1],
      ],
    ])
      group.add(await createMesh(meshOfBox({ min, max })));
    const flat = {
      view: lookAt([2, 1.5, 5], [2, 1.5, 0]),
      projection: orthographic({ height: 3, aspect: 4 / 3, near: 1, far: 9 }),
    };
    const { annotations } = await capture(await openRenderer({ width: 4, height: 3 }), scene, {
      camera: flat,
      objects: [group],
      outputs: ['annotations'],
    });
    // Down the columns the runs are 0, 3, 1, 1, 2, 1 and 4. From the fourth on they are stored as -2, 1, 0 and 2.
    const segmentation = { size: [3, 4], counts: '031N102' };
    expect(annotations).toEqual([
      { object: 1, bbox: [0, 0, 3, 3], area: 5, visibleFraction: 1, segmentation },
    ]);
  });

  it('names what it cannot take', async () => {
    const [renderer, scene] = [await openRenderer(CAMERA), new Scene()];
    const taking = (options) => capture(renderer, scene, { camera, outputs: ['depth'], ...options });
    const parallel = { ...camera, projection: orthographic({ height: 1, aspect: 1, near: 1, far: 2 }) };
    await expect(taking({ outputs: ['flow'] })).rejects.toThrow('outputs[0] must be one of');
    await expect(taking({ distortion: Array(12).fill(0.1) })).rejects.toThrow('thin prism');
    await expect(taking({ camera: parallel, distortion: [0.1, 0, 0, 0] })).rejects.toThrow('perspective');
    await expect(taking({ viewport: { width: 1, height: 1 } })).rejects.toThrow('no viewport');
  });
});

it('normals face the camera on mirrored, stretched and open surfaces and on caps, in several views', async () => {
  const scene = new Scene();
  scene.add(await createMesh({ positions: [-9, -9, 9, 9, -9, 9, 0, 9, -9] }), {
    transform: [-1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, -20, 1],
  });
  scene.add(await createMesh(meshOfBox({ min: [0, -9, -5], max: [9, 9, 5] })));
  const projection = orthographic({ height: 2, aspect: 1, near: 1, far: 99 });
  const views = [30, -50].map((z, i) => ({
    camera: { view: lookAt([0, 0, z], [0, 0, 0]), projection },
    viewport: { x: 2 * i, y: 0, width: 2, height: 2 },
  }));
  const renderer = await openRenderer({ width: 4, height: 2 });
  renderer.render(scene, { views, clipPlanes: [[-0.6, 0, -0.8, 0]], cap: 'color' });
  const slope = [0, 1, 2].map((value) => value / Math.sqrt(5));
  const expected = [...slope, 0.6, 0, 0.8, ...[1, 2].flatMap(() => slope.map((value) => -value))];
  expect([...(await renderer.readNormals()).subarray(0, 12)]).toEqual(
    expected.map((value) => expect.closeTo(value, 5)),
  );
  expect([...(await renderer.readPositions()).subarray(3, 6)]).toEqual(
    [0.5, 0.5, -0.375].map((value) => expect.closeTo(value, 4)),
  );
});
