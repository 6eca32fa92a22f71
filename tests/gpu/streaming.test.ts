import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createRenderer, loadModel, Scene } from 'zmin';
import { allPagesOf, baked, gate, hostOf, plyOf } from '../bake/support.ts';
import { crackedBox } from '../drawing/support.ts';
import { toPng } from '../io/image-files.ts';
import { dataUri, gltfOf } from '../io/write-formats.ts';
import { multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { icosphere, planeGrid } from '../reference/shapes.ts';
import { createDevice, device } from '../support/device.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import {
  coveredPixels,
  expectEveryPixel,
  expectMatchesReference,
  expectSameFrame,
} from '../support/frames.ts';
import { warped } from '../support/mesh-kinds.ts';
import { imageOf } from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';

const SIZE = { width: 128, height: 96 };
const BALL = warped(icosphere({ subdivisions: 6, bumpiness: 0.002 }), ([x, y, z]) => {
  const radius = 0.9 + 0.1 * Math.sin(7 * x) * Math.sin(6 * y + 1) * Math.sin(5 * z + 2);
  return [radius * x, radius * y, radius * z];
});
const shot = (eye, target = [0, 0, 0]) => photograph([BALL], { ...SIZE, eye, target });
const [FRONT, BACK, CLOSE, INSIDE] = [
  shot([0.4, 0.5, 2.2]),
  shot([-0.3, 0.1, -1.5]),
  shot([0.2, 0.1, 1.15]),
  shot([0.1, 0.2, 0.3]),
];

let file: Uint8Array;
beforeAll(async () => {
  file = await baked(plyOf(BALL), { precision: 0, leafPrimitives: 20_000 });
});

async function sceneOf(input, options = {}) {
  const scene = new Scene();
  scene.add(
    await loadModel(input, { name: 'model', levelsOfDetail: false, firstRetryMilliseconds: 2, ...options }),
  );
  return scene;
}

async function frameOf(input, options, rendererOptions = {}) {
  const renderer = await openRenderer(SIZE, rendererOptions);
  renderer.render(await sceneOf(input), options);
  return readFrame(renderer);
}

/** Answers after a wait of its own for each request. */
function shuffling(seed) {
  const random = new Random(seed);
  return () => new Promise((resolve) => setTimeout(resolve, random.between(0, 30)));
}

function differingPixels(a, b, levels = 0) {
  return a.depth.filter((_, pixel) =>
    [0, 1, 2, 3].some((i) => Math.abs(a.pixels[4 * pixel + i] - b.pixels[4 * pixel + i]) > levels),
  ).length;
}

