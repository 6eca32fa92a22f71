import { describe, expect, it } from 'vitest';
import { multiply, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import {
  colorAt,
  colorFault,
  expectEveryPixel,
  expectMatchesReference,
  objectAt,
} from '../support/frames.ts';
import { busyScene, STYLES } from '../support/scenes.ts';
import sampleTest from './keep-even-columns.wgsl';

describe.each(STYLES)('a rectangle of a %s picture', (style) => {
  const scene = busyScene();

  it.each([
    [0, 0, 100, 33],
    [101, 37, 71, 43],
    [200, 50, 1, 1],
  ])('at (%i, %i), of %ix%i, equals that crop of the whole', async (left, top, width, height) => {
    const look = { style, fog: { start: 2, end: 30 } };
    const whole = await draw(scene, look);
    const tuning = { rectangle: { x: left, y: top, pictureWidth: scene.width, pictureHeight: scene.height } };
    const part = await draw({ ...scene, width, height }, look, { tuning });
    expectEveryPixel(part, (x, y, pixel) => {
      const inWhole = (top + y) * scene.width + left + x;
      const [shown, expected] = [part.ids.subarray(2 * pixel), whole.ids.subarray(2 * inWhole)];
      if (shown[0] !== expected[0] || shown[1] !== expected[1]) return 'shows another triangle';
      // Depth is stepped from the top of a tile, and tiles move with the rectangle.
      const depthError = Math.abs(part.depth[pixel] / whole.depth[inWhole] - 1);
      if (depthError > 2 ** -20) return `has depth ${part.depth[pixel]}, not ${whole.depth[inWhole]}`;
      // Whether a line is hidden depends on the samples around it, so such a rectangle needs an apron.
      const isApron = Math.min(x, y, width - 1 - x, height - 1 - y) < 2.5;
      if (isApron && (style === 'hidden-line' || style === 'shaded-wire')) return false;
      return colorFault(
        colorAt(part, x, y),
        colorAt(whole, left + x, top + y).map((value) => value / 255),
      );
    });
  });
});

describe.each([
  [0.375, 0.125],
  [0, 0.875],
])('a sample position of (%f, %f)', (x, y) => {
  it.each(['subPixel', 'medium', 'throughEyePlane'])(
    'sees a %s scene as if it were moved',
    async (family) => {
      const scene = sceneFamilies[family](0);
      const shift = translation([(2 * (0.5 - x)) / scene.width, (2 * (y - 0.5)) / scene.height, 0]);
      const moved = {
        ...scene,
        camera: { ...scene.camera, projection: multiply(shift, scene.camera.projection) },
      };
      expectMatchesReference(moved, await draw(scene, {}, { tuning: { samplePosition: [x, y] } }));
    },
  );
});

describe.each(ATOMICS_PATHS)('a sample test on the %s path', (atomics) => {
  it.each([
    ['small', 10],
    ['large', 100],
    ['clipped', 1e5],
  ])('cuts samples from %s triangles, and what is behind shows', async (_, side) => {
    const scene = flatScene([rectangle(-1, -1, side, side, 3), rectangle(-1, -1, 9, 9, 6)]);
    const frame = await draw(scene, {}, { atomics, tuning: { sampleTest } });
    expectEveryPixel(frame, (x, y) => objectAt(frame, x, y) !== x % 2 && `does not show object ${x % 2}`);
    expect([frame.depth[0], frame.depth[1]]).toEqual([expect.closeTo(3, 5), 6]);
  });
});
