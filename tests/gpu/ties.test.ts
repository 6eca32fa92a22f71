import { describe, expect, it } from 'vitest';
import { translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { icosphere, planeGrid } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { expectSameFrame, objectsSeen } from '../support/frames.ts';
import { busyScene, photograph, STYLES } from '../support/scenes.ts';

const sphere = { ...icosphere({ subdivisions: 3 }), transform: translation([0, 0, -3]) };

/** Sheets at one depth over all of a 64x64 flat scene, which take different ways through the rasterizer. */
const sheet = (side: number, cells: number) => ({
  ...planeGrid({ width: side, height: side, columns: cells, rows: cells }),
  transform: translation([32, -32, -5]),
});
const SHEETS = { small: sheet(70, 24), large: sheet(70, 2), clipped: sheet(1e5, 1) };

describe.each(ATOMICS_PATHS)('coincident surfaces on the %s path', (atomics) => {
  describe.each([
    ['in one part', undefined],
    ['in many parts', 3],
  ])('%s', (_, clustersPerBatch) => {
    const options = { atomics, tuning: { queues: { clustersPerBatch } } };

    it.each(['medium', 'screenFilling', 'throughEyePlane', 'instances'])(
      'leave a %s scene as it was when it is added three times over',
      async (family) => {
        const once = sceneFamilies[family](0);
        const copies = [...once.objects, ...once.objects].map((object) => ({ ...object, color: 'red' }));
        const thrice = await draw({ ...once, objects: [...once.objects, ...copies] }, {}, options);
        expectSameFrame(thrice, await draw(once, {}, { atomics }));
      },
    );

    it.each(Object.keys(SHEETS))('show a sheet of %s triangles if it was added first', async (first) => {
      const objects = [SHEETS[first], ...Object.values(SHEETS)];
      const frame = await draw({ ...flatScene([], 'none', 64), objects }, {}, options);
      expect(objectsSeen(frame)).toEqual([0]);
      expect(new Set(frame.depth)).toEqual(new Set([5]));
      expect(frame.stats.parts > 1).toBe(clustersPerBatch !== undefined);
    });

    it('give way to a later surface that is nearer by the last bit of a float', async () => {
      const nearer = { ...SHEETS.small, transform: translation([32, -32, -5 + 2 ** -21]) };
      const objects = [...Object.values(SHEETS), nearer, nearer];
      expect(objectsSeen(await draw({ ...flatScene([], 'none', 64), objects }, {}, options))).toEqual([3]);
    });

    it('give the same bytes on every run, even where rounding picks the winner', async () => {
      const tilt = (cells: number) => {
        const grid = planeGrid({ width: 6, height: 6, columns: cells, rows: cells });
        return {
          ...grid,
          positions: grid.positions.map((value, i, all) => (i % 3 === 2 ? all[i - 2] / 3 : value)),
        };
      };
      const scene = photograph([tilt(1), tilt(7), tilt(30)], { eye: [1, 1, 3] });
      const first = await draw(scene, { style: 'shaded-wire' }, { atomics: '32-bit' });
      expect(objectsSeen(first)).toEqual([0, 1, 2]);
      for (let run = 0; run < 4; run++)
        expectSameFrame(await draw(scene, { style: 'shaded-wire' }, options), first);
    });
  });

  it('show the oldest object that is left as others come and go', async () => {
    const source = photograph(Array(9).fill(sphere));
    const [renderer, scene] = [await openRenderer(source, { atomics }), await toScene(source)];
    for (let oldest = 0; oldest < 12; oldest++) {
      renderer.render(scene, { camera: source.camera });
      expect(objectsSeen(await readFrame(renderer))).toEqual([oldest]);
      const [first] = scene.objects;
      scene.remove(first);
      if (oldest % 2 === 0) scene.add(first.mesh, { transform: sphere.transform });
    }
  });

  it('show the first of two equal triangles in one mesh', async () => {
    const square = rectangle(0, 0, 8, 8, 5);
    const { ids } = await draw(flatScene([[...square, ...square]]), {}, { atomics });
    expect(new Set(ids)).toEqual(new Set([0, 1]));
  });

  it.each(STYLES)('do not change a %s picture from that of the 32-bit path', async (style) => {
    const scene = busyScene();
    const doubled = { ...scene, objects: [...scene.objects, ...scene.objects] };
    expectSameFrame(
      await draw(doubled, { style }, { atomics }),
      await draw(scene, { style }, { atomics: '32-bit' }),
    );
  });
});
