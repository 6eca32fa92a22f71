import { describe, expect, it, onTestFinished } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { Queues } from '../../src/render/queues.ts';
import { translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { ATOMICS_PATHS, device } from '../support/device.ts';
import { draw, openRenderer, readFrame } from '../support/draw.ts';
import { coveredPixels, expectMatchesReference, expectSameFrame, objectsSeen } from '../support/frames.ts';

/** Triangles that all cross the middle of the picture, each at its own angle and slope. */
function pinwheel(count, radius, side = 64) {
  return Array.from({ length: count }, (_, i) =>
    [0, 2.1, 4.2].map((corner, k) => [
      side / 2 + radius * Math.cos(2.4 * i + corner),
      side / 2 + radius * Math.sin(2.4 * i + corner),
      5 + 3 * Math.sin(7.7 * i + 5 * k),
    ]),
  );
}

describe.each(ATOMICS_PATHS)('on the %s path', (atomics) => {
  describe.each([
    ['small', 7],
    ['large', 40],
  ])('bins that are overfilled with %s triangles', (_, radius) => {
    const scene = flatScene(pinwheel(120, radius), 'none', 64);
    /** A triangle a batch, so that no bin is full. */
    const singly = { atomics, tuning: { queues: { clustersPerBatch: 1 } } };

    it('give the picture of the reference', async () => {
      const frame = await draw(scene, {}, { atomics });
      expect(objectsSeen(frame).length).toBeGreaterThan(5);
      expectMatchesReference(scene, frame);
    });

    it('let the first of equal triangles win', async () => {
      const [triangle] = pinwheel(1, radius);
      const copies = await draw(flatScene(Array(120).fill(triangle), 'none', 64), {}, { atomics });
      expectSameFrame(copies, await draw(flatScene([triangle], 'none', 64), {}, { atomics }));
    });

    it.each([
      ['plain', {}, {}],
      ['clipped', { clipPlanes: [[1, 0, 1, -27]] }, {}],
      ['see-through', {}, { opacity: 0.02 }],
    ])('give the same bytes as bins with room: %s', async (_, look, object) => {
      const source = {
        ...scene,
        objects: scene.objects.slice(0, 48).map((shape) => ({ ...shape, ...object })),
      };
      const frame = await draw(source, look, { atomics });
      expect(coveredPixels(frame)).toBeGreaterThan(radius ** 2);
      expectSameFrame(frame, await draw(source, look, singly));
    });
  });

  it.each([
    ['their usual room', undefined],
    ['room for three', 4 * 8 * (112 / 4) ** 2],
  ])('bins with %s lose no triangle, whichever of a stack is the nearest', async (_, binBytes) => {
    const places = Array.from({ length: 49 }, (_, i) => i);
    const cornerOf = (stack) => [16 * (stack % 7), 16 * Math.floor(stack / 7)];
    const corners = places.flatMap((stack) => {
      const [x, y] = cornerOf(stack);
      return places.flatMap((place) => {
        const depth = place === stack ? 3 : 5 + place / 16;
        return [
          [x, y, depth],
          [x + 14, y, depth],
          [x, y + 14, depth],
        ];
      });
    });
    const { ids } = await draw(
      flatScene([corners], 'none', 112),
      {},
      { atomics, tuning: { queues: { binBytes } } },
    );
    const seen = places.map(cornerOf).map(([x, y]) => ids[2 * ((y + 5) * 112 + x + 5) + 1]);
    expect(seen).toEqual(places.map((stack) => 49 * stack + stack));
  });

  describe('one cluster fills no queue beyond its share of a 3840x2160 picture', () => {
    const side = 256;

    function scaledCapacities() {
      const queues = new Queues(device);
      onTestFinished(() => queues.destroy());
      const share = (side * side) / (3840 * 2160);
      const capacityOf = ({ storage }) =>
        Math.floor((share * 2 ** 27) / (storage.buffer.size / storage.capacity));
      return Object.fromEntries(Object.entries(queues.all).map(([name, queue]) => [name, capacityOf(queue)]));
    }

    // Each is nearer than the last, and so wins every sample.
    const depths = Array.from({ length: 42 }, (_, i) => 8 - i / 8);
    const corners = depths.flatMap((depth) =>
      [-1, 3 * side, -1].map((x, k) => [x, k === 2 ? 3 * side : -1, depth]),
    );
    const { camera, objects } = flatScene([corners], 'none', side);

    it.each([
      // Any three of its corners that differ in place make a triangle over the whole picture.
      [
        'triangles',
        {
          indices: Array.from({ length: 126 }, (_, i) => [
            3 * Math.floor(i / 3),
            3 * Math.floor(i / 3) + 1,
            3 * Math.min(41, Math.floor(i / 3) + (i % 3)) + 2,
          ]).flat(),
        },
      ],
      ['wide lines', { indices: [], lines: depths.flatMap((_, i) => [3 * i, 3 * i + 1]) }],
    ])('of %s', async (_, primitives) => {
      const tuning = { queues: { maxCapacities: scaledCapacities() } };
      const renderer = await openRenderer({ width: side, height: side }, { atomics, tuning });
      const scene = new Scene();
      scene.add(
        await createMesh({ positions: objects[0].positions, ...primitives }, { levelsOfDetail: false }),
      );
      renderer.render(scene, { camera, lineWidthPixels: 32 });
      const { depth, stats } = await readFrame(renderer);
      expect(stats.clusters.drawn).toBe(1);
      expect(depth[10 * side + 10]).toBeCloseTo(depths.at(-1), 4);
    });
  });
});

it('draws a million triangles in one bin', async () => {
  const stack = Array.from({ length: 1000 }, (_, i) => rectangle(0, 0, 5, 5, 8 - i / 1e3).slice(0, 3));
  const { camera, objects } = flatScene([stack.flat()], 'none', 8);
  const mesh = await createMesh(objects[0], { levelsOfDetail: false });
  const scene = new Scene();
  for (let i = 0; i < 1000; i++) scene.add(mesh, { transform: translation([0, 0, i / 250]) });
  const renderer = await openRenderer({ width: 8, height: 8 });
  renderer.render(scene, { camera, cullingTests: { occlusion: false } });
  const { ids, stats } = await readFrame(renderer);
  expect(stats.triangles.rasterized).toBe(1e6);
  expect([...ids.subarray(2 * 3, 2 * 4)]).toEqual([999, 999]);
});