describe('geometry', () => {
  it('at no error is the source: to the reference, and byte for byte', async () => {
    const frame = await frameOf(file, { camera: FRONT.camera });
    expectMatchesReference(FRONT, frame);
    expectSameFrame(frame, await frameOf(plyOf(BALL), { camera: FRONT.camera }));
    expect(frame.stats.streaming).toMatchObject({
      isFinal: true,
      isOverBudget: false,
      missingPages: 0,
      errorPixels: 0,
    });
  });

  it('is fetched as far as the view needs, and its numbers only for ids', async () => {
    const host = await hostOf(file);
    const [renderer, scene] = [await openRenderer(SIZE), await sceneOf(host.url)];
    const numbersStart = file.length - Number(Buffer.from(file).readBigUInt64LE(40));
    const sentAfter = async (options, read = () => renderer.finished()) => {
      renderer.render(scene, options);
      await read();
      return host.sentBytes;
    };
    expect(await sentAfter({ camera: FRONT.camera, lodError: 1 })).toBeLessThan(numbersStart / 4);
    const away = photograph([], { ...SIZE, eye: [0, 0, 3], target: [0, 0, 9] });
    expect(await sentAfter({ camera: away.camera })).toBe(
      await sentAfter({ camera: FRONT.camera, lodError: 1 }),
    );
    const narrow = photograph([], { ...SIZE, eye: [0.8, 0, 3], target: [0.8, 0, 0], fovYDegrees: 1 });
    expect(await sentAfter({ camera: narrow.camera })).toBeLessThan(0.7 * numbersStart);
    expect(Math.max(...host.requests.map(({ end }) => end))).toBeLessThanOrEqual(numbersStart);
    await renderer.pick(64, 48);
    expect(host.requests.filter(({ end }) => end > numbersStart).length).toBe(1);
  });

  it.each([
    ['at one pixel of error', { lodError: 1 }, {}],
    ['over its budget', {}, { memoryBudgetBytes: 9e5 }],
    [
      'in four samples, cut and capped, with feature edges',
      {
        lodError: 0.3,
        lodScope: 'all',
        samples: 4,
        featureEdges: true,
        clipPlanes: [[-0.6, 0, -0.8, 0.5]],
        cap: 'color',
      },
      {},
    ],
  ])('%s is the same whatever came before, and in whatever order', async (_, look, options) => {
    const expected = await frameOf(file, { camera: CLOSE.camera, ...look }, options);
    const renderer = await openRenderer(SIZE, options);
    const scene = await sceneOf((await hostOf(file, shuffling(1))).url);
    renderer.render(scene, { camera: BACK.camera });
    await renderer.finished();
    renderer.render(scene, { camera: INSIDE.camera, lodError: 0.2 });
    await renderer.presented();
    renderer.render(scene, { camera: CLOSE.camera, ...look });
    expectSameFrame(await readFrame(renderer), expected);
    expect(coveredPixels(expected)).toBeGreaterThan(2000);
    expect(expected.stats.streaming.isOverBudget).toBe('memoryBudgetBytes' in options);
  });

  it('shows at once while the network stands still, and has no hole while pages arrive', async () => {
    const host = await hostOf(file);
    const [renderer, scene] = [await openRenderer(SIZE), await sceneOf(host.url)];
    const { passed, open } = gate();
    host.intercept = () => passed;
    const look = { camera: INSIDE.camera, background: 'transparent' };
    renderer.render(scene, look);
    const first = await renderer.presented();
    expect(first.streaming).toMatchObject({ isFinal: false, isOverBudget: false });
    expect(first.streaming.missingPages).toBeGreaterThan(0);
    expect(first.streaming.errorPixels).toBeGreaterThan(0.1);
    expect(first.triangles.rasterized).toBeGreaterThan(0);

    open();
    // A budget stops the arrival at any point that it likes.
    const counts = new Set();
    for (const memoryBudgetBytes of [1, 3e5, 6e5, 9e5]) {
      const frame = await frameOf(file, look, { memoryBudgetBytes });
      expectEveryPixel(
        frame,
        (_x, _y, pixel) => frame.depth[pixel] === Infinity && `is empty within ${memoryBudgetBytes} bytes`,
      );
      counts.add(frame.stats.streaming.residentPages);
    }
    expect(counts.size).toBe(4);
    await renderer.finished();
    expect((await renderer.presented()).streaming.isFinal).toBe(true);
  });

  it('refines by itself, with nobody waiting', async () => {
    const [renderer, host] = [await openRenderer(SIZE), await hostOf(file)];
    renderer.render(await sceneOf(host.url), { camera: FRONT.camera });
    await expect.poll(() => host.sentBytes).toBeGreaterThan(0.6 * file.length);
  });

  it('over its budget gives the largest errors their pages first, keeps within it, and then rests', async () => {
    const memoryBudgetBytes = 1.2e6;
    const host = await hostOf(file);
    const [renderer, scene] = [await openRenderer(SIZE, { memoryBudgetBytes }), await sceneOf(host.url)];
    const created = vi.spyOn(device, 'createBuffer');
    onTestFinished(() => created.mockRestore());
    for (const { camera } of [BACK, INSIDE, CLOSE, FRONT]) {
      renderer.render(scene, { camera });
      await renderer.finished();
    }
    const limited = await readFrame(renderer);
    const { errorPixels, residentBytes, isOverBudget } = limited.stats.streaming;
    expect([isOverBudget, residentBytes > memoryBudgetBytes / 2]).toEqual([true, true]);
    const largest = (label) =>
      Math.max(...created.mock.calls.map(([each]) => (each.label === label ? each.size : 0)));
    expect(
      largest('words of geometry') + largest('clusters') + largest('links of clusters'),
    ).toBeLessThanOrEqual(memoryBudgetBytes);
    // Just what a frame draws that is asked for the error which this one reports.
    expectSameFrame(limited, await frameOf(file, { camera: FRONT.camera, lodError: 1.0005 * errorPixels }));

    const { length } = host.requests;
    for (let again = 0; again < 3; again++) {
      renderer.render(scene, { camera: FRONT.camera });
      expect((await renderer.presented()).streaming.isFinal).toBe(true);
    }
    expect(host.requests.length).toBe(length);
  });

  it('serves instances, views and meshes that are not baked, in small heaps', async () => {
    const scenes = [];
    for (const input of [file, plyOf(BALL)]) {
      const { mesh } = await loadModel(input, { levelsOfDetail: false });
      const scene = new Scene();
      scene.add((await loadModel(plyOf(planeGrid()))).mesh, { color: 'tomato' });
      scene.add(mesh, {
        transform: multiply(translation([1, 0, 0]), rotation([0, 1, 0], 2), scaling([-0.5, 0.4, 0.5])),
      });
      scene.add(mesh, { transform: [0.5, 0, 0, 0.1, 0, 0.5, 0, 0, 0, 0, 0.5, 0, -0.7, 0, 0, 1], layer: 1 });
      const renderer = await openRenderer(SIZE, { tuning: { heapBytes: 1 << 20 } });
      const views = [FRONT, BACK].map(({ camera }, i) => ({
        camera,
        viewport: { x: 64 * i, y: 0, width: 64, height: 96 },
      }));
      renderer.render(scene, { views });
      scenes.push(await readFrame(renderer));
    }
    expectSameFrame(...scenes);
  });

  it('is picked at the source triangle, and within its error at a coarser one', async () => {
    const picks = [];
    for (const [input, lodError] of [
      [plyOf(BALL), 0],
      [file, 0],
      [file, 1],
    ]) {
      const renderer = await openRenderer(SIZE);
      renderer.render(await sceneOf(input), { camera: FRONT.camera, lodError });
      const { object: _, ...picked } = await renderer.pick(70, 40);
      picks.push(picked);
    }
    expect(picks[1]).toEqual(picks[0]);
    // A pixel is 0.017 wide there.
    expect(Math.hypot(...picks[2].point.map((value, axis) => value - picks[0].point[axis]))).toBeLessThan(
      0.025,
    );
    const corner = 3 * BALL.indices[3 * picks[2].triangle];
    expect(
      Math.hypot(...picks[0].point.map((value, axis) => value - BALL.positions[corner + axis])),
    ).toBeLessThan(0.15);
  });

  it('has the caps and the feature edges of the source', async () => {
    const look = {
      camera: FRONT.camera,
      style: 'drawing',
      creaseAngleDegrees: 12,
      clipPlanes: [[-0.6, 0, -0.8, 0.3]],
      cap: 'hatched',
    };
    const [streamed, source] = [await frameOf(file, look), await frameOf(plyOf(BALL), look)];
    expect(streamed.ids).toEqual(source.ids);
    expect(
      streamed.ids.filter((id, i) => i % 2 === 1 && id < 0 && streamed.ids[i - 1] === 0).length,
    ).toBeGreaterThan(1500);
    expect(differingPixels(streamed, source, 24)).toBeLessThan(30);
    expect(
      differingPixels(streamed, await frameOf(plyOf(BALL), { ...look, creaseAngleDegrees: 90 }), 24),
    ).toBeGreaterThan(300);
  });

  it('at a coarse level shows neither the borders of its pages nor its folds as edges', async () => {
    const sphere = plyOf(icosphere({ subdivisions: 6 }));
    const look = {
      camera: FRONT.camera,
      style: 'drawing',
      creaseAngleDegrees: 3,
      background: 'white',
      lodError: 0.1,
      lodScope: 'all',
    };
    const bytes = await baked(sphere, { leafPrimitives: 20_000 });
    const [outlined, bare] = [
      await frameOf(bytes, look),
      await frameOf(bytes, { ...look, lines: { silhouette: false } }),
    ];
    expect(bare.stats.triangles.rasterized).toBeLessThan(81_920 / 4);
    expectEveryPixel(bare, (_x, _y, pixel) => bare.pixels[4 * pixel] < 250 && 'has a line');
    // The outline has a radius of 40.3 pixels.
    const isOnOutline = (x, y) => Math.abs(Math.hypot(x + 0.5 - 64, y + 0.5 - 48) - 40.3) < 0.3;
    expectEveryPixel(
      outlined,
      (x, y, pixel) => isOnOutline(x, y) && outlined.pixels[4 * pixel] >= 250 && 'lacks the outline',
    );
  });

  it('that is closed but for cracks is capped, and its cracks are not drawn', async () => {
    const input = plyOf(crackedBox());
    const look = {
      camera: shot([2, 3, 4]).camera,
      style: 'drawing',
      hidden: 'faint',
      clipPlanes: [[0, 0, -1, 0.1]],
      cap: 'hatched',
    };
    const [streamed, source] = [
      await frameOf(await baked(input, { precision: 0 }), look),
      await frameOf(input, look),
    ];
    expect(streamed.ids).toEqual(source.ids);
    expect(differingPixels(streamed, source, 24)).toBe(0);
  });

  it('of points thins out with the error, and is whole at none', async () => {
    const cloud = plyOf({ positions: BALL.positions });
    const bytes = await baked(cloud, { precision: 0, leafPrimitives: 10_000 });
    const look = { camera: shot([0, 0, 8]).camera, pointSizePixels: 3 };
    const [exact, thinned] = [await frameOf(bytes, look), await frameOf(bytes, { ...look, lodError: 1 })];
    expect(exact.depth).toEqual((await frameOf(cloud, look)).depth);
    expect(thinned.stats.streaming.residentPages).toBeLessThan(exact.stats.streaming.residentPages / 2);
    expect(coveredPixels(thinned)).toBeGreaterThan(0.9 * coveredPixels(exact));
  });
});

