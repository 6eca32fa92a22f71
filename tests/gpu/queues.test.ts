import { describe, expect, it } from 'vitest';
import { QUEUE_NAMES } from '../../src/gpu/queues.ts';
import { translation } from '../reference/matrices.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { draw, drawWith, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { expectMatchesReference, expectSameFrame } from '../support/frames.ts';
import { busyScene, STYLES } from '../support/scenes.ts';

const scene = busyScene();
/** Only a picture of more than 2048 pixels is cut into regions. */
const wideScene = busyScene({ width: 2100, height: 24 });
const LINE_QUEUES = ['longEdges', 'linePieces'];

/** Enough for any one cluster of the scene, but not for all. The other queues last for the frame. */
const TIGHT_CAPACITIES = {
  survivors: 128,
  crossingTriangles: 2,
  fragments: 2000,
  largeTriangles: 64,
  regions: 128,
  blocks: 64,
  tiles: 100,
  longEdges: 192,
  linePieces: 192,
};

const allQueues = (capacity: number) => Object.fromEntries(QUEUE_NAMES.map((name) => [name, capacity]));

describe.each(ATOMICS_PATHS)('on the %s path', (atomics) => {
  const usedQueues = QUEUE_NAMES.filter((name) => name !== 'fragments' || atomics === '32-bit');

  /** Draws with the tuning and without it, and returns the counters of the former. */
  async function expectUnchanged(source, style, tuning) {
    const tuned = await draw(source, { style }, { atomics, tuning });
    expectSameFrame(tuned, await draw(source, { style }, { atomics }));
    return tuned.stats;
  }

  describe.each(usedQueues)('the queue of %s', (name) => {
    const source = name === 'regions' ? wideScene : scene;
    const style = LINE_QUEUES.includes(name) ? 'shaded-wire' : 'shaded';

    it('grows from one item, and the picture is unchanged', async () => {
      const stats = await expectUnchanged(source, style, { queues: { firstCapacities: { [name]: 1 } } });
      expect(stats.redraws).toBeGreaterThan(0);
    });

    if (name in TIGHT_CAPACITIES) {
      it('splits the frame if it cannot grow, and the picture is unchanged', async () => {
        const maxCapacities = { [name]: TIGHT_CAPACITIES[name] };
        expect((await expectUnchanged(source, style, { queues: { maxCapacities } })).parts).toBeGreaterThan(
          1,
        );
      });
    }

    it('gives an error, not a picture, if nothing can make it fit', async () => {
      const tuning = { queues: { maxCapacities: { [name]: 1 } } };
      const renderer = await openRenderer(source, { atomics, tuning, onError: () => {} });
      await expect(drawWith(renderer, source, { style })).rejects.toMatchObject({ kind: 'limit' });
    });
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

    it.each([1, 7])('with %i clusters in a part', async (clustersPerPart) => {
      const { parts, clusters } = await expectUnchanged(scene, style, { queues: { clustersPerPart } });
      expect(parts).toBeGreaterThanOrEqual(clusters.drawn / clustersPerPart);
      expect(clusters.drawn).toBeGreaterThan(30);
    });

    it('with geometry spread over small pages', async () => {
      const pageBytes = 4096;
      const [sphere] = (await toScene(scene)).objects;
      expect(sphere.mesh.data.exact.words.byteLength).toBeGreaterThan(4 * pageBytes);
      await expectUnchanged(scene, style, { pageBytes, queues: { clustersPerPart: 20 } });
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
      expect(await renderer.pick(pixel % width, Math.floor(pixel / width))).toEqual({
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
