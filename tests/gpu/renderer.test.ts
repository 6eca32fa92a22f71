import { createHash } from 'node:crypto';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createRenderer, Scene } from 'zmin';
import { translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { icosphere } from '../reference/shapes.ts';
import { ATOMICS_PATHS, createDevice, device, takeFaults } from '../support/device.ts';
import { draw, drawWith, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { expectMatchesReference, expectSameFrame } from '../support/frames.ts';
import { busyScene, STYLES } from '../support/scenes.ts';

const squares = flatScene([rectangle(0, 0, 4, 4, 5), rectangle(2, 2, 8, 6, 3)]);
const { camera } = squares;

const zminError = (kind: string, message: RegExp) =>
  expect.objectContaining({ name: 'ZminError', kind, message: expect.stringMatching(message) });

describe('pick', () => {
  it.each([
    [3, 0, { objectId: 0, triangle: 0, depth: 5 }],
    [0.99, 3.99, { objectId: 0, triangle: 1, depth: 5 }],
    [7, 2, { objectId: 1, triangle: 0, depth: 3 }],
    [2, 3, { objectId: 1, triangle: 1, depth: 3 }],
    [7, 7, undefined],
    [-0.5, 3, undefined],
    [8, 2, undefined],
    [0, 8, undefined],
  ])('at (%f, %f) gives %j', async (x, y, expected) => {
    const renderer = await openRenderer(squares);
    renderer.render(await toScene(squares), { camera });
    expect(await renderer.pick(x, y)).toEqual(expected && expect.objectContaining(expected));
  });

  it('names an object that was in the frame, though it has been removed since', async () => {
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    renderer.render(scene, { camera });
    for (const object of scene.objects) scene.remove(object);
    expect(await renderer.pick(7, 2)).toMatchObject({ objectId: 1 });
  });

  it('refuses NaN', async () => {
    await expect((await openRenderer(squares)).pick(Number.NaN, 0)).rejects.toEqual(
      zminError('argument', /^x /),
    );
  });
});

describe('resize', () => {
  it('sets the size of the frames to come, larger or smaller', async () => {
    const renderer = await openRenderer(squares);
    for (const seed of [1, 2, 0, 6]) {
      const scene = sceneFamilies.oddSize(seed);
      renderer.resize(scene.width, scene.height);
      expectSameFrame(
        await drawWith(renderer, scene, { style: 'shaded-wire' }),
        await draw(scene, { style: 'shaded-wire' }),
      );
    }
  });

  it('leaves the last frame readable at its own size', async () => {
    const scene = busyScene();
    const renderer = await openRenderer(scene, { tuning: { queues: { firstCapacities: { tiles: 1 } } } });
    renderer.render(await toScene(scene), { camera: scene.camera });
    renderer.resize(5, 5);
    expectMatchesReference(scene, await readFrame(renderer));
  });

  it('keeps the size if the new one is refused', async () => {
    const renderer = await openRenderer(squares);
    expect(() => renderer.resize(16, 0)).toThrow(zminError('argument', /^height /));
    expectMatchesReference(squares, await drawWith(renderer, squares));
  });
});

describe('a frame', () => {
  it('does not depend on the style of the one before', async () => {
    const scene = busyScene();
    const renderer = await openRenderer(scene);
    for (const style of [...STYLES, 'shaded']) {
      expectSameFrame(await drawWith(renderer, scene, { style }), await draw(scene, { style }));
    }
  });

  it('is the same, and has the time of its passes, if they are timed', async () => {
    const [timed, plain] = [await draw(busyScene(), {}, { timePasses: true }), await draw(busyScene())];
    expectSameFrame(timed, plain);
    expect(plain.stats.passMilliseconds).toBeUndefined();
    const passes = Object.keys(timed.stats.passMilliseconds ?? {});
    expect(passes.includes('resolve')).toBe(device.features.has('timestamp-query'));
  });
});

describe('a canvas', () => {
  /** As much of one as the renderer uses. `shown` lists each picture that was presented. */
  function fakeCanvas({ width, height }) {
    const textures = [];
    const context = {
      configure: vi.fn(),
      unconfigure: vi.fn(),
      getCurrentTexture() {
        const { format, usage } = context.configure.mock.lastCall[0];
        const size = [canvas.width, canvas.height];
        textures.push(device.createTexture({ size, format, usage: usage | GPUTextureUsage.COPY_SRC }));
        return textures.at(-1);
      },
    };
    const canvas = { width, height, getContext: () => context };
    return { canvas, context, shown: () => Promise.all(textures.map(readTexture)) };
  }

  async function readTexture(texture): Promise<string> {
    const { width, height } = texture;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: 4 * width * height, usage });
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 4 * width }, [width, height]);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    return digest(new Uint8Array(buffer.getMappedRange()));
  }

  const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');

  it('shows the last whole frame until one that overflowed has been redrawn, unasked', async () => {
    const busy = busyScene({ width: 128, height: 64 });
    const empty = { ...busy, objects: [] };
    const { canvas, shown } = fakeCanvas(busy);
    const renderer = await openRenderer(busy, {
      canvas,
      tuning: { queues: { firstCapacities: { tiles: 1 } } },
    });
    const before = digest((await drawWith(renderer, empty)).pixels);
    const after = digest((await draw(busy)).pixels);

    renderer.render(await toScene(busy), { camera: busy.camera });
    await expect.poll(shown).toContain(after);
    const pictures = await shown();
    expect(pictures.length).toBeGreaterThan(2);
    expect(pictures).toEqual([...Array(pictures.length - 1).fill(before), after]);
  });

  it('gets a repeated frame at once, even after its ids were read', async () => {
    const busy = busyScene({ width: 128, height: 64 });
    const { canvas, shown } = fakeCanvas(busy);
    const [renderer, scene] = [
      await openRenderer(busy, { canvas, tuning: { drawsRepeats: false } }),
      await toScene(busy),
    ];
    const options = { camera: busy.camera, samples: 4 };
    renderer.render(scene, options);
    const { pixels } = await readFrame(renderer);
    const before = await shown();
    renderer.render(scene, options);
    expect(await shown()).toEqual([...before, digest(pixels)]);
  });

  it('gives each frame its size, and is let go by destroy', async () => {
    const { canvas, context } = fakeCanvas(squares);
    const renderer = await createRenderer({ device, canvas });
    const scene = sceneFamilies.oddSize(1);
    Object.assign(canvas, { width: scene.width, height: scene.height });
    expectMatchesReference(scene, await drawWith(renderer, scene));
    renderer.destroy();
    expect(context.unconfigure).toHaveBeenCalled();
  });
});