describe('a fault', () => {
  it('of the network leaves the coarser surface, fails the wait, and is over with the next frame', async () => {
    const host = await hostOf(file);
    const [renderer, scene] = [await openRenderer(SIZE), await sceneOf(host.url)];
    host.intercept = (response) => response.writeHead(503).end();
    renderer.render(scene, { camera: FRONT.camera });
    expect((await renderer.presented()).triangles.rasterized).toBeGreaterThan(500);
    await expect(renderer.finished()).rejects.toMatchObject({
      kind: 'file',
      message: 'model: the server answered 503 Service Unavailable',
    });
    host.intercept = undefined;
    renderer.render(scene, { camera: FRONT.camera });
    expectMatchesReference(FRONT, await readFrame(renderer));
  });

  it('in one page goes to onError if nobody waits', async () => {
    const onError = vi.fn();
    const renderer = await openRenderer(SIZE, { onError });
    renderer.render(await sceneOf(file.with(200_000, ~file[200_000])), { camera: FRONT.camera });
    await expect
      .poll(() => onError.mock.calls)
      .toEqual([[expect.objectContaining({ message: expect.stringContaining('its checksum is wrong') })]]);
  });

  it('of the device ends the wait, frees the pages, and a new renderer goes on with the same model', async () => {
    const host = await hostOf(file);
    const [scene, doomed] = [await sceneOf(host.url), await createDevice()];
    const { passed, open } = gate();
    const first = await createRenderer({ ...SIZE, device: doomed, onError() {} });
    host.intercept = () => passed;
    first.render(scene, { camera: FRONT.camera });
    await first.presented();
    const waiting = first.finished();
    doomed.destroy();
    await expect(waiting).rejects.toMatchObject({ kind: 'device' });
    open();

    const second = await openRenderer(SIZE);
    second.render(scene, { camera: FRONT.camera });
    expectMatchesReference(FRONT, await readFrame(second));
    const { pages: mesh } = scene.objects[0].mesh.geometry;
    const pages = await allPagesOf(mesh);
    for (const page of pages) page.release();
    second.destroy();
    expect(pages.filter(({ content }) => content).length).toBe(mesh.base.length);
  });
});

