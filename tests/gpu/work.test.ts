import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createMesh, Scene } from 'zmin';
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

const passOf = (work, name) => ({ passes: work.passes.filter(([pass]) => pass === name) });

describe('counted work', () => {
  it.each([
    ['raster-tiny', 2, 2 * 4],
    ['raster-small', 8, 2 * 64],
    ['raster-tiles', 40, 40 * 40],
  ])('%s takes a square of %i pixels a side in %i sample tests', async (pass, side, samples) => {
    const work = await workOf(flatScene([rectangle(0, 0, side, side, 5)], 'none', 64));
    expect(totalOf(work, 'triangles')).toBe(2);
    expect(totalOf(work, 'samples')).toBe(samples);
    // One for each pixel, and one for each thread that lists its samples.
    const atomics = totalOf(passOf(work, pass), 'atomics');
    expect(atomics).toBeGreaterThan(side * side);
    expect(atomics).toBeLessThanOrEqual(side * side + Math.max(2, 4 * side));
  });

  it('reads a fragment, and the key of its pixel, to write an id', async () => {
    const work = await workOf(flatScene([rectangle(0, 0, 8, 8, 5)], 'none', 64));
    expect(totalOf(passOf(work, 'write-ids'), 'wordsRead')).toBe(64 * (3 + 1));
  });

  it('gives no thread more of a screen-filling triangle than 8 by 8 squares', async () => {
    const work = await workOf(flatScene([rectangle(0, 0, 1024, 1024, 5)], 'none', 1024));
    // It loads its square and its triangle, and takes a slot and a store for each square that it makes.
    expect(busiestThread(work)).toEqual(['split-triangles', 2 + 2 * 64]);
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
