import { describe, expect, it } from 'vitest';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { draw, openRenderer, toScene } from '../support/draw.ts';
import { colorAt, colorFault, expectEveryPixel } from '../support/frames.ts';
import { busyScene } from '../support/scenes.ts';

describe('four samples a pixel', () => {
  it('measure coverage', async () => {
    const frame = await draw(flatScene([rectangle(1.4, 1.4, 6, 6, 5)]), {
      samples: 4,
      background: 'transparent',
    });
    const alphas = [
      [0, 0],
      [1, 1],
      [1, 3],
      [3, 3],
    ].map(([x, y]) => colorAt(frame, x, y)[3] / 255);
    expect(alphas).toEqual([0, expect.closeTo(0.25, 2), expect.closeTo(0.5, 2), 1]);
  });

  it('each have a depth, and so smooth the line where surfaces cross', async () => {
    const ramp = rectangle(0, 0, 8, 8, 0).map(([x, y]) => [x, y, 5 + (x - 3.4) / 8]);
    const scene = flatScene([rectangle(0, 0, 8, 8, 5), ramp]);
    const frame = await draw(
      { ...scene, objects: scene.objects.map((object, i) => ({ ...object, color: ['red', 'blue'][i] })) },
      { samples: 4 },
    );
    const mean = colorAt(frame, 2, 2).map((value, i) => (value + colorAt(frame, 4, 2)[i]) / 510);
    expect(colorAt(frame, 2, 2)).not.toEqual(colorAt(frame, 4, 2));
    expect(colorFault(colorAt(frame, 3, 2), mean)).toBe(false);
  });

  it('keep the width of a line', async () => {
    const scene = flatScene([rectangle(2, 8.3, 30, 28, 5)], 'none', 32);
    const frame = await draw(scene, {
      samples: 4,
      style: 'wire',
      depthCue: false,
      background: 'black',
      lineWidthPixels: 3,
    });
    const ink = Array.from({ length: 16 }, (_, y) => colorAt(frame, 24, y)[0] / 255);
    expect(ink.reduce((sum, value) => sum + value)).toBeCloseTo(3, 1);
  });

  it('leave ids and depths at pixel centres, and reading those leaves the picture', async () => {
    const busy = busyScene();
    const [renderer, scene, plain] = [await openRenderer(busy), await toScene(busy), await draw(busy)];
    renderer.render(scene, { camera: busy.camera, samples: 4 });
    for (const object of scene.objects) scene.remove(object);
    const before = renderer.readPixels();
    const reads = Promise.all([renderer.readIds(), renderer.readDepth(), renderer.readPixels()]);
    renderer.render(scene, { camera: busy.camera, samples: 4 });
    const [ids, depth, after] = await reads;
    expectEveryPixel(
      busy,
      (_x, _y, i) => (ids[2 * i + 1] !== plain.ids[2 * i + 1] || depth[i] !== plain.depth[i]) && 'differs',
    );
    expect(Buffer.from(after).equals(Buffer.from(await before))).toBe(true);
    expect(Buffer.from(after).equals(Buffer.from(plain.pixels))).toBe(false);
  });

  it('are refused, with the cause, where they would not fit', async () => {
    const [renderer, scene] = [await openRenderer({ width: 5000, height: 2 }), flatScene([])];
    const drawn = toScene(scene).then((empty) =>
      renderer.render(empty, { camera: scene.camera, samples: 4 }),
    );
    await expect(drawn).rejects.toThrow(/^four samples .* 10000 pixels, but the device's limit is 8192/);
  });
});