describe('destroy', () => {
  const destroyed = zminError('argument', /destroyed/);

  it('frees every buffer and texture that the renderer made', async () => {
    const made = [vi.spyOn(device, 'createBuffer'), vi.spyOn(device, 'createTexture')];
    const freed = [vi.spyOn(GPUBuffer.prototype, 'destroy'), vi.spyOn(GPUTexture.prototype, 'destroy')];
    onTestFinished(() => vi.restoreAllMocks());
    const tuning = { heapBytes: 8192, queues: { firstCapacities: { tiles: 1 } } };
    const renderer = await openRenderer(squares, { timePasses: true, tuning });
    await drawWith(renderer, squares);
    renderer.resize(300, 200);
    await drawWith(renderer, busyScene(), { style: 'shaded-wire' });
    renderer.destroy();

    const resources = made.flatMap((spy) => spy.mock.results.map(({ value }) => value));
    const gone = new Set(freed.flatMap((spy) => spy.mock.contexts));
    expect(resources.length).toBeGreaterThan(10);
    expect(resources.filter((resource) => !gone.has(resource)).map(({ label }) => label)).toEqual([]);
  });

  it('makes later calls fail, but leaves the scene and the device usable', async () => {
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    renderer.render(scene, { camera });
    await renderer.finished();
    renderer.destroy();
    expect(() => renderer.render(scene, { camera })).toThrow(destroyed);
    await expect(renderer.readDepth()).rejects.toEqual(destroyed);

    const next = await openRenderer(squares);
    next.render(scene, { camera });
    expectMatchesReference(squares, await readFrame(next));
  });

  it('rejects the reads in flight, and reports nothing else', async () => {
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    renderer.render(scene, { camera });
    const reading = renderer.readIds();
    renderer.render(scene, { camera });
    renderer.destroy();
    await expect(reading).rejects.toEqual(destroyed);
  });
});

