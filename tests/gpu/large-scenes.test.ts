import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { lookAt, orthographic, translation } from '../reference/matrices.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { createDevice, device } from '../support/device.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel, objectAt } from '../support/frames.ts';

const SIZE = { width: 64, height: 64 };

/** Looks down on a square of the plane z = 0. */
function viewOf(left, bottom, side) {
  return {
    view: lookAt([left, bottom, 5], [left, bottom, 0], [0, 1, 0]),
    projection: orthographic({ left: 0, right: side, bottom: 0, top: side, near: 1, far: 9 }),
  };
}

/** A copy in the middle of each unit cell, row after row. */
function gridOf(mesh, side) {
  const scene = new Scene();
  for (let i = 0; i < side ** 2; i++) {
    scene.add(mesh, { transform: translation([(i % side) + 0.5, Math.floor(i / side) + 0.5, 0]) });
  }
  return scene;
}

async function bytesUploadedBy(renderer, scene, camera) {
  const writes = vi.spyOn(device.queue, 'writeBuffer');
  renderer.render(scene, { camera, cullingTests: { occlusion: true } });
  await renderer.finished();
  const bytes = writes.mock.calls.reduce(
    (sum, [, , data, , size]) =>
      sum + (size === undefined ? data.byteLength : size * (data.BYTES_PER_ELEMENT ?? 1)),
    0,
  );
  writes.mockRestore();
  return bytes;
}

describe('of a million instances', () => {
  it('those in view show, a still frame uploads nothing for them, and moving one uploads little', async () => {
    const [renderer, cube] = [await openRenderer(SIZE), await createMesh(box([1, 1, 1]))];
    const [scene, few, camera] = [gridOf(cube, 1000), gridOf(cube, 2), viewOf(700, 300, 8)];
    await bytesUploadedBy(renderer, few, camera);
    const frameBytes = await bytesUploadedBy(renderer, few, viewOf(0, 0, 8));

    expect(await bytesUploadedBy(renderer, scene, camera)).toBeGreaterThan(48e6);
    const frame = await readFrame(renderer);
    const { objects } = scene;
    expectEveryPixel(SIZE, (x, y) => {
      const { id } = objects[1000 * (307 - (y >> 3)) + 700 + (x >> 3)];
      return objectAt(frame, x, y) !== id && `shows ${objectAt(frame, x, y)}, not ${id}`;
    });
    expect(frame.stats.objects.total).toBe(1e6);
    expect(frame.stats.objects.total - frame.stats.objects.outside).toBeLessThanOrEqual(100);

    expect(await bytesUploadedBy(renderer, scene, viewOf(20, 900, 8))).toBeLessThanOrEqual(frameBytes);

    objects[5].transform = translation([700.5, 307.5, 1]);
    expect(await bytesUploadedBy(renderer, scene, camera)).toBeLessThan(frameBytes + 512);
    expect((await renderer.pick(4, 4)).objectId).toBe(objects[5].id);

    renderer.render(scene, { camera: viewOf(0.2, 1.2, 999), lodError: 0 });
    expect(coveredPixels(await readFrame(renderer))).toBe(SIZE.width * SIZE.height);
  });
});

describe('what cannot fit is refused with its size and the limit, and the renderer goes on', () => {
  async function expectRefusal(renderer, scene, side, pattern) {
    renderer.render(scene, { camera: viewOf(0, 0, side) });
    const error = await renderer.finished().catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: 'ZminError',
      kind: 'limit',
      message: expect.stringMatching(pattern),
    });
    const [needed, limit] = error.message.match(pattern).slice(1).map(Number);
    expect(needed).toBeGreaterThan(limit);

    renderer.render(gridOf(await createMesh(box([1, 1, 1])), 1), { camera: viewOf(0, 0, 1) });
    expect(coveredPixels(await readFrame(renderer))).toBe(SIZE.width * SIZE.height);
  }

  const ballOf = (subdivisions) =>
    createMesh(icosphere({ subdivisions, radius: 0.5 }), { levelsOfDetail: false });

  it('more objects than a buffer holds', async () => {
    const small = await createDevice();
    const limits = new Proxy(small.limits, {
      get: (real, name) => (name === 'maxStorageBufferBindingSize' ? 2 ** 21 : real[name]),
    });
    Object.defineProperty(small, 'limits', { value: limits });
    onTestFinished(() => small.destroy());
    const renderer = await openRenderer(SIZE, { device: small });
    await expectRefusal(
      renderer,
      gridOf(await ballOf(0), 200),
      1,
      /^40,?000 objects .* ([\d.]+) MiB.* (2) MiB/,
    );
  });

  it('more geometry than the heaps hold', async () => {
    const renderer = await openRenderer(SIZE, { tuning: { heapBytes: 4096 } });
    await expectRefusal(renderer, gridOf(await ballOf(6), 1), 1, /meshes need ([\d.]+) MiB.* (0\.5) MiB/);
  });

  it('more clusters in view than ids can number', async () => {
    const scene = gridOf(await ballOf(6), 240);
    await expectRefusal(
      await openRenderer(SIZE),
      scene,
      240,
      /^the ids are used up: (\d+) clusters .* (33546240)/,
    );
  });
});
