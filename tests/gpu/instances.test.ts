import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { box, icosphere, planeGrid, torus } from '../reference/shapes.ts';
import { draw, drawWith, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { coveredPixels, expectMatchesReference, expectSameFrame, objectsSeen } from '../support/frames.ts';
import { busyScene, CULL_MODES, photograph } from '../support/scenes.ts';

const ring = torus({ segments: 64, tubeSegments: 24 });

describe.each(CULL_MODES)('with cull %s, an instance matches the reference when it is', (cull) => {
  it.each([
    ['mirrored in x', scaling([-1, 1, 1])],
    ['mirrored in two axes, and so not at all', scaling([-1, -1, 1])],
    ['mirrored in all axes', scaling([-1, -1, -1])],
    ['stretched and squashed', scaling([3, 0.4, 0.05])],
    ['mirrored and sheared', [1, 0, 0, 0, 2, -1, 0, 0, 1, 3, 1, 0, 0, 0, 0, 1]],
    ['stretched far beyond the view', scaling([1, 1, 100])],
  ])('%s', async (_, change) => {
    const transform = multiply(rotation([1, 1, 0], 0.6), change, rotation([1, 0, 2], change[10] > 1 ? 0 : 1));
    const scene = { ...photograph([{ ...ring, transform }], { eye: [0, 0, 4] }), cull };
    expectMatchesReference(scene, await draw(scene));
  });
});

describe('an instance', () => {
  it('may be flattened to a plane', async () => {
    const scene = photograph([{ ...ring, transform: scaling([1, 1, 0]) }], { eye: [1, 1, 4] });
    expectMatchesReference(scene, await draw(scene));
  });

  it('is not seen when it is scaled to a point', async () => {
    const scene = photograph([{ ...ring, transform: scaling([0, 0, 0]) }], { eye: [1, 1, 4] });
    expect(coveredPixels(await draw(scene, { cull: 'back' }))).toBe(0);
  });

  it.each([1e-12, 1e12])('may bring a mesh of size %f to unit size', async (size) => {
    const sphere = icosphere({ subdivisions: 3, radius: size });
    const transform = scaling([1 / size, 1 / size, 1 / size]);
    const scene = { ...photograph([{ ...sphere, transform }], { eye: [1, 1, 3] }), cull: 'back' };
    expectMatchesReference(scene, await draw(scene));
  });

  it('keeps its id among thousands', async () => {
    const tile = planeGrid({ width: 0.07, height: 0.07, columns: 1, rows: 1 });
    const objects = Array.from({ length: 3000 }, (_, i) => ({
      ...tile,
      transform: translation([((i % 60) - 29.5) / 10, (Math.floor(i / 60) - 24.5) / 10, -4]),
    }));
    const scene = photograph(objects, { width: 160, height: 120 });
    const frame = await draw(scene);
    expectMatchesReference(scene, frame);
    expect(objectsSeen(frame).length).toBeGreaterThan(2500);
  });
});

describe('between frames', () => {
  it.each([undefined, 8192])(
    'objects may be added, moved and removed, with heaps of %s bytes',
    async (heapBytes) => {
      const random = new Random(3);
      const view = photograph([], { width: 64, height: 48 });
      const renderer = await openRenderer(view, { tuning: { heapBytes } });
      const scene = new Scene();
      // By id. A removed object stays as one without triangles, so that the reference counts alike.
      const objects = [];
      const pose = () =>
        multiply(translation([0, 0, -6]), translation(random.point(2)), scaling([random.sign(), 1, 0.7]));
      const anyObject = () => scene.objects[Math.floor(random.between(0, scene.objects.length))];

      const add = async () => {
        const twin = random.sign() > 0 ? anyObject() : undefined;
        const subdivisions = Math.floor(random.between(0, 4));
        const shape = twin
          ? objects[twin.id]
          : icosphere({ subdivisions, bumpiness: 0.1, seed: objects.length });
        const transform = pose();
        scene.add(twin?.mesh ?? (await createMesh(shape)), { transform });
        objects.push({ ...shape, transform });
      };
      const move = (object) => {
        objects[object.id].transform = pose();
        object.transform = objects[object.id].transform;
      };
      const remove = (object) => {
        scene.remove(object);
        objects[object.id] = { positions: [], indices: [] };
      };

      for (let round = 0; round < 30; round++) {
        const isGrowing = round % 10 < 6;
        for (let i = 0; i < (isGrowing ? 3 : 1); i++) await add();
        for (let i = 0; i < (isGrowing ? 1 : 4) && scene.objects.length > 1; i++) remove(anyObject());
        move(anyObject());
        renderer.render(scene, { camera: view.camera, cull: 'back' });
        expectMatchesReference({ ...view, objects, cull: 'back' }, await readFrame(renderer));
      }
    },
  );

  it('removing every object leaves an empty picture', async () => {
    const source = busyScene();
    const [renderer, scene] = [await openRenderer(source), await toScene(source)];
    const options = { camera: source.camera, style: 'shaded-wire' };
    renderer.render(scene, options);
    expect(coveredPixels(await readFrame(renderer))).toBeGreaterThan(0);
    for (const object of scene.objects) scene.remove(object);
    renderer.render(scene, options);
    expectSameFrame(await readFrame(renderer), await draw({ ...source, objects: [] }));
  });

  it('a renderer may switch scenes, and see what changed in one meanwhile', async () => {
    const [first, second] = [sceneFamilies.instances(0), sceneFamilies.medium(0)];
    const [renderer, scene] = [await openRenderer(first), await toScene(first)];
    renderer.render(scene, { camera: first.camera });
    expectMatchesReference(second, await drawWith(renderer, second));

    first.objects[1].transform = multiply(first.objects[1].transform, scaling([2, 2, 2]));
    scene.objects[1].transform = first.objects[1].transform;
    renderer.render(scene, { camera: first.camera });
    expectSameFrame(await readFrame(renderer), await draw(first));
  });

  it('two renderers follow one scene at their own pace', async () => {
    const source = photograph([{ ...box() }], { eye: [3, 4, 5] });
    const [eager, lazy, scene] = [
      await openRenderer(source),
      await openRenderer(source),
      await toScene(source),
    ];
    for (let step = 0; step <= 10; step++) {
      source.objects[0].transform = rotation([0, 1, 0], step);
      scene.objects[0].transform = source.objects[0].transform;
      for (const renderer of step % 5 === 0 ? [eager, lazy] : [eager]) {
        renderer.render(scene, { camera: source.camera });
        expectMatchesReference(source, await readFrame(renderer));
      }
    }
  });

  it('the room of meshes that are no longer drawn is used again', async () => {
    // Together these meshes need several times the 128 heaps that a renderer can address.
    const renderer = await openRenderer({ width: 32, height: 32 }, { tuning: { heapBytes: 4096 } });
    for (let seed = 0; seed < 80; seed++) {
      const sphere = icosphere({ subdivisions: 3, bumpiness: 0.1, seed });
      const source = photograph([sphere], { width: 32, height: 32, eye: [0, 0, 3] });
      const frame = await drawWith(renderer, source);
      if (seed % 20 === 19) expectMatchesReference(source, frame);
    }
  });
});

describe.each([1e4, 1e7])('%f units from the origin', (distance) => {
  const away = [distance + 0.123, -0.7 * distance, 0.3 * distance];
  const back = translation(away.map((value) => -value));
  const movedCamera = ({ camera }) => ({ ...camera, view: multiply(camera.view, back) });

  it.each(['instances', 'throughEyePlane', 'parallel'])(
    'a %s scene is as exact as at the origin',
    async (family) => {
      const near = sceneFamilies[family](1);
      const objects = near.objects.map((object) => ({
        ...object,
        transform: multiply(translation(away), object.transform ?? scaling([1, 1, 1])),
      }));
      expectMatchesReference(near, await draw({ ...near, objects, camera: movedCamera(near) }));
    },
  );

  it('so is a mesh whose own coordinates lie there, given as doubles', async () => {
    const near = photograph([ring], { eye: [1, 2, 3] });
    const positions = Float64Array.from(ring.positions, (value, i) => value + away[i % 3]);
    const far = { ...near, objects: [{ ...ring, positions }], camera: movedCamera(near) };
    expectMatchesReference(near, await draw(far));
  });
});

it('far instances cost by the samples that they may cover, and the picture is the same', async () => {
  const source = photograph([], { eye: [0, 0, 40] });
  const [mesh, scene, renderer] = [await createMesh(box()), new Scene(), await openRenderer(source)];
  const random = new Random(7);
  // Heaps of 64 boxes, each about half a pixel wide.
  const pixel = 80 / (source.camera.projection[5] * source.height);
  for (let heap = 0; heap < 256; heap++) {
    const centre = [heap % 16, heap >> 4].map((step) => (step - 8) * 3.37 * pixel);
    for (let i = 0; i < 64; i++) {
      const place = [...centre.map((value) => value + random.between(-0.1, 0.1) * pixel), 0];
      scene.add(mesh, {
        transform: multiply(translation(place), scaling([0.1 * pixel, 0.1 * pixel, 0.1 * pixel])),
      });
    }
  }
  const frames = [];
  for (const samples of [true, false]) {
    renderer.render(scene, { camera: source.camera, cullingTests: { samples } });
    frames.push(await readFrame(renderer));
  }
  expectSameFrame(frames[0], frames[1]);
  expect(coveredPixels(frames[0])).toBeGreaterThan(5);
  expect(frames[0].stats.clusters.candidates).toBeLessThan(frames[1].stats.clusters.candidates / 1.5);
});
