import { expect, it, onTestFinished, vi } from 'vitest';
import { createMesh, loadModel, lookAt, orthographic, Scene } from 'zmin';
import { edgeFinder } from '../../src/render/overlay/drafting.ts';
import { Residency } from '../../src/render/residency/residency.ts';
import { device } from '../support/device.ts';
import { openRenderer } from '../support/draw.ts';
import { gltfOfTriangles } from '../support/many-meshes.ts';

const COUNT = 4000;

async function paintedTriangles(count: number): Promise<Scene> {
  const scene = new Scene();
  for (let i = 0; i < count; i++) {
    const materials = [{ baseColor: [i % 2, (i >> 1) % 2, 1], unlit: true }];
    scene.add(await createMesh({ positions: [i, 0, 0, i + 2, 0, 0, i, 2, 0], materials }));
  }
  return scene;
}

async function loadedTriangles(count: number): Promise<Scene> {
  const scene = new Scene();
  scene.add(await loadModel(gltfOfTriangles(count)));
  return scene;
}

it.each([
  ['of a file', loadedTriangles],
  ['with a material each', paintedTriangles],
])('thousands of meshes %s take a few uploads and buffers', async (_, sceneOf) => {
  const changes = (await sceneOf(COUNT)).changesSince(undefined);
  const residency = new Residency(device);
  const spies = [vi.spyOn(device.queue, 'writeBuffer'), vi.spyOn(device, 'createBuffer')];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    residency.destroy();
  });
  residency.update(changes);
  residency.require({ levels: 'all', edgeFinder });
  expect(residency.layers[0].totals.triangles).toBe(COUNT);
  for (const { mock } of spies) expect(mock.calls.length).toBeLessThan(COUNT / 25);
});

it('each of thousands of meshes shows its own material', async () => {
  const renderer = await openRenderer({ width: COUNT, height: 1 });
  // A sample at x = i + 0.5 and y = 1 lies in triangle i alone.
  const camera = {
    view: lookAt([COUNT / 2, 1, 1], [COUNT / 2, 1, 0]),
    projection: orthographic({ height: 1, aspect: COUNT, near: 0.5, far: 2 }),
  };
  renderer.render(await paintedTriangles(COUNT), { camera });
  const expected = Array.from({ length: COUNT }, (_, i) => [255 * (i % 2), 255 * ((i >> 1) % 2), 255, 255]);
  expect([...(await renderer.readPixels())]).toEqual(expected.flat());
});
