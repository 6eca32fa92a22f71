import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createEmbeddedRenderer, loadModel, lookAt, perspective, Scene } from 'zmin';
import { baked, plyOf } from '../bake/support.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { device, reportFault } from '../support/device.ts';
import { draw, openRenderer, toScene } from '../support/draw.ts';
import { busyScene } from '../support/scenes.ts';

async function openEmbedded(options = {}) {
  const embedded = await createEmbeddedRenderer({ device, onError: reportFault, ...options });
  onTestFinished(() => embedded.destroy());
  return embedded;
}

function textureOf({ width, height }, format, sampleCount = 1) {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [width, height], format, sampleCount, usage });
  onTestFinished(() => texture.destroy());
  return texture;
}

function submit(record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}

/** As the caller's own drawing would leave them: blue, at one depth. */
function targetOf(size, depthClearValue, { format = 'rgba8unorm', sampleCount = 1 } = {}) {
  const [color, depth] = [format, 'depth32float'].map((each) => textureOf(size, each, sampleCount));
  submit((encoder) =>
    encoder
      .beginRenderPass({
        colorAttachments: [
          { view: color.createView(), clearValue: [0, 0, 1, 1], loadOp: 'clear', storeOp: 'store' },
        ],
        depthStencilAttachment: {
          view: depth.createView(),
          depthClearValue,
          depthLoadOp: 'clear',
          depthStoreOp: 'store',
        },
      })
      .end(),
  );
  return { color, depth };
}

/** Of a texture with four bytes a texel. */
async function read(texture, Type = Uint8Array) {
  const { width, height } = texture;
  const bytesPerRow = 256 * Math.ceil(width / 64);
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  submit((encoder) => encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]));
  await buffer.mapAsync(GPUMapMode.READ);
  const rows = new Uint8Array(buffer.getMappedRange());
  const bytes = new Uint8Array(4 * width * height).map(
    (_, i) => rows[Math.floor(i / 4 / width) * bytesPerRow + (i % (4 * width))],
  );
  return new Type(bytes.buffer);
}

