// What the object is to three.js and to its user, apart from its picture.

import { beforeAll, describe, expect, test } from 'vitest';
import { baked, plyOf } from '../../bake/support.ts';
import { keep, RELEASES, shareThatDiffers, usePage } from './support.ts';

describe.each(RELEASES)('with %s', (release) => {
  const site = usePage(release);
  const inPage = (act, argument) => site.page.evaluate(act, argument);

  beforeAll(async () => {
    const arrays = await inPage(() => {
      const { index, attributes } = new THREE.TorusKnotGeometry(0.8, 0.3, 600, 60);
      return { positions: attributes.position.array, indices: index.array };
    });
    site.files['knot.ply'] = plyOf(arrays);
    site.files['knot.zmin'] = await baked(site.files['knot.ply']);
  });

  test('Box3 and Raycaster find in it what they find in its source', async () => {
    const [ours, theirs] = await inPage(async () => {
      const world = await openWorld();
      const rings = new THREE.InstancedMesh(
        new THREE.TorusGeometry(0.5, 0.2),
        new THREE.MeshStandardMaterial(),
        3,
      );
      for (const i of [0, 1, 2]) rings.setMatrixAt(i, new THREE.Matrix4().makeTranslation(i - 1, 1, -1));
      const source = new THREE.Group().add(
        Object.assign(knot(), { name: 'knot' }),
        Object.assign(rings, { name: 'rings' }),
      );
      const answers = [await world.create(source), source].map((object) => {
        const parent = new THREE.Group().add(object).translateX(0.2);
        parent.scale.set(1.5, 0.8, 1);
        for (const each of [parent, world.camera]) each.updateMatrixWorld();
        const { min, max } = new THREE.Box3().setFromObject(parent);
        const hits = Array.from({ length: 144 }, (_, i) => {
          const raycaster = new THREE.Raycaster();
          raycaster.setFromCamera({ x: (i % 12) / 7 - 0.8, y: Math.floor(i / 12) / 7 - 0.7 }, world.camera);
          const [hit] = raycaster.intersectObject(parent);
          const { faceIndex, instanceId, distance, point, face } = hit ?? {};
          return (
            hit && [hit.partName ?? hit.object.name, faceIndex, instanceId ?? -1, face.a, distance, ...point]
          );
        });
        return { box: [...min, ...max], hits };
      });
      world.close();
      return answers;
    });
    const about = (values) =>
      values?.map((value) => (typeof value === 'number' ? expect.closeTo(value, 4) : value));
    expect(new Set(theirs.hits.map((hit) => hit?.[0]))).toEqual(new Set(['knot', 'rings', undefined]));
    expect(ours).toEqual({ box: about(theirs.box), hits: theirs.hits.map(about) });
  });

  test('many objects share one frame, a clone lives on its own, and dispose frees everything', async () => {
    const result = await inPage(async () => {
      const world = await openWorld();
      const { device } = world.renderer.backend;
      const [live, counts] = [new Set(), { submits: 0 }];
      const { createBuffer } = device;
      device.createBuffer = (descriptor) => {
        const buffer = createBuffer.call(device, descriptor);
        if (descriptor.usage & GPUBufferUsage.STORAGE) live.add(buffer);
        return Object.assign(buffer, {
          destroy: () => live.delete(buffer) && GPUBuffer.prototype.destroy.call(buffer),
        });
      };
      device.queue.submit = (buffers) =>
        ++counts.submits && GPUQueue.prototype.submit.call(device.queue, buffers);
      function submitsOfFrame() {
        world.draw();
        counts.submits = 0;
        world.draw();
        return counts.submits;
      }

      const empty = await world.picture();
      const first = await world.create(knot());
      world.scene.add(first);
      const [withOne, one] = [submitsOfFrame(), await world.picture()];
      const clones = Array.from({ length: 30 }, (_, i) => first.clone().translateZ(-i));
      world.scene.add(...clones);
      const [withMany, many] = [submitsOfFrame(), (await world.pictures()).at(-1)];
      for (const object of [first, ...clones.slice(1)]) object.dispose();
      const [last, liveBefore] = [await world.picture(), live.size];
      clones[0].dispose();
      const pictures = { empty, one, many, last, none: await world.picture() };
      world.scene.add(await world.create(knot()));
      pictures.again = await world.picture();
      world.close();
      delete device.createBuffer;
      delete device.queue.submit;
      return { withOne, withMany, liveBefore, liveAfter: live.size, pictures };
    });
    const { withOne, withMany, liveBefore, liveAfter, pictures } = result;
    expect([withMany, liveAfter]).toEqual([withOne, 0]);
    expect(liveBefore).toBeGreaterThan(5);
    expect(shareThatDiffers(pictures.many, pictures.one)).toBeGreaterThan(0.01);
    expect(shareThatDiffers(pictures.empty, pictures.one)).toBeGreaterThan(0.1);
    for (const [a, b] of [
      ['last', 'one'],
      ['again', 'one'],
      ['none', 'empty'],
    ])
      expect(shareThatDiffers(pictures[a], pictures[b]), a).toBe(0);
  });

  test('what it cannot take over is named, and three.js draws that', async () => {
    const pictures = await inPage(() =>
      picturesOf(async ({ heavy }) => {
        const toon = meshAt(
          new THREE.SphereGeometry(0.6),
          new THREE.MeshToonMaterial({ color: 'teal' }),
          -1.4,
          0,
          0,
        );
        const glass = meshAt(new THREE.BoxGeometry(), { transparent: true, opacity: 0.4 }, 1, 0, 1);
        const line = new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.BoxGeometry(2, 2, 2)));
        await heavy(
          new THREE.Group().add(knot(), Object.assign(toon, { name: 'ball' }), glass, line).rotateZ(0.3),
        );
      }),
    );
    expect(shareThatDiffers(pictures.zmin, pictures.three)).toBeLessThan(0.004);
    expect(site.complaints.splice(0)).toEqual([
      'zmin: three.js draws "ball" itself: it has a MeshToonMaterial',
      'zmin: three.js draws "Mesh" itself: its material has transparent',
      'zmin: three.js draws "LineSegments" itself: it is a LineSegments',
    ]);
  });

  test("a mesh of zmin's that is see-through blends over their objects", async () => {
    const pictures = await inPage(async () => {
      const pictures = [];
      for (const isOurs of [true, false]) {
        const world = await openWorld();
        const geometry = new THREE.SphereGeometry(1.2, 32, 16);
        const [positions, normals] = ['position', 'normal'].map((name) => geometry.attributes[name].array);
        const materials = [{ baseColor: [0, 1, 1, 0.4], alphaMode: 'blend', roughness: 1, metallic: 0 }];
        const ours = async () =>
          world.create(
            await zmin.createMesh({ positions, normals, indices: geometry.index.array, materials }),
          );
        const theirs = meshAt(geometry, { color: 'cyan', transparent: true, opacity: 0.4 }, 0, 0, 0);
        world.scene.add(knot(), isOurs ? await ours() : theirs);
        pictures.push(await world.picture());
        world.close();
      }
      return pictures;
    });
    keep(pictures);
    expect(shareThatDiffers(...pictures)).toBeLessThan(0.004);
  });

  test('a baked model asks for frames until its pages are there, and a ray finds its source triangles', async () => {
    const [streamed, whole] = await inPage(async () => {
      const results = [];
      for (const url of ['knot.zmin', 'knot.ply']) {
        const world = await openWorld();
        const object = await world.create(url, { lodError: 0 });
        world.scene.add(object);
        const pictures = await world.pictures();
        const raycaster = new THREE.Raycaster(new THREE.Vector3(1.1, 0.03, 5), new THREE.Vector3(0, 0, -1));
        const triangle = raycaster.intersectObject(object)[0].faceIndex;
        results.push({ first: pictures[0], last: pictures.at(-1), frames: pictures.length, triangle });
        world.close();
      }
      return results;
    });
    keep({ first: streamed.first, last: streamed.last });
    // The knot has more triangles than the picture has pixels, so a queue may have to grow once.
    expect(whole.frames).toBeLessThanOrEqual(2);
    expect(streamed.frames).toBeGreaterThan(2);
    expect(shareThatDiffers(streamed.first, whole.last)).toBeGreaterThan(0.01);
    expect(shareThatDiffers(streamed.last, whole.last)).toBeLessThan(0.004);
    expect(streamed.triangle).toBe(whole.triangle);
  });

  test("a page that fails is the object's error, and a fault of theirs is still the renderer's", async () => {
    site.files['gone.zmin'] = site.files['knot.zmin'];
    await inPage(async () => {
      globalThis.world = await openWorld();
      world.scene.add(await world.create('gone.zmin', { lodError: 0 }));
    });
    delete site.files['gone.zmin'];
    const [ours, theirs] = await inPage(async () => {
      const object = world.scene.children.at(-1);
      object.addEventListener('change', world.draw);
      const errors = [
        new Promise((resolve) => object.addEventListener('error', ({ error }) => resolve(error.message))),
        new Promise((resolve) =>
          Object.assign(world.renderer, { onError: ({ message }) => resolve(message) }),
        ),
      ];
      world.draw();
      world.renderer.backend.device.createBuffer({ label: 'theirs', size: 4, usage: 0 });
      return Promise.all(errors).finally(world.close);
    });
    expect(ours).toContain('404');
    expect(theirs).toContain('theirs');
    expect(site.complaints.splice(0).join()).toContain(ours);
  });

  test.each([
    ['WebGLRenderer', { isWebGL: true }],
    ['the WebGL fallback', { forceWebGL: true }],
  ])('with %s each kind of source is ordinary meshes, within the budget', async (_, options) => {
    const results = await inPage(async (options) => {
      const results = [];
      const dense = meshAt(new THREE.TorusKnotGeometry(0.8, 0.3, 600, 60), { color: 'white' }, 0, 0, 0);
      for (const source of ['knot.zmin', 'knot.ply', dense]) {
        const world = await openWorld(options);
        world.sun.visible = false;
        const whole = await world.create(source, { maxTriangles: 100_000 });
        const coarse = await world.create(source, { maxTriangles: 9000 });
        const trianglesOf = ({ children }) =>
          children.reduce((sum, { geometry }) => sum + geometry.index.count / 3, 0);
        const pictures = [await world.picture()];
        for (const object of [whole, coarse]) {
          world.scene.add(object);
          pictures.push(await world.picture());
          object.removeFromParent();
        }
        results.push({ pictures, triangles: [whole, coarse].map(trianglesOf) });
        world.close();
      }
      return results;
    }, options);
    for (const { pictures, triangles } of results) {
      const [empty, whole, coarse] = pictures;
      expect(triangles[0]).toBe(72_000);
      expect(triangles[1]).toBeLessThanOrEqual(9000);
      expect(triangles[1]).toBeGreaterThan(3000);
      expect(shareThatDiffers(whole, empty)).toBeGreaterThan(0.2);
      expect(shareThatDiffers(whole, coarse)).toBeLessThan(0.01);
    }
    // Chromium remarks on reading WebGL's pixels.
    site.complaints = site.complaints.filter((text) => !text.includes('GPU stall'));
  });

  test('bad arguments are named', async () => {
    const messages = await inPage(async () => {
      const { renderer, close } = await openWorld();
      const calls = [
        [{}, 'knot.ply'],
        [renderer, 7],
        [renderer, 'none.zmin'],
        [renderer, knot(), { lodError: -1 }],
        [renderer, knot(), { maxTriangle: 1 }],
      ];
      return Promise.all(
        calls.map((args) => createZminObject(...args).catch(({ message }) => message)),
      ).finally(close);
    });
    expect(messages).toEqual(
      [
        /^renderer must be/,
        /not 7|number/,
        /none\.zmin.*404/,
        /^lodError/,
        /maxTriangle\b.*maxTriangles/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(site.complaints.splice(0)).toEqual([expect.stringContaining('404')]);
  });
});
