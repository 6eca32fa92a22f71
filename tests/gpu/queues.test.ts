import { describe, expect, it, onTestFinished } from 'vitest';
import { QUEUE_NAMES, Queues } from '../../src/render/queues.ts';
import { translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { planeGrid } from '../reference/shapes.ts';
import { ATOMICS_PATHS, device } from '../support/device.ts';
import { draw, drawWith, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { expectMatchesReference, expectSameFrame } from '../support/frames.ts';
import { busyScene, photograph, STYLES } from '../support/scenes.ts';

const scene = busyScene();
const doubled = { ...scene, objects: [...scene.objects, ...scene.objects] };
const speck = planeGrid({ width: 0.1, height: 0.1, columns: 1, rows: 1 });
const specks = Array.from({ length: 4200 }, (_, i) => ({
  ...speck,
  transform: translation([(i % 70) / 10 - 3.5, Math.floor(i / 70) / 10 - 3, -6]),
}));
const stack = Array.from({ length: 40 }, (_, i) => rectangle(0, 0, 8, 8, 8 - i / 8)).flat();

/** What it takes to fill the queues that a shaded picture of the busy scene leaves nearly empty. */
const SPECIAL_CASES = {
  branches: { source: photograph(specks) },
  leaves: { source: photograph(specks.slice(2000, 2200)) },
  regions: { source: busyScene({ width: 2100, height: 24 }) },
  fragments: { source: doubled },
  tiedFragments: { source: doubled },
  spills: { source: flatScene(Array(4).fill(stack)) },
  longEdges: { style: 'shaded-wire' },
  linePieces: { style: 'shaded-wire' },
  featureEdges: { style: 'drawing' },
  shortLines: { source: photograph([{ positions: [0, 0, -3, 1, 0, -3, 0, 1, -4], points: [0, 1, 2] }]) },
};
const ID_QUEUES = ['fragments', 'tiedFragments'];

/** Enough for any one cluster of the scene, but not for all. The other queues last for the frame. */
const TIGHT_CAPACITIES = {
  tinyTriangles: 128,
  smallTriangles: 128,
  otherTriangles: 64,
  crossingTriangles: 8,
  fragments: 600,
  largeTriangles: 64,
  regions: 128,
  patches: 64,
  tiles: 100,
  tiedFragments: 600,
  spills: 200,
  longEdges: 192,
  linePieces: 192,
};

const allQueues = (capacity: number) => Object.fromEntries(QUEUE_NAMES.map((name) => [name, capacity]));
const ROOMY = allQueues(2 ** 16);

describe('the size of a queue', () => {
  /** The capacity after each of a row of whole frames. */
  function capacitiesAfter(peaks, firstCapacity) {
    const queues = new Queues(device, { firstCapacities: { tiles: firstCapacity } });
    onTestFinished(() => queues.destroy());
    return peaks.map((tiles) => {
      const peak = (name) => (name === 'tiles' ? tiles : 0);
      queues.learn({ isWhole: true, clustersPerBatch: 1, peak, indivisiblePeak: () => 0 });
      queues.prepare({ objectSlots: 1, clusters: 1, pixels: 64, bins: 4, samplesPerPoint: 0 });
      return queues.all.tiles.capacity;
    });
  }

  it.each([1000, 1500, 1600])('holds while the demand wavers, from a capacity of %i', (first) => {
    const capacities = capacitiesAfter([1000, 1001, 850, 1150, 1000], first);
    expect(capacities).toEqual(Array(5).fill(Math.max(first, 1500)));
  });

  it('stays ahead of a demand that rises by a tenth in each frame', () => {
    const peaks = Array.from({ length: 30 }, (_, frame) => Math.round(1000 * 1.1 ** frame));
    const capacities = capacitiesAfter(peaks, 1000);
    expect(peaks.slice(1).filter((next, frame) => next > capacities[frame])).toEqual([]);
  });
});

describe.each(ATOMICS_PATHS)('on the %s path', (atomics) => {
  // Only a frame after another has late clusters: see occlusion.test.ts. Used bins always have room.
  const usedQueues = QUEUE_NAMES.filter(
    (name) =>
      !['lateClusters', 'usedBins'].includes(name) && (atomics === '32-bit' || !ID_QUEUES.includes(name)),
  );

  /** Draws with the tuning and with room for everything, and returns the counters of the former. */
  async function expectUnchanged(source, style, tuning) {
    const roomy = await draw(source, { style }, { atomics, tuning: { queues: { firstCapacities: ROOMY } } });
    expect(roomy.stats).toMatchObject({ redraws: 0, parts: 1 });
    const tuned = await draw(source, { style }, { atomics, tuning });
    expectSameFrame(tuned, roomy);
    return tuned.stats;
  }

  describe.each(usedQueues)('the queue of %s', (name) => {
    const { source = scene, style = 'shaded' } = SPECIAL_CASES[name] ?? {};

    it('grows from one item, and the picture is unchanged', async () => {
      const queues = { firstCapacities: { ...ROOMY, [name]: 1 } };
      expect((await expectUnchanged(source, style, { queues })).redraws).toBeGreaterThan(0);
    });

    if (name in TIGHT_CAPACITIES) {
      it('splits the frame if it cannot grow, and the picture is unchanged', async () => {
        const queues = { firstCapacities: ROOMY, maxCapacities: { [name]: TIGHT_CAPACITIES[name] } };
        expect((await expectUnchanged(source, style, { queues })).parts).toBeGreaterThan(1);
      });
    }

    it('gives an error, not a picture, if nothing can make it fit', async () => {
      const tuning = { queues: { firstCapacities: ROOMY, maxCapacities: { [name]: 1 } } };
      const renderer = await openRenderer(source, { atomics, tuning, onError: () => {} });
      await expect(drawWith(renderer, source, { style })).rejects.toMatchObject({ kind: 'limit' });
    });
  });

  it('a queue over its budget makes batches smaller, and the picture is unchanged', async () => {
    const queues = { firstCapacities: { ...ROOMY, tiles: 1 }, budgets: { tiles: 20 } };
    expect((await expectUnchanged(scene, 'shaded', { queues })).parts).toBeGreaterThan(1);
  });

  it('batches stay large where smaller ones would not help', async () => {
    const queues = { firstCapacities: { ...ROOMY, linePieces: 1 }, budgets: { linePieces: 2 } };
    expect(await expectUnchanged(scene, 'drawing', { queues })).toMatchObject({ redraws: 1, parts: 1 });
  });

  describe.each(STYLES)('a %s picture is unchanged', (style) => {
    it('when every queue starts with one item', async () => {
      const stats = await expectUnchanged(scene, style, { queues: { firstCapacities: allQueues(1) } });
      expect(stats.redraws).toBeGreaterThan(1);
    });

    it('when every queue is as tight as it can be', async () => {
      const stats = await expectUnchanged(scene, style, { queues: { maxCapacities: TIGHT_CAPACITIES } });
      expect(stats.parts).toBeGreaterThan(1);
    });

    it('in many batches', async () => {
      const clustersPerBatch = style === 'shaded' ? 1 : 7;
      const { parts, clusters } = await expectUnchanged(scene, style, { queues: { clustersPerBatch } });
      expect(parts).toBeGreaterThanOrEqual(clusters.drawn / clustersPerBatch);
      expect(clusters.drawn).toBeGreaterThan(30);
    });

    it('with geometry spread over small heaps', async () => {
      const heapBytes = 4096;
      const [sphere] = (await toScene(scene)).objects;
      expect(sphere.mesh.geometry.exact.table.words.byteLength).toBeGreaterThan(4 * heapBytes);
      await expectUnchanged(scene, style, { heapBytes, queues: { clustersPerBatch: 20 } });
    });
  });

  describe('a frame that overflowed', () => {
    const { camera } = scene;
    const openCramped = () =>
      openRenderer(scene, { atomics, tuning: { queues: { firstCapacities: allQueues(1) } } });

    it('is redrawn to match the reference', async () => {
      expectMatchesReference(scene, await drawWith(await openCramped(), scene));
    });

    it('does not overflow when it is drawn again', async () => {
      const renderer = await openCramped();
      const first = await drawWith(renderer, scene);
      const second = await drawWith(renderer, scene);
      expect([first.stats.redraws > 0, second.stats.redraws]).toEqual([true, 0]);
      expect({ ...first.stats, redraws: 0 }).toEqual(second.stats);
    });

    it.each([
      ['readIds', 'ids'],
      ['readDepth', 'depth'],
      ['readPixels', 'pixels'],
    ])('is not returned by %s, called alone', async (read, plane) => {
      const renderer = await openCramped();
      renderer.render(await toScene(scene), { camera });
      const values = await renderer[read]();
      const expected = await draw(scene);
      expectSameFrame({ ...expected, [plane]: values }, expected);
    });

    it('is not what pick sees', async () => {
      const { ids, depth, width } = await draw(scene);
      const pixel = depth.findLastIndex(Number.isFinite);
      const renderer = await openCramped();
      renderer.render(await toScene(scene), { camera });
      expect(await renderer.pick(pixel % width, Math.floor(pixel / width))).toMatchObject({
        objectId: ids[2 * pixel],
        triangle: ids[2 * pixel + 1],
        depth: depth[pixel],
      });
    });

    it('is redrawn as it was asked for, though scene and camera change right after render', async () => {
      const [renderer, live] = [await openCramped(), await toScene(scene)];
      const options = { camera: structuredClone(camera), background: [0, 0, 1] };
      renderer.render(live, options);
      options.camera.view[12] += 1;
      options.background[0] = 1;
      live.objects[6].transform = translation([0, 0, -2]);
      live.objects[7].color = 'red';
      for (const object of live.objects.slice(8)) live.remove(object);
      live.add(live.objects[0].mesh, { transform: translation([1, 0, -3]) });
      expectSameFrame(await readFrame(renderer), await draw(scene, { background: [0, 0, 1] }));
    });

    const sources = [4, 26, 9, 20].map((count) => ({ ...scene, objects: scene.objects.slice(-count) }));

    it('does not replace a later frame', async () => {
      const renderer = await openCramped();
      for (const live of await Promise.all(sources.map(toScene))) renderer.render(live, { camera });
      await renderer.finished();
      expectSameFrame(await readFrame(renderer), await draw(sources[3]));
    });

    it('is not returned by reads between renders that are all in flight', async () => {
      const renderer = await openCramped();
      const reads = (await Promise.all(sources.map(toScene))).map((live) => {
        renderer.render(live, { camera });
        return readFrame(renderer);
      });
      for (const [i, frame] of (await Promise.all(reads)).entries())
        expectSameFrame(frame, await draw(sources[i]));
    });
  });
});