describe('images', () => {
  const random = new Random(4);
  const images = [
    [1500, 997],
    [700, 700],
  ].map(([width, height], i) =>
    imageOf(width, height, (x, y) => [
      (x / 5 + 90 * i) % 256,
      ((x >> 5) + (y >> 5)) % 2 ? 220 : 40,
      random.between(0, 256),
      (x >> 6) % 3 ? 255 : 0,
    ]),
  );

  /** A floor from x = -2 to 2 with an image on each half, which meet in a seam. */
  function floorWith(material = {}) {
    const grid = planeGrid({ columns: 24, rows: 24 });
    const points = Array.from({ length: grid.positions.length / 3 }, (_, i) => [
      ...grid.positions.slice(3 * i, 3 * i + 2),
    ]);
    const half = (shift) => ['VEC3', new Float32Array(points.flatMap(([x, y]) => [x + shift, 0, -y]))];
    const uvs = new Float32Array(points.flatMap(([x, y]) => [0.75 * x + 0.5, 0.5 - 0.5 * y]));
    const json = gltfOf([half(-1), half(1), ['VEC2', uvs], ['SCALAR', new Uint32Array(grid.indices)]], {
      extensionsUsed: ['KHR_materials_unlit'],
      images: images.map((image) => ({ uri: dataUri(toPng(image)) })),
      samplers: [{}, { wrapS: 33071, wrapT: 33648 }],
      textures: [0, 1].map((i) => ({ source: i, sampler: i })),
      materials: [0, 1].map((index) => ({
        pbrMetallicRoughness: { baseColorTexture: { index } },
        extensions: { KHR_materials_unlit: {} },
        ...material,
      })),
      meshes: [
        {
          primitives: [0, 1].map((i) => ({
            attributes: { POSITION: i, TEXCOORD_0: 2 },
            indices: 3,
            material: i,
          })),
        },
      ],
    });
    return new TextEncoder().encode(JSON.stringify(json));
  }

  const [FAR, NEAR, GRAZING] = [
    shot([0, 9, 0.1]),
    shot([-0.05, 0.15, 0.01], [-0.05, 0, 0]),
    shot([0.1, 0.1, 1.1]),
  ];
  let source: Uint8Array;
  let floor: Uint8Array;
  beforeAll(async () => {
    source = floorWith();
    floor = await baked(source, { precision: 0 });
  });

  it('look as the source does from near and far, across pages, levels and seams', async () => {
    const [streaming, plain] = [await openRenderer(SIZE), await openRenderer(SIZE)];
    const scenes = [await sceneOf(floor), await sceneOf(source)];
    for (const { camera } of [FAR, NEAR, GRAZING]) {
      for (const lodError of [0, 4]) {
        streaming.render(scenes[0], { camera, lodError });
        plain.render(scenes[1], { camera });
        const [found, expected] = [await readFrame(streaming), await readFrame(plain)];
        expect(coveredPixels(found)).toBeGreaterThan(500);
        // A coarse level may cut the floor's corners, and so lacks a few pixels.
        const inside = {
          ...expected,
          pixels: expected.pixels.map((value, i) =>
            found.depth[i >> 2] < Infinity ? value : found.pixels[i],
          ),
        };
        expect(differingPixels(found, inside, 6), `at an error of ${lodError}`).toBe(0);
      }
    }
  });

  it('are fetched only as finely as the view needs', async () => {
    for (const [{ camera }, share] of [
      [FAR, 0.03],
      [NEAR, 0.3],
    ]) {
      const host = await hostOf(floor);
      await frameOf(host.url, { camera });
      expect(host.sentBytes).toBeLessThan(share * floor.length);
    }
  });

  it.each([[512e6], [1.2e6]])(
    'within %i bytes are the same whatever came before',
    async (memoryBudgetBytes) => {
      const expected = await frameOf(floor, { camera: GRAZING.camera }, { memoryBudgetBytes });
      const renderer = await openRenderer(SIZE, { memoryBudgetBytes });
      const scene = await sceneOf((await hostOf(floor, shuffling(2))).url);
      for (const { camera } of [NEAR, shot([1.5, 0.3, 0], [1.4, 0, -0.1]), GRAZING]) {
        renderer.render(scene, { camera });
        await renderer.finished();
      }
      const frame = await readFrame(renderer);
      expectSameFrame(frame, expected);
      expect(frame.stats.streaming.isOverBudget).toBe(memoryBudgetBytes < 1e8);
      expect(frame.stats.streaming.residentBytes).toBeLessThanOrEqual(memoryBudgetBytes);
    },
  );

  it('that do not fit are stood in for by coarser ones in the right place', async () => {
    const frames = [512e6, 4e5].map((memoryBudgetBytes) =>
      frameOf(floor, { camera: shot([0, 1, 0.1]).camera }, { memoryBudgetBytes }),
    );
    const [sharp, blurred] = await Promise.all(frames);
    expect(differingPixels(sharp, blurred, 10)).toBeGreaterThan(1000);
    const reds = ({ pixels }) => pixels.filter((_, i) => i % 4 === 0);
    const offsets = Array.from(reds(sharp), (red, pixel) => Math.abs(red - reds(blurred)[pixel])).sort(
      (a, b) => a - b,
    );
    expect(offsets[Math.floor(0.85 * offsets.length)]).toBeLessThan(6);
  });

  it.each(['MASK', 'BLEND'])('with the alpha mode %s show what the source does', async (alphaMode) => {
    const input = floorWith({ alphaMode });
    const look = { camera: shot([0, 1.5, 1]).camera };
    const [found, expected] = [
      await frameOf(await baked(input, { precision: 0 }), look),
      await frameOf(input, look),
    ];
    expect(differingPixels(found, expected, 6)).toBeLessThan(8);
    expect(differingPixels(found, await frameOf(source, look), 6)).toBeGreaterThan(1000);
  });

  it('and geometry come and go with their objects', async () => {
    const renderer = await openRenderer(SIZE, { memoryBudgetBytes: 4e6 });
    const [ball, textured] = [await sceneOf(file), await sceneOf(floor)];
    const frames = [];
    for (const scene of [ball, textured, new Scene(), ball, textured]) {
      renderer.render(scene, { camera: FRONT.camera });
      frames.push(await readFrame(renderer));
    }
    expectSameFrame(frames[3], frames[0]);
    expectSameFrame(frames[4], frames[1]);
    expect(frames[2].stats.streaming).toBeUndefined();
  });
});

it('a budget must be a positive number', async () => {
  await expect(openRenderer(SIZE, { memoryBudgetBytes: 0 })).rejects.toThrow(
    'memoryBudgetBytes must be greater than 0',
  );
});
