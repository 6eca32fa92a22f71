import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { buildLevels, createMesh, Scene } from 'zmin';
import { busiestThread, createCountingDevice, totalOf } from '../../tools/bench/work/counting-device.ts';
import { translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { icosphere } from '../reference/shapes.ts';
import { device, gpu, reportFault } from '../support/device.ts';
import { openRenderer, toScene } from '../support/draw.ts';
import { busyScene, photograph } from '../support/scenes.ts';

const counting = await createCountingDevice(await gpu.requestAdapter(), []);
counting.device.addEventListener('uncapturederror', (event) => reportFault(event.error));

/** Of a frame whose queues have their size. */
async function workOf(source) {
  const [renderer, scene] = [await openRenderer(source, { device: counting.device }), await toScene(source)];
  for (let frame = 0; frame < 2; frame++) {
    await counting.takeWork();
    renderer.render(scene, { camera: source.camera });
    await renderer.finished();
  }
  return counting.takeWork();
}

const passOf = (work, name) => ({ passes: work.passes.filter(([pass]) => pass.startsWith(name)) });
const flatWork = (objects, side) => workOf(flatScene(objects, 'none', side));

describe('counted work', () => {
  it('takes far fewer atomics than samples for large triangles, and none to draw them', async () => {
    const work = await flatWork([rectangle(0, 0, 256, 256, 5)], 256);
    expect(totalOf(work, 'samples')).toBeGreaterThanOrEqual(256 ** 2);
    expect(totalOf(work, 'samples')).toBeLessThan(1.1 * 256 ** 2);
    expect(totalOf(work, 'atomics')).toBeLessThan(256 ** 2 / 4);
    expect(totalOf(passOf(work, 'raster'), 'atomics')).toBe(0);
  });

  it('takes one atomic for each sample of tiny triangles that do not overlap, and lists none', async () => {
    const work = await flatWork([rectangle(0, 0, 3, 3, 5)], 64);
    expect(totalOf(passOf(work, 'raster-tiny'), 'atomics')).toBe(3 * 3);
    expect(totalOf(passOf(work, 'write-ids'), 'wordsRead')).toBe(0);
  });

  it('grows with the length of a sliver, and not with its bounding box', async () => {
    // biome-ignore format: a triangle a line
    const sliver = (length) => [[0, 0.2, 5], [length, length + 0.4, 5], [length, length - 0.4, 5]];
    const [short, long] = [await flatWork([sliver(128)], 512), await flatWork([sliver(512)], 512)];
    for (const count of ['samples', 'atomics']) {
      expect(totalOf(long, count) / totalOf(short, count), count).toBeGreaterThan(2);
      expect(totalOf(long, count) / totalOf(short, count), count).toBeLessThan(5);
    }
  });

  it('finds no depths for triangles behind a wall', async () => {
    const wall = rectangle(0, 0, 64, 64, 3);
    const behind = Array.from({ length: 20 }, (_, i) => rectangle(2 * i, 20, 2 * i + 10, 30, 7)).flat();
    const [bare, hiding] = [await flatWork([wall], 64), await flatWork([behind, wall], 64)];
    expect(totalOf(hiding, 'triangles')).toBe(42);
    expect(totalOf(hiding, 'samples')).toBe(totalOf(bare, 'samples'));
  });

  it('spends nothing on empty blocks', async () => {
    const reads = async (side) => {
      const work = await flatWork([rectangle(0, 0, 32, 32, 5)], side);
      return totalOf(passOf(work, 'bin'), 'wordsRead') + totalOf(passOf(work, 'raster'), 'wordsRead');
    };
    const inSmallPicture = await reads(64);
    expect(inSmallPicture).toBeGreaterThan(32 * 32);
    expect(await reads(1024)).toBe(inSmallPicture);
  });

  it.each([
    ['a larger picture', (scale) => flatWork([rectangle(0, 0, 256 * scale, 256 * scale, 5)], 256 * scale)],
    [
      'more triangles in one bin',
      (scale) => {
        const count = 100 * scale ** 2;
        // Each is nearer than the last, so none is skipped.
        const stack = Array.from({ length: count }, (_, i) => rectangle(0, 0, 8, 8, 8 - (6 * i) / count));
        return flatWork([stack.flat()], 64);
      },
    ],
  ])('gives no thread more for %s', async (_, workAt) => {
    const [[, few], [, many]] = [busiestThread(await workAt(1)), busiestThread(await workAt(4))];
    expect(many).toBeLessThan(1.5 * few);
  });
});

describe('a steady frame', () => {
  it.each([
    {},
    { style: 'shaded-wire', samples: 4, cullingTests: { occlusion: true } },
    { style: 'drawing', clipPlanes: [[0, 0, -1, 0]], cap: 'color' },
  ])('creates no GPU object but its commands: %j', async (look) => {
    const source = busyScene();
    const [renderer, scene] = [await openRenderer(source), await toScene(source)];
    const drawFrames = async () => {
      for (let frame = 0; frame < 3; frame++) {
        renderer.render(scene, { camera: source.camera, ...look });
        await renderer.finished();
      }
    };
    await drawFrames();

    onTestFinished(() => vi.restoreAllMocks());
    const spies = Object.getOwnPropertyNames(GPUDevice.prototype)
      .filter((name) => name.startsWith('create'))
      .map((name) => [name, vi.spyOn(device, name)]);
    spies.push(['createView', vi.spyOn(GPUTexture.prototype, 'createView')]);
    await drawFrames();
    const used = spies.filter(([, spy]) => spy.mock.calls.length > 0).map(([name]) => name);
    expect(used).toEqual(['createCommandEncoder']);
  });

  it('takes the same commands and uploads for 100 objects and for 100,000', async () => {
    const mesh = await createMesh(icosphere({ subdivisions: 1 }), { levelsOfDetail: false });
    const source = photograph([]);
    onTestFinished(() => vi.restoreAllMocks());
    const commandsFor = async (count) => {
      const [renderer, scene] = [await openRenderer(source), new Scene()];
      for (let i = 0; i < count; i++) scene.add(mesh, { transform: translation([3 * i, 0, 0]) });
      const spies = [
        vi.spyOn(GPUComputePassEncoder.prototype, 'setPipeline'),
        vi.spyOn(device.queue, 'writeBuffer'),
        vi.spyOn(device.queue, 'submit'),
      ];
      for (let frame = 0; frame < 3; frame++) {
        vi.clearAllMocks();
        renderer.render(scene, { camera: source.camera, cullingTests: { occlusion: true } });
        await renderer.finished();
      }
      return spies.map((spy) => spy.mock.calls.length);
    };
    const few = await commandsFor(100);
    expect(Math.min(...few)).toBeGreaterThan(0);
    expect(await commandsFor(100_000)).toEqual(few);
  });
});

describe('a frame that repeats the last one', () => {
  async function drawnOnce(look = {}) {
    const source = busyScene();
    const [renderer, scene] = [
      await openRenderer(source, { tuning: { drawsRepeats: false } }),
      await toScene(source),
    ];
    const passes = vi.spyOn(GPUCommandEncoder.prototype, 'beginComputePass');
    onTestFinished(() => vi.restoreAllMocks());
    const draws = async (changed = {}) => {
      passes.mockClear();
      renderer.render(scene, { ...structuredClone({ camera: source.camera, ...look }), ...changed });
      await renderer.finished();
      return passes.mock.calls.length > 0;
    };
    expect(await draws()).toBe(true);
    return { renderer, scene, draws, source };
  }

  it.each([{}, { style: 'drawing', samples: 4 }, { passes: 2 }])(
    'takes no pass, and can be read: %j',
    async (look) => {
      const { renderer, draws } = await drawnOnce(look);
      const read = () => Promise.all([renderer.readIds(), renderer.readPixels()]);
      const before = await read();
      expect([await draws(), await draws()]).toEqual([false, false]);
      expect(await read()).toEqual(before);
    },
  );

  it('is drawn after any change', async () => {
    const { renderer, scene, draws, source } = await drawnOnce();
    const view = Array.from(source.camera.view, (value, i) => (i === 12 ? value + 1e-9 : value));
    for (const changed of [
      { camera: { ...source.camera, view } },
      { background: 'red' },
      { clipPlanes: [[1, 0, 0, 0]] },
    ])
      expect([await draws(changed), await draws(changed), await draws()]).toEqual([true, false, true]);
    const [first] = scene.objects;
    const changes = [
      () => Object.assign(first, { color: 'blue' }),
      () => scene.remove(scene.objects.at(-1)),
      () => renderer.resize(31, 17),
    ];
    for (const change of changes) {
      change();
      expect([await draws(), await draws()]).toEqual([true, false]);
    }
  });

  it('is drawn once a mesh has gained its levels', async () => {
    const { scene, draws } = await drawnOnce({ lodError: 1 });
    const mesh = await createMesh(icosphere({ subdivisions: 3 }), { levelsOfDetail: false });
    scene.add(mesh);
    await draws();
    await buildLevels(mesh);
    expect([await draws(), await draws()]).toEqual([true, false]);
  });

  it('still has the counts of a second frame, which culls by the depth of the first', async () => {
    const wall = rectangle(0, 0, 64, 64, 3);
    const source = flatScene([wall, rectangle(30, 30, 34, 34, 7)], 'none', 64);
    const [renderer, scene] = [
      await openRenderer(source, { tuning: { drawsRepeats: false } }),
      await toScene(source),
    ];
    const occluded = async () => {
      renderer.render(scene, { camera: source.camera, cullingTests: { occlusion: true } });
      return (await renderer.stats()).clusters.occluded;
    };
    expect([await occluded(), await occluded()]).toEqual([0, 1]);
  });
});
