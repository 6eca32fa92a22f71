import { describe, expect, it } from 'vitest';
import { multiply, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import {
  colorAt,
  colorFault,
  cropOf,
  expectEveryPixel,
  expectMatchesReference,
  expectSameFrame,
  objectAt,
} from '../support/frames.ts';
import { busyScene, photograph, STYLES } from '../support/scenes.ts';

const busy = busyScene();

describe.each(STYLES)('a viewport that reaches beyond the canvas, in %s', (style) => {
  it.each([
    [0, 0, 100, 33],
    [101, 37, 71, 43],
    [200, 50, 1, 1],
  ])('at (%i, %i), of %ix%i, shows that crop of the whole', async (x, y, width, height) => {
    const look = { style, fog: { start: 2, end: 30 } };
    const expected = cropOf(await draw(busy, look), { x, y, width, height });
    const viewport = { x: -x, y: -y, width: busy.width, height: busy.height };
    const part = await draw({ ...busy, width, height }, { ...look, viewport });
    expect(part.ids).toEqual(expected.ids);
    expect(part.depth).toEqual(expected.depth);
    expectEveryPixel(part, (column, row) => {
      // Whether a line is hidden depends on the samples around it.
      const isAtBorder = Math.min(column, row, width - 1 - column, height - 1 - row) < 2.5;
      if (isAtBorder && (style === 'hidden-line' || style === 'shaded-wire')) return false;
      return colorFault(
        colorAt(part, column, row),
        colorAt(expected, column, row).map((value) => value / 255),
      );
    });
  });
});

describe('a viewport', () => {
  it.each(['subPixel', 'medium', 'throughEyePlane'])(
    'may move a %s scene by part of a pixel',
    async (family) => {
      const scene = sceneFamilies[family](0);
      const { width, height, camera } = scene;
      const shift = translation([(2 * 0.125) / width, (-2 * 0.375) / height, 0]);
      const moved = { ...scene, camera: { ...camera, projection: multiply(shift, camera.projection) } };
      expectMatchesReference(moved, await draw(scene, { viewport: { x: 0.125, y: 0.375, width, height } }));
    },
  );

  it('stretches the picture, as non-square pixels need', async () => {
    const square = photograph(busy.objects, { width: 60, height: 60 });
    const viewport = { x: 5, y: 3, width: 120, height: 30 };
    const frame = await draw({ ...square, width: 130, height: 40 }, { viewport });
    expectMatchesReference({ ...square, width: 120, height: 30 }, cropOf(frame, viewport));
  });
});

describe('a scissor rectangle', () => {
  it('leaves the background outside, and the same picture inside', async () => {
    const scissor = { x: 101, y: 20, width: 71, height: 43 };
    const frame = await draw(busy, { scissor, background: 'red' });
    const [inside, whole] = [frame, await draw(busy, { background: 'red' })].map((drawn) =>
      cropOf(drawn, scissor),
    );
    expect(inside.ids).toEqual(whole.ids);
    expect(inside.depth).toEqual(whole.depth);
    expectEveryPixel(frame, (x, y, pixel) => {
      if (x >= 101 && x < 172 && y >= 20 && y < 63) return false;
      return frame.depth[pixel] === Infinity ? colorFault(colorAt(frame, x, y), [1, 0, 0, 1]) : 'is covered';
    });
  });

  it('may be empty', async () => {
    const frame = await draw(busy, { scissor: { x: 5, y: 5, width: 0, height: 9 }, background: 'red' });
    expectEveryPixel(frame, (x, y) =>
      objectAt(frame, x, y) !== -1 ? 'is covered' : colorFault(colorAt(frame, x, y), [1, 0, 0, 1]),
    );
  });
});

describe('several views', () => {
  it('each show what they would alone', async () => {
    const size = { width: 50, height: 40 };
    const shots = STYLES.map((style, i) => ({
      source: photograph(busy.objects, { ...size, eye: [i - 2, i, 2], target: [0, 0, -5] }),
      look: { style, background: ['navy', 'white', 'black', 'transparent'][i] },
      viewport: { ...size, x: 50 * (i % 2), y: 40 * (i >> 1) },
    }));
    const renderer = await openRenderer({ width: 100, height: 80 });
    const views = shots.map(({ source, look, viewport }) => ({ camera: source.camera, ...look, viewport }));
    renderer.render(await toScene(busy), { views });
    const frame = await readFrame(renderer);
    for (const { source, look, viewport } of shots)
      expectSameFrame(cropOf(frame, viewport), await draw(source, look));
  });

  const squares = flatScene([rectangle(0, 0, 4, 8, 5), rectangle(2, 0, 8, 4, 3)]);
  const { camera } = squares;
  const moved = { ...camera, view: translation([0, -4, 0]) };
  const rowsOf = (frame) => [1, 6].map((y) => [1, 3, 6].map((x) => objectAt(frame, x, y)));

  it('write only the channels of their masks', async () => {
    const frame = await draw(squares, {
      views: [
        { camera, colorMask: [true, false, false] },
        { camera: moved, colorMask: [false, true, true] },
      ],
      background: 'black',
    });
    const [left, right] = [
      await draw(squares, { background: 'black' }),
      await draw({ ...squares, camera: moved }, { background: 'black' }),
    ];
    expectEveryPixel(frame, (x, y) =>
      colorFault(
        colorAt(frame, x, y),
        [colorAt(left, x, y)[0], ...colorAt(right, x, y).slice(1)].map((value) => value / 255),
        0,
      ),
    );
  });

  it('keep within the pixels of an object', async () => {
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    renderer.render(scene, { views: [{ camera }, { camera: moved, within: scene.objects[0] }] });
    expect(rowsOf(await readFrame(renderer))).toEqual([
      [-1, 1, 1],
      [0, 1, -1],
    ]);
  });

  it("share depth as overlays, each in its viewport's range", async () => {
    const whole = { x: 0, y: 0, width: 8, height: 8 };
    const views = (minDepth) => [
      { camera, viewport: { ...whole, maxDepth: 0.5 } },
      { camera: moved, overlay: true, viewport: { ...whole, minDepth, maxDepth: minDepth + 0.5 } },
    ];
    expect(rowsOf(await draw(squares, { views: views(0) }))).toEqual([
      [0, 1, 1],
      [0, 1, 1],
    ]);
    expect(rowsOf(await draw(squares, { views: views(0.5) }))).toEqual([
      [0, 1, 1],
      [0, 0, 1],
    ]);
  });

  it('are whole when every queue starts too small', async () => {
    const views = [0, 1].map((i) => ({
      camera: busy.camera,
      scissor: { x: 136 * i, y: 0, width: 136, height: 80 },
    }));
    const firstCapacities = { candidates: 1, visibleClusters: 1, tiles: 1, smallTriangles: 1 };
    const cramped = await draw(busy, { views }, { tuning: { queues: { firstCapacities } } });
    expect(cramped.stats.redraws).toBeGreaterThan(0);
    expectSameFrame(cramped, await draw(busy, { views }));
  });
});