describe('memory', () => {
  /** A device on which a buffer above `maxBytes` is invalid, and is reported as out of memory. */
  async function deviceWithRoomFor(maxBytes: number) {
    const small = await createDevice([]);
    onTestFinished(() => small.destroy());
    const { createBuffer, popErrorScope } = small;
    let hasFailed = false;
    small.createBuffer = (descriptor) => {
      hasFailed ||= descriptor.size > maxBytes;
      return createBuffer.call(small, {
        ...descriptor,
        usage: descriptor.size > maxBytes ? 0 : descriptor.usage,
      });
    };
    // The innermost scope is the one for memory.
    small.popErrorScope = () => {
      const [popped, error] = [popErrorScope.call(small), hasFailed && { message: 'no room' }];
      hasFailed = false;
      return popped.then((found) => error || found);
    };
    return small;
  }
  const outOfMemory = zminError('limit', /out of memory \(no room/);
  const heavy = {
    ...squares,
    objects: [{ ...icosphere({ subdivisions: 7 }), transform: translation([4, -4, -5]) }],
  };

  it('that runs out rejects the frame, and the next smaller scene is drawn', async () => {
    const renderer = await openRenderer(squares, { device: await deviceWithRoomFor(2 ** 21) });
    const scene = await toScene(squares);
    const sphere = scene.add((await toScene(heavy)).objects[0].mesh);
    renderer.render(scene, { camera });
    await expect(renderer.finished()).rejects.toEqual(outOfMemory);
    await expect(renderer.readPixels()).rejects.toEqual(outOfMemory);
    scene.remove(sphere);
    renderer.render(scene, { camera });
    expectMatchesReference(squares, await readFrame(renderer));
  });

  it('that runs out spares a smaller frame that was already on its way', async () => {
    const onError = vi.fn();
    const renderer = await openRenderer(squares, { device: await deviceWithRoomFor(2 ** 21), onError });
    await drawWith(renderer, squares);
    for (const scene of [await toScene(heavy), await toScene(squares)]) renderer.render(scene, { camera });
    expectMatchesReference(squares, await readFrame(renderer));
    await expect.poll(() => onError.mock.calls).toEqual([[outOfMemory]]);
  });

  it('is as it was after a burst of 1,000 frames', async () => {
    const [made, freed] = [vi.spyOn(device, 'createBuffer'), vi.spyOn(GPUBuffer.prototype, 'destroy')];
    onTestFinished(() => vi.restoreAllMocks());
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    const bytesAfter = async (frames: number) => {
      for (let frame = 0; frame < frames; frame++) renderer.render(scene, { camera });
      await renderer.finished();
      const gone = new Set(freed.mock.contexts);
      return made.mock.results.reduce((sum, { value }) => sum + (gone.has(value) ? 0 : value.size), 0);
    };
    const before = await bytesAfter(1);
    expect((await bytesAfter(1000)) - before).toBeLessThan(2 ** 17);
  });
});

describe('pipelines', () => {
  it('compile in the background, and frames that pile up meanwhile lose no change', async () => {
    const fresh = await createDevice([]);
    onTestFinished(() => fresh.destroy());
    const [compute, render, ahead] = ['ComputePipeline', 'RenderPipeline', 'ComputePipelineAsync'].map(
      (name) => vi.spyOn(fresh, `create${name}`),
    );
    const [renderer, scene] = [await openRenderer(squares, { device: fresh }), new Scene()];
    expect(ahead).toHaveBeenCalled();

    const submit = vi.spyOn(fresh.queue, 'submit');
    const meshes = (await toScene(squares)).objects.map(({ mesh }) => mesh);
    for (let frame = 0; frame < 50; frame++) {
      if (frame === 10 || frame === 20) scene.add(meshes.shift());
      renderer.render(scene, { camera });
    }
    await renderer.finished();
    expect(submit.mock.calls.length).toBeLessThan(25);
    expectMatchesReference(squares, await readFrame(renderer));
    expect([compute.mock.calls, render.mock.calls]).toEqual([[], []]);
  });

  it("that a browser refuses are named, with its compiler's reason", async () => {
    const fresh = await createDevice([]);
    onTestFinished(() => fresh.destroy());
    const createShaderModule = fresh.createShaderModule;
    fresh.createShaderModule = ({ label, code }) =>
      createShaderModule({ label, code: label === 'bin-tiles' ? `${code} const broken = missing;` : code });
    const renderer = await createRenderer({ width: 8, height: 8, device: fresh });
    renderer.render(await toScene(squares), { camera });
    await expect(renderer.finished()).rejects.toThrow(/could not compile bin-tiles: .*'missing'/);
    expect((await takeFaults()).join()).toContain('missing');
  });
});

describe('errors', () => {
  it.each([
    [{}, 'argument', /needs \{ canvas \} or \{ width, height \}/],
    [{ width: 8 }, 'argument', /^height .* not undefined/],
    [{ width: 1.5, height: 8 }, 'argument', /^width .* not 1.5/],
    [{ width: 8193, height: 8 }, 'limit', /^width is 8193 .* 8192/],
    [{ width: 8192, height: 8192 }, 'limit', /8192x8192 .* 128 MiB/],
    [{ width: 8, height: 8, atomics: 64 }, 'argument', /^atomics must be one of/],
    [{ canvas: { width: 8, height: 8 } }, 'argument', /^canvas must be/],
  ])('createRenderer refuses %j', async (options, kind, message) => {
    await expect(createRenderer({ device, ...options })).rejects.toEqual(zminError(kind, message));
  });

  it('the best path is taken, and the 64-bit one is refused on a device without it', async () => {
    expect((await openRenderer(squares)).atomics).toBe(ATOMICS_PATHS.at(-1));
    const plain = await createDevice([]);
    onTestFinished(() => plain.destroy());
    expect((await openRenderer(squares, { device: plain })).atomics).toBe('32-bit');
    const refused = openRenderer(squares, { device: plain, atomics: '64-bit' });
    await expect(refused).rejects.toEqual(zminError('device', /atomic-vec2u-min-max/));
  });

  it('there is nothing to read before the first frame', async () => {
    const renderer = await openRenderer(squares);
    await renderer.finished();
    await expect(renderer.readPixels()).rejects.toEqual(zminError('argument', /call render first/));
  });

  it('a refused render loses neither the last frame nor a change of the scene', async () => {
    const [renderer, scene] = [await openRenderer(squares), await toScene(squares)];
    renderer.render(scene, { camera });
    scene.remove(scene.objects[1]);
    expect(() => renderer.render(scene, { camera, style: 'toon' })).toThrow(zminError('argument', /^style /));
    expect(await renderer.pick(3, 3)).toMatchObject({ objectId: 1 });
    renderer.render(scene, { camera });
    expect(await renderer.pick(3, 3)).toMatchObject({ objectId: 0 });
  });

  it.each([
    ['a queue', { queues: { maxCapacities: { candidates: 4 } } }, busyScene().objects],
    ['the heaps', { heapBytes: 4096 }, [icosphere({ subdivisions: 6 })]],
  ])(
    'a scene too large for %s goes to onError, and a smaller one is then drawn',
    async (_, tuning, extra) => {
      const onError = vi.fn();
      const renderer = await openRenderer(squares, { onError, tuning });
      const scene = await toScene({ objects: [squares.objects[0], ...extra] });
      const [square] = (await toScene({ objects: [squares.objects[1]] })).objects;
      const last = scene.add(square.mesh);
      renderer.render(scene, { camera: busyScene().camera });
      await expect.poll(() => onError.mock.calls).toEqual([[zminError('limit', /MiB/)]]);

      for (const object of scene.objects.slice(1, -1)) scene.remove(object);
      renderer.render(scene, { camera });
      expect([await renderer.pick(0, 0), await renderer.pick(3, 3)]).toMatchObject([
        { objectId: 0 },
        { objectId: last.id },
      ]);
    },
  );

  it('a lost device is named as the cause', async () => {
    const doomed = await createDevice([]);
    const renderer = await openRenderer(squares, { device: doomed });
    doomed.destroy();
    await doomed.lost;
    expect(() => renderer.render(new Scene(), { camera })).toThrow(zminError('device', /lost/));
    await expect(renderer.finished()).rejects.toEqual(zminError('device', /lost/));
  });
});