describe('an embedded renderer', () => {
  const SIZE = { width: 16, height: 16 };
  const [NEAR, FAR] = [1, 9];
  /** In the middle it is 4 from the eye, and each row of pixels has one distance. */
  const SLOPE = {
    positions: [-99, -9, 5, 99, -9, 5, 99, 9, -13, -99, 9, -13],
    indices: [0, 1, 2, 0, 2, 3],
    color: 'red',
  };
  const distanceInRow = (row) => 4 / (1 - 0.5 * (1 - (2 * row + 1) / SIZE.height));
  const depthAt = (distance) => (FAR * (distance - NEAR)) / (distance * (FAR - NEAR));

  it.each([
    ['zero-to-one', depthAt],
    ['negative-one-to-one', depthAt],
    ['reversed', (distance) => 1 - depthAt(distance)],
  ])("tests and writes the caller's depth, for a camera of %s", async (depth, expectedDepth) => {
    const projection = perspective({
      fovYDegrees: (360 / Math.PI) * Math.atan(0.5),
      aspect: 1,
      near: NEAR,
      far: FAR,
      depth,
    });
    const camera = { view: lookAt([0, 0, 0], [0, 0, -1]), projection, depth };
    const target = targetOf(SIZE, expectedDepth(4));
    (await openEmbedded()).render(
      await toScene({ objects: [SLOPE] }),
      { camera, ambient: 1, headlight: 0 },
      target,
    );
    const [colors, depths] = [await read(target.color), await read(target.depth, Float32Array)];
    for (let row = 0; row < SIZE.height; row++) {
      const pixel = SIZE.width * row + 5;
      expect([...colors.subarray(4 * pixel, 4 * pixel + 4)]).toEqual(
        row < 8 ? [0, 0, 255, 255] : [255, 0, 0, 255],
      );
      expect(depths[pixel]).toBeCloseTo(expectedDepth(Math.min(distanceInRow(row), 4)), 4);
    }
  });

  it.each(['rgba8unorm', 'rgba8unorm-srgb'])(
    'gives a target of %s the picture of a renderer',
    async (format) => {
      const scene = await busyScene();
      const { pixels } = await draw(scene, { background: 'blue' });
      const { color } = targetOf(scene, 1, { format });
      (await openEmbedded()).render(
        await toScene(scene),
        { camera: scene.camera, cull: scene.cull },
        { color },
      );
      const given = await read(color);
      expect(new Set(pixels).size).toBeGreaterThan(20);
      expect(given.filter((value, i) => Math.abs(value - pixels[i]) > 1)).toHaveLength(0);
    },
  );

  it('draws into a multisampled target', async () => {
    const scene = flatScene([rectangle(2, 2, 6, 6, 5)]);
    const [target, resolved] = [targetOf(scene, 1, { sampleCount: 4 }), textureOf(scene, 'rgba8unorm')];
    (await openEmbedded()).render(await toScene(scene), { camera: scene.camera }, target);
    const attachment = {
      view: target.color.createView(),
      resolveTarget: resolved.createView(),
      loadOp: 'load',
      storeOp: 'store',
    };
    submit((encoder) => encoder.beginRenderPass({ colorAttachments: [attachment] }).end());
    expect((await read(resolved)).filter((value, i) => i % 4 === 0 && value > 0)).toHaveLength(16);
  });

  it.each([
    ['a queue that grows', false, {}, { tuning: { queues: { candidates: 1 } } }],
    ['pages', true, {}, {}],
    ['the code of lines', false, { style: 'hidden-line' }, {}],
    ['the studio look', false, { look: 'studio', passes: 2 }, {}],
  ])('asks for another frame after %s, until it has the final picture', async (_, isBaked, look, options) => {
    const side = 120;
    const positions = Array.from({ length: side ** 2 }, (_, i) => [
      (i % side) / side,
      Math.floor(i / side) / side,
      0.1 * Math.sin((i % side) / 4),
    ]).flat();
    const indices = Array.from({ length: side * (side - 1) }, (_, i) =>
      (i + 1) % side ? [i, i + 1, i + side, i + 1, i + side + 1, i + side] : [],
    ).flat();
    const file = plyOf({ positions, indices });
    const [scene, size] = [new Scene(), { width: 64, height: 64 }];
    scene.add(await loadModel(isBaked ? await baked(file) : file, { name: 'waves' }));
    const camera = {
      view: lookAt([0.5, 0, 1.5], [0.5, 0.5, 0]),
      projection: perspective({ fovYDegrees: 45, aspect: 1, near: 0.1, far: 9 }),
    };
    const settings = { camera, background: 'blue', lodError: 0, ...look };

    const target = { color: textureOf(size, 'rgba8unorm') };
    const onChange = vi.fn(() => embedded.render(scene, settings, target));
    const embedded = await openEmbedded({ ...options, onChange });
    embedded.render(scene, settings, target);
    const renderer = await openRenderer(size);
    renderer.render(scene, settings);
    const expected = new Uint8Array(await renderer.readPixels());
    await expect.poll(() => read(target.color)).toEqual(expected);
    // Another test may have loaded the code.
    if (Object.keys(look).length === 0) expect(onChange).toHaveBeenCalled();
  });

  it('names what is wrong with a target, an option or a device', async () => {
    const embedded = await openEmbedded();
    const { camera } = flatScene([]);
    const { color, depth } = targetOf(SIZE, 1);
    const render = (target, options) => () => embedded.render(new Scene(), { camera, ...options }, target);
    expect(render({ depth })).toThrow('target.color must be a GPUTexture');
    expect(render({ color: depth })).toThrow('cannot have the format depth32float');
    expect(render({ color, depth: textureOf({ width: 4, height: 4 }, 'depth24plus') })).toThrow('one size');
    expect(render({ color }, { viewport: { x: 0, y: 0, width: 1, height: 1 } })).toThrow('takes no viewport');
    await expect(createEmbeddedRenderer({})).rejects.toThrow('device must be a GPUDevice');
    embedded.destroy();
    expect(render({ color })).toThrow('destroyed');
  });
});
