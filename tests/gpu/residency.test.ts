import { describe, expect, it, onTestFinished } from 'vitest';
import { createMesh, lookAt, orthographic, Scene } from 'zmin';
import type { Clusters } from '../../src/mesh/geometry.ts';
import { Mesh } from '../../src/mesh/mesh.ts';
import { edgeFinder } from '../../src/render/overlay/drafting.ts';
import { Residency } from '../../src/render/residency/residency.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { device } from '../support/device.ts';
import { openRenderer } from '../support/draw.ts';

async function wordsIn(buffer: GPUBuffer): Promise<number[]> {
  const { size } = buffer;
  const copy = device.createBuffer({ size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(buffer, 0, copy, 0, size);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(GPUMapMode.READ);
  const words = [...new Uint32Array(copy.getMappedRange())];
  copy.destroy();
  return words;
}

function openResidency(): Residency {
  const residency = new Residency(device);
  onTestFinished(() => residency.destroy());
  return residency;
}

async function contentsOf(residency: Residency) {
  residency.require({ levels: 'all', edgeFinder });
  const buffers = [...Object.values(residency.bindings), ...residency.heaps].filter((each) => 'size' in each);
  return { words: await Promise.all(buffers.map(wordsIn)), totals: residency.layers[0].totals };
}

describe('after a reset', () => {
  it.each(['a whole scene', 'only what changed'])('%s gives what a first upload gives', async (given) => {
    const scene = new Scene();
    const ball = await createMesh({ ...icosphere({ subdivisions: 2 }), materials: [{ metallic: 1 }] });
    const [first] = [ball, await createMesh(box()), ball].map((mesh) => scene.add(mesh));
    const residency = openResidency();
    const changes = scene.changesSince(undefined);
    residency.update(changes);
    const [{ revision }] = residency.layers;

    residency.reset();
    residency.reset();
    expect(residency.heaps.map(({ size }) => size)).toEqual([4]);
    first.color = 'red';
    residency.update(scene.changesSince(given === 'a whole scene' ? undefined : changes.revision));

    const fresh = openResidency();
    fresh.update(scene.changesSince(undefined));
    expect(await contentsOf(residency)).toEqual(await contentsOf(fresh));
    expect(residency.layers[0].totals.triangles).toBe(320 + 12 + 320);
    expect(residency.layers[0].revision).toBeGreaterThan(revision);
  });
});

it('pictures, picks and rays have just the clusters that are resident', async () => {
  const { geometry } = await createMesh(icosphere({ subdivisions: 3 }), { levelsOfDetail: false });
  const whole = geometry.exact;
  const isResident = (c: number) => c % 2 === 0;
  const exact: Clusters = {
    count: whole.count,
    isResident,
    sphereOf: (c) => whole.sphereOf(c),
    coneOf: (c) => whole.coneOf(c),
    descriptorOf: (c) => (isResident(c) ? whole.descriptorOf(c) : 0),
    wordsOf: (c) => (isResident(c) ? whole.wordsOf(c) : new Uint32Array()),
    sourceTrianglesOf: (c) => (isResident(c) ? whole.sourceTrianglesOf(c) : new Uint32Array()),
  };
  const resident = new Set(
    Array.from({ length: exact.count }, (_, c) => [...exact.sourceTrianglesOf(c)]).flat(),
  );
  const [wholeScene, scene] = [geometry, { ...geometry, exact }].map((each) => {
    const made = new Scene();
    made.add(new Mesh(each));
    return made;
  });
  const side = 24;
  const renderer = await openRenderer({ width: side, height: side });
  const camera = {
    view: lookAt([0, 0, 3], [0, 0, 0]),
    projection: orthographic({ height: 1.2, aspect: 1, near: 1, far: 5 }),
  };
  const trianglesIn = async (drawn: Scene) => {
    renderer.render(drawn, { camera, cull: 'back' });
    return [...(await renderer.readIds())].filter((_, i) => i % 2 === 1);
  };
  const expected = (await trianglesIn(wholeScene)).map((triangle) =>
    resident.has(triangle) ? triangle : -1,
  );
  expect(await trianglesIn(scene)).toEqual(expected);

  for (const pixel of [expected.indexOf(-1), expected.findIndex((triangle) => triangle >= 0)]) {
    const [x, y] = [pixel % side, Math.floor(pixel / side)];
    const origin = [1.2 * ((x + 0.5) / side - 0.5), 1.2 * (0.5 - (y + 0.5) / side), 3];
    expect(scene.raycast({ origin, direction: [0, 0, -1] }, { cull: 'back' })?.triangle ?? -1).toBe(
      expected[pixel],
    );
    expect((await renderer.pick(x, y))?.triangle ?? -1).toBe(expected[pixel]);
  }
});
