import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { QUEUE_NAMES } from '../../src/render/queues.ts';
import { lookAt, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { add } from '../reference/vectors.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { openRenderer, readFrame, toScene } from '../support/draw.ts';
import { expectSameFrame, objectAt } from '../support/frames.ts';
import { photograph } from '../support/scenes.ts';

const sphere = icosphere({ subdivisions: 3, radius: 0.6 });
const spheres = [-2, -1, 0, 1, 2].map((x) => ({ ...sphere, transform: translation([x, x / 3, -2]) }));
const source = photograph([planeGrid({ width: 3, height: 3, columns: 2, rows: 2 }), ...spheres], {
  eye: [0, 0, 3],
});

/** A scene, and a function that draws it with the test and without it, and returns the former's counters. */
async function prepare(rendererOptions, makeScene = () => toScene(source)) {
  const scene = await makeScene();
  const [testing, plain] = [await openRenderer(source, rendererOptions), await openRenderer(source)];
  const expectUnchanged = async (options = {}) => {
    testing.render(scene, { camera: source.camera, ...options, cullingTests: { occlusion: true } });
    plain.render(scene, { camera: source.camera, ...options, cullingTests: { occlusion: false } });
    const [on, off] = [await readFrame(testing), await readFrame(plain)];
    expectSameFrame(on, off);
    expect(off.stats.clusters.occluded).toBe(0);
    return on.stats;
  };
  return { scene, expectUnchanged };
}

/** Balls with levels among blocks. Each is there twice, so that every pixel is a tie. */
async function twinsAmongBlocks() {
  const [random, scene] = [new Random(21), new Scene()];
  const meshes = [
    await createMesh(icosphere({ subdivisions: 4, radius: 0.5, bumpiness: 0.02 })),
    await createMesh(box([2.5, 2.5, 0.5])),
  ];
  const places = Array.from({ length: 24 }, () => translation(random.point(2.5)));
  for (const color of ['red', 'blue']) {
    for (const [i, transform] of places.entries())
      scene.add(meshes[Number(i % 4 === 0)], { transform, color });
  }
  return scene;
}

describe('a small object behind a wall', () => {
  /** The second frame, which has the first one's depth to go by. */
  async function drawBehind(wall) {
    const flat = flatScene([wall, rectangle(12, 12, 16, 16, 8)], 'none', 32);
    const [renderer, scene] = [await openRenderer(flat), await toScene(flat)];
    for (let frame = 0; frame < 2; frame++)
      renderer.render(scene, { camera: flat.camera, cullingTests: { occlusion: true } });
    return readFrame(renderer);
  }

  it('is culled', async () => {
    expect((await drawBehind(rectangle(0, 0, 32, 32, 2))).stats.clusters.occluded).toBe(1);
  });

  const pixels = [12, 13, 14, 15].flatMap((y) => [12, 13, 14, 15].map((x) => [x, y]));
  it.each(pixels)('shows through a hole of one pixel at (%i, %i)', async (x, y) => {
    const wall = [
      ...rectangle(0, 0, 32, y, 2),
      ...rectangle(0, y + 1, 32, 32, 2),
      ...rectangle(0, y, x, y + 1, 2),
      ...rectangle(x + 1, y, 32, y + 1, 2),
    ];
    expect(objectAt(await drawBehind(wall), x, y)).toBe(1);
  });
});

describe.each(ATOMICS_PATHS)('occlusion culling on the %s path changes no pixel', (atomics) => {
  it.each(['shaded', 'hidden-line'])('of %s frames from a camera that moves and jumps', async (style) => {
    const { expectUnchanged } = await prepare({ atomics });
    let occluded = 0;
    for (const eye of [
      [0, 0, 3],
      [0, 0, 3],
      [0.3, 0, 3],
      [3, 1, 1],
      [0, 0, -6],
      [0, 0, 3],
      [0, 0.1, -0.5],
    ]) {
      const camera = { ...source.camera, view: lookAt(eye, [0, 0, -2], [0, 1, 0]) };
      occluded += (await expectUnchanged({ camera, style })).clusters.occluded;
    }
    expect(occluded).toBeGreaterThan(20);
  });

  it.each([0, 1])(
    'along a seeded path with jumps, moved objects and ties, at an error of %i',
    async (lodError) => {
      const { scene, expectUnchanged } = await prepare({ atomics }, twinsAmongBlocks);
      const random = new Random(4);
      let [eye, target, occluded] = [[0, 0, 6], [0, 0, 0], 0];
      for (let step = 0; step < 24; step++) {
        if (step % 4 === 3) [eye, target] = [random.point(6), random.point(1)];
        else eye = add(eye, random.point(0.15));
        if (step % 3 === 2) scene.objects[(2 * step) % 48].transform = translation(random.point(2.5));
        const camera = { ...source.camera, view: lookAt(eye, target, [0, 1, 0]) };
        occluded += (await expectUnchanged({ camera, lodError })).clusters.occluded;
      }
      expect(occluded).toBeGreaterThan(100);
    },
  );

  it.each([
    ['in one part', undefined],
    ['in many parts', 4],
  ])('when what hid the rest is taken away, %s', async (_, clustersPerBatch) => {
    const { scene, expectUnchanged } = await prepare({ atomics, tuning: { queues: { clustersPerBatch } } });
    await expectUnchanged();
    const hidden = await expectUnchanged();
    scene.remove(scene.objects[0]);
    expect((await expectUnchanged()).clusters.drawn).toBeGreaterThan(hidden.clusters.drawn + 20);
  });

  it('when the queue of late clusters overflows', async () => {
    const firstCapacities = {
      ...Object.fromEntries(QUEUE_NAMES.map((name) => [name, 2 ** 16])),
      lateClusters: 1,
    };
    const { scene, expectUnchanged } = await prepare({ atomics, tuning: { queues: { firstCapacities } } });
    expect((await expectUnchanged()).redraws).toBe(0);
    scene.remove(scene.objects[0]);
    expect((await expectUnchanged()).redraws).toBeGreaterThan(0);
  });
});
