import { describe, expect, it } from 'vitest';
import { distanceFrom, fragmentsOf } from '../reference/fragments.ts';
import { rotation, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import { colorAt, coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { busyScene, photograph } from '../support/scenes.ts';

const busy = busyScene();
const fragments = fragmentsOf(busy);

/** Planes that pass `margin` beyond the middle of the scene. */
function seededPlanes(seed: number, count: number, margin: number): number[][] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const normal = random.point(3);
    return [...normal, 5 * normal[2] + margin * Math.hypot(...normal)];
  });
}

describe.each(ATOMICS_PATHS)('on the %s path', (atomics) => {
  it.each([
    ['one plane', { clipPlanes: seededPlanes(1, 1, 0) }],
    ['eight planes', { clipPlanes: seededPlanes(2, 8, 1.5) }],
    ['a cutaway', { cutaway: seededPlanes(3, 3, -1) }],
    ['both', { clipPlanes: seededPlanes(4, 2, 1), cutaway: seededPlanes(5, 2, 0) }],
  ])('%s leave the nearest surface that is kept', async (_, look) => {
    const { clipPlanes = [], cutaway = [] } = look;
    const frame = await draw(busy, look, { atomics });
    let uncovered = 0;
    expectEveryPixel(frame, (_x, _y, pixel) => {
      const list = fragments[pixel];
      const isDoubtful = ({ point, depth }) =>
        [...clipPlanes, ...cutaway].some((plane) => Math.abs(distanceFrom(plane, point)) < 1e-3 * depth);
      if (!list || list.some(isDoubtful)) return false;
      const [kept, next] = list.filter(({ point }) => {
        const isInside = (plane) => distanceFrom(plane, point) >= 0;
        return clipPlanes.every(isInside) && (cutaway.length === 0 || cutaway.some(isInside));
      });
      if (next && next.depth - kept.depth < 1e-2) return false;
      if (kept !== list[0]) uncovered++;
      const [shown, expected] = [
        frame.ids.subarray(2 * pixel, 2 * pixel + 2).join(),
        `${kept?.object ?? -1},${kept?.triangle ?? -1}`,
      ];
      return shown !== expected && `shows ${shown}, not ${expected}`;
    });
    expect(uncovered).toBeGreaterThan(200);
    expect(coveredPixels(frame)).toBeGreaterThan(200);
  });
});

describe('a clip plane', () => {
  it('rejects whole objects and clusters early, which changes no pixel', async () => {
    const sphere = icosphere({ subdivisions: 4 });
    const scene = photograph([sphere, { ...sphere, transform: translation([-2, 0, 0]) }], { eye: [0, 0, 5] });
    const clipPlanes = [[1, 0, 0, -0.3]];
    const frame = await draw(scene, { clipPlanes });
    expect(frame.stats.objects.outside).toBe(1);
    expect(frame.stats.clusters.outside).toBeGreaterThan(0.2 * frame.stats.clusters.candidates);
    expectSameFrame(
      frame,
      await draw(scene, { clipPlanes, cullingTests: { objects: false, clusters: false } }),
    );
  });

  it('keeps a face that lies exactly in it', async () => {
    const turn = rotation([1, 2, 3], 0.4);
    const scene = photograph([{ ...box(), transform: turn }], { eye: [1, 2, 4] });
    const clipPlanes = [0, 4, 8].map((column) => [
      ...turn.subarray(column, column + 3).map((value) => -value),
      1,
    ]);
    expectSameFrame(await draw(scene, { clipPlanes }), await draw(scene));
  });

  it('cuts lines too', async () => {
    const scene = flatScene([rectangle(2, 4.5, 30, 20.5, 5)], 'none', 32);
    const frame = await draw(scene, {
      style: 'wire',
      depthCue: false,
      background: 'black',
      clipPlanes: [[-1, 0, 0, 16]],
    });
    expect([14, 18].map((x) => colorAt(frame, x, 4)[0])).toEqual([255, 0]);
  });
});

describe('facing', () => {
  it('culls everything with both', async () => {
    expect(coveredPixels(await draw(busy, { cull: 'both' }))).toBe(0);
  });

  it('swaps back and front for a clockwise front face', async () => {
    expectSameFrame(
      await draw(busy, { cull: 'back', frontFace: 'clockwise' }),
      await draw(busy, { cull: 'front' }),
    );
  });
});
