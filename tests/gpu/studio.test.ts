import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadModel, Scene } from 'zmin';
import { baked, plyOf } from '../bake/support.ts';
import { translation } from '../reference/matrices.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { device } from '../support/device.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { colorAt, cropOf, expectEveryPixel, expectSameFrame, objectAt } from '../support/frames.ts';
import { imageOf } from '../support/paint.ts';
import { asFloor, photograph } from '../support/scenes.ts';
import {
  BALL,
  BLACK,
  floorOf,
  frameOf,
  greenAt,
  linearOf,
  MATT,
  planOf,
  SIZE,
  SLANTED,
  SPHERE,
  sceneOf,
  shifted,
  skyOf,
} from '../support/studio.ts';

describe('light from an environment', () => {
  it.each([0, 1])(
    'makes a white surface that is %s metal vanish at every roughness, if it is even',
    async (metallic) => {
      const roughnesses = [0, 0.15, 0.4, 0.7, 1];
      const renderer = await openRenderer(SIZE);
      for (const roughness of roughnesses) {
        const look = {
          camera: SLANTED,
          environment: skyOf(0.5),
          showEnvironment: true,
          toneMapping: 'none',
          passes: 2,
        };
        renderer.render(await sceneOf([BALL, { metallic, roughness }]), look);
        const frame = await readFrame(renderer);
        expect(objectAt(frame, 48, 52)).toBe(0);
        expectEveryPixel(
          frame,
          (x, y) =>
            Math.abs(greenAt(frame, x, y) - 0.5) > 0.01 && `is ${greenAt(frame, x, y)} at ${roughness}`,
        );
      }
    },
  );

  /** Of a sky of 1, a ball of radius 1 at this height hides so much from a point of the floor. */
  const hiddenShare = (height, place) => height / Math.hypot(height, ...place) ** 3;

  it("darkens the floor under a black sphere as the sphere's solid angle says", async () => {
    const scene = await sceneOf(floorOf(8), [SPHERE, BLACK, { transform: translation([0, 1.3, 0]) }]);
    const { camera, placeOf } = planOf(3, { below: 0.2 });
    const frame = await frameOf(scene, { camera, environment: skyOf(1), passes: 192 });
    expectEveryPixel(frame, (x, y) => {
      const [found, expected] = [greenAt(frame, x, y), 1 - hiddenShare(1.3, placeOf(x, y))];
      return Math.abs(found - expected) > 0.03 && `is ${found}, not ${expected}`;
    });
  });

  it('leaves that shadow on an invisible ground, as alpha', async () => {
    const { camera, placeOf } = planOf(1.8);
    const scene = await sceneOf([SPHERE, BLACK, { transform: translation([0, 1, 0]) }]);
    const frame = await frameOf(scene, {
      camera,
      environment: skyOf(1),
      ground: 'shadow',
      background: 'transparent',
      passes: 48,
    });
    expectEveryPixel(frame, (x, y) => {
      const [alpha, radius] = [colorAt(frame, x, y)[3] / 255, Math.hypot(...placeOf(x, y))];
      const expected = radius < 1 ? 1 : hiddenShare(1, placeOf(x, y));
      return (
        Math.abs(radius - 1) > 0.04 &&
        Math.abs(alpha - expected) > 0.06 &&
        `has alpha ${alpha}, not ${expected}`
      );
    });
  });

  it('is mirrored from where it is, turns, and stands along the up axis', async () => {
    // Red from +x, green from +z, blue from -x and nothing from -z. The lower half is grey.
    const quarters = [
      [0, 0, 1],
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ];
    const data = new Float32Array([
      ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((x) => quarters[((x + 1) >> 1) % 4]),
      ...Array(24).fill(0.2),
    ]);
    const scene = await sceneOf([BALL, { metallic: 1, roughness: 0 }]);
    const renderer = await openRenderer(SIZE);
    const seenFrom = async (eye, options = {}) => {
      const { camera } = photograph([], { ...SIZE, eye });
      renderer.render(scene, {
        camera,
        environment: { width: 8, height: 2, data },
        showEnvironment: true,
        toneMapping: 'none',
        passes: 1,
        ...options,
      });
      const frame = await readFrame(renderer);
      return [
        [48, 48],
        [48, 2],
      ].map(([x, y]) =>
        colorAt(frame, x, y)
          .slice(0, 3)
          .map((byte) => Number(linearOf(byte).toFixed(1))),
      );
    };
    const [RED, GREEN, BLUE, GREY] = [quarters[2], quarters[3], quarters[0], [0.2, 0.2, 0.2]];
    expect(await seenFrom([4, 1, 0])).toEqual([RED, BLUE]);
    expect(await seenFrom([0, -1, -4])).toEqual([GREY, GREEN]);
    expect((await seenFrom([4, 1, 0], { environmentRotationDegrees: 90 }))[0]).toEqual(GREEN);
    expect((await seenFrom([0, -4, 1], { worldUp: [0, 0, 1] }))[0]).toEqual(GREEN);
  });
});

describe("a shadow's edge", () => {
  /** Whether the way from a point of the floor along `toward` meets the unit cube that stands on the origin. */
  function meetsCube([x, z], toward) {
    const spans = [x, -0.5, z].map((start, axis) =>
      [-0.5, 0.5].map((side) => (side - start) / toward[axis]).sort((a, b) => a - b),
    );
    return Math.max(0, ...spans.map(([entry]) => entry)) < Math.min(...spans.map(([, exit]) => exit));
  }

  const LAMP = [-1.6, 2.5, -1.1];
  const towardLamp = ([x, z]) => shifted(LAMP, [-x, 0, -z]);
  it.each([
    [
      'a directional light',
      [0, 0, 0],
      { type: 'directional', direction: [1, -0.9, 0.5] },
      () => [-1, 0.9, -0.5],
    ],
    [
      'a low light, far from the origin',
      [3e6, -2e6, 5e6],
      { type: 'directional', direction: [-1, -0.2, 0.3], intensity: 3 },
      () => [1, 0.2, -0.3],
    ],
    ['a point light, far from the origin', [3e6, -2e6, 5e6], { type: 'point', intensity: 6 }, towardLamp],
    [
      'a spot light',
      [0, 0, 0],
      { type: 'spot', direction: [2, -2.5, 1.4], intensity: 6, innerAngleDegrees: 40, outerAngleDegrees: 50 },
      towardLamp,
    ],
  ])('under %s lies where geometry puts it, with no acne and no gap', async (_, shift, light, towardFrom) => {
    const scene = await sceneOf(floorOf(5, shift), [
      box([1, 1, 1]),
      MATT,
      { transform: translation(shifted([0, 0.5, 0], shift)) },
    ]);
    const { camera, placeOf } = planOf(2, { shift });
    const lights = [light.type === 'directional' ? light : { ...light, position: shifted(LAMP, shift) }];
    const [frame, unshadowed] = [
      await frameOf(scene, { camera, lights, passes: 1 }),
      await frameOf(scene, { camera, lights, look: 'plain' }),
    ];
    const isShadowed = (x, y) => meetsCube(placeOf(x, y), towardFrom(placeOf(x, y)));
    let shadowedCount = 0;
    expectEveryPixel(frame, (x, y) => {
      const isOnTop = objectAt(frame, x, y) === 1;
      const isAtEdge = [-1.5, 1.5].some((i) =>
        [-1.5, 1.5].some((j) => isShadowed(x + i, y + j) !== isShadowed(x, y)),
      );
      if (isAtEdge && !isOnTop) return false;
      const expected = !isOnTop && isShadowed(x, y) ? 0 : greenAt(unshadowed, x, y);
      shadowedCount += Number(expected === 0 && greenAt(unshadowed, x, y) > 0.05);
      return (
        Math.abs(greenAt(frame, x, y) - expected) > 0.03 && `is ${greenAt(frame, x, y)}, not ${expected}`
      );
    });
    expect(shadowedCount).toBeGreaterThan(300);
  });

  it('does not appear on a rough scan that is lit from the eye', async () => {
    const scene = new Scene();
    scene.add(await loadModel(plyOf(icosphere({ subdivisions: 6, bumpiness: 0.003 }))));
    const look = { camera: planOf(1.1).camera, lights: [{ type: 'directional', direction: [0, -1, 0] }] };
    const [frame, unshadowed] = [
      await frameOf(scene, { ...look, passes: 1 }),
      await frameOf(scene, { ...look, look: 'plain' }),
    ];
    expect(greenAt(frame, 48, 48)).toBeGreaterThan(0.4);
    expectEveryPixel(
      frame,
      (x, y) =>
        Math.hypot(x - 47.5, y - 47.5) < 41 &&
        Math.abs(greenAt(frame, x, y) - greenAt(unshadowed, x, y)) > 0.02 &&
        'is darker',
    );
  });

  it('stays sharp at the feet of a camera that sees for miles', async () => {
    const scene = await sceneOf(floorOf(400), [
      box([1, 1, 1]),
      MATT,
      { transform: translation([0, 0.5, 0]) },
    ]);
    const { camera } = photograph([], { ...SIZE, eye: [0, 3, 4], far: 1000 });
    const look = { camera, lights: [{ type: 'directional', direction: [1, -1, 0] }], passes: 1 };
    const frame = await frameOf(scene, look);
    // The middle row is the line z = 0, on which a unit is 16.6 pixels. The shadow ends at x = 1.5.
    const row = Array.from({ length: 30 }, (_, i) => greenAt(frame, 59 + i, 48) > 0.3);
    expect(row.indexOf(true) + 59).toBeCloseTo(48 + 1.5 * 16.6, -0.6);
    expect(row.lastIndexOf(false)).toBe(row.indexOf(true) - 1);
  });

  it('follows cut-outs and clip planes', async () => {
    const holes = imageOf(2, 1, (x) => [255, 255, 255, 255 * x]);
    const roof = {
      positions: [-2, 1, -2, 2, 1, -2, 2, 1, 2, -2, 1, 2],
      uvs: [0, 0, 1, 0, 1, 1, 0, 1],
      indices: [0, 1, 2, 0, 2, 3],
    };
    const scene = await sceneOf(floorOf(5), [
      roof,
      { alphaMode: 'mask', baseColorTexture: { image: holes, filter: 'nearest' } },
    ]);
    const lights = [{ type: 'directional', direction: [0, -1, 0] }];
    const frame = await frameOf(scene, {
      camera: planOf(2, { below: 0.5 }).camera,
      lights,
      cutaway: [
        [0, -1, 0, 0.5],
        [0, 0, 1, 0],
      ],
      passes: 1,
    });
    expect(
      [
        [24, 24],
        [72, 24],
        [24, 72],
        [72, 72],
      ].map(([x, y]) => greenAt(frame, x, y) > 0.5),
    ).toEqual([true, true, true, false]);
  });
});

describe('passes', () => {
  const stillLife = () =>
    sceneOf(
      floorOf(3),
      [BALL, { metallic: 1, roughness: 0.3 }, { transform: translation([-0.5, 1, 0]) }],
      [box([1, 1, 1]), MATT, { transform: translation([1, 0.5, 1]), opacity: 0.6 }],
    );
  const LOOK = {
    camera: SLANTED,
    toneMapping: 'neutral',
    passes: 6,
    ground: 'shadow',
    fog: { start: 4, end: 12 },
  };

  it('give the same bytes after other frames and in tiles, and leave depths and ids at the centres', async () => {
    const scene = await stillLife();
    const whole = await frameOf(scene, LOOK);
    const plain = await frameOf(scene, { camera: SLANTED, look: 'plain' });
    expectSameFrame({ ...whole, pixels: plain.pixels }, plain);
    expect(whole.stats.objects).toEqual(plain.stats.objects);
    expect(whole.stats.passes).toEqual({ drawn: 6, total: 6 });

    const tile = { x: 30, y: 41, width: 50, height: 37 };
    const renderer = await openRenderer(tile);
    renderer.render(scene, { ...LOOK, camera: planOf(2).camera, passes: 20 });
    await renderer.presented();
    renderer.render(scene, { ...LOOK, viewport: { x: -tile.x, y: -tile.y, ...SIZE } });
    expectSameFrame(await readFrame(renderer), cropOf(whole, tile));
  });

  it('keep their shadows while only the camera moves, and not once an object does', async () => {
    const scene = await stillLife();
    const look = { toneMapping: 'none', passes: 1 };
    const renderer = await openRenderer(SIZE);
    const copy = vi.spyOn(GPUCommandEncoder.prototype, 'copyBufferToTexture');
    onTestFinished(() => copy.mockRestore());
    const mapsDrawnFor = async (eye) => {
      const { camera } = photograph([], { ...SIZE, eye });
      copy.mockClear();
      renderer.render(scene, { ...look, camera });
      const frame = await readFrame(renderer);
      const count = copy.mock.calls.length;
      expectSameFrame(frame, await frameOf(scene, { ...look, camera }));
      return count;
    };
    await mapsDrawnFor([0, 6, 9]);
    expect(await mapsDrawnFor([2, 6, 9])).toBe(0);
    scene.objects[1].transform = translation([0, 1, 0]);
    expect(await mapsDrawnFor([2, 6, 9])).toBeGreaterThan(0);
  });

  it('are added with nobody waiting, and then the GPU is idle', async () => {
    const renderer = await openRenderer(SIZE);
    renderer.render(await stillLife(), LOOK);
    expect((await renderer.presented()).passes).toEqual({ drawn: 1, total: 6 });
    await expect.poll(async () => (await renderer.presented()).passes.drawn).toBe(6);
    await renderer.finished();
    const submit = vi.spyOn(device.queue, 'submit');
    onTestFinished(() => submit.mockRestore());
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(submit).not.toHaveBeenCalled();
  });

  it('smooth an edge to the share of each pixel that it covers', async () => {
    const wedge = { positions: [-2, 0, -2, 0.3, 0, -2, -0.3, 0, 2, -2, 0, 2], indices: [0, 1, 2, 0, 2, 3] };
    const { camera, placeOf } = planOf(1);
    const frame = await frameOf(await sceneOf([wedge, { unlit: true }]), {
      camera,
      background: 'black',
      passes: 64,
      studioLight: 0,
    });
    expectEveryPixel(frame, (x, y) => {
      const [across, down] = placeOf(x, y);
      const share = Math.min(Math.max(0.5 - 48 * (across + 0.15 * down), 0), 1);
      return Math.abs(greenAt(frame, x, y) - share) > 0.07 && `is ${greenAt(frame, x, y)}, not ${share}`;
    });
  });

  it('of a baked model do not depend on what was fetched before', async () => {
    const file = await baked(plyOf(icosphere({ subdivisions: 6, bumpiness: 0.0005 })));
    const frames = [];
    for (const isWarm of [false, true]) {
      const [renderer, scene] = [await openRenderer(SIZE), new Scene()];
      scene.add(await loadModel(file));
      if (isWarm) renderer.render(scene, { camera: SLANTED });
      await renderer.finished();
      renderer.render(scene, { camera: SLANTED, lodError: 2, passes: 4, ground: 'shadow' });
      frames.push(await readFrame(renderer));
    }
    expectSameFrame(...frames);
    expect(frames[0].stats.streaming.residentPages).toBeLessThan(frames[1].stats.streaming.residentPages);
  });
});

describe('the display', () => {
  const glowing = (emissive) => sceneOf([planeGrid(), { emissive }, { transform: asFloor(0) }]);
  const DARK = { camera: planOf(2).camera, studioLight: 0, passes: 1 };

  it.each([
    ['none', 0, [0.5, 0.25, 2], [0.5, 0.25, 1]],
    ['none', -2, [2, 1, 0.4], [0.5, 0.25, 0.1]],
    // Below its knee, it takes off just a dielectric's reflection.
    ['neutral', 0, [0.74, 0.34, 0.14], [0.7, 0.3, 0.1]],
    ['neutral', 0, [1.04, 1.04, 1.04], [0.88, 0.88, 0.88]],
    // Both leave middle grey near where it is, and take six stops more to white.
    ['agx', 0, [0.18, 0.18, 0.18], [0.215, 0.215, 0.215]],
    ['aces', 0, [0.18, 0.18, 0.18], [0.213, 0.213, 0.213]],
    ['agx', 7, [0.18, 0.18, 0.18], [1, 1, 1]],
  ])('under the tone mapping %s at %i stops shows %j', async (toneMapping, exposure, emissive, expected) => {
    const frame = await frameOf(await glowing(emissive), { ...DARK, toneMapping, exposure });
    expect(colorAt(frame, 48, 48).slice(0, 3).map(linearOf)).toEqual(
      expected.map((value) => expect.closeTo(value, 1.7)),
    );
  });

  it('leaves the background, lines and a thick fog in their own colours', async () => {
    const look = { ...DARK, toneMapping: 'aces', exposure: 3, passes: 3, background: '#fa8072' };
    const scene = await glowing([1, 1, 1]);
    const wired = await frameOf(scene, {
      ...look,
      style: 'shaded-wire',
      lineColor: '#2040ff',
      lineWidthPixels: 3,
    });
    expect([colorAt(wired, 2, 2), colorAt(wired, 48, 40)]).toEqual([
      [250, 128, 114, 255],
      [32, 64, 255, 255],
    ]);
    expect(colorAt(await frameOf(scene, { ...look, fog: { start: 1, end: 2 } }), 48, 48)).toEqual([
      250, 128, 114, 255,
    ]);
  });

  it('blends see-through surfaces as light, and lights caps', async () => {
    const scene = await glowing([0.8, 0, 0]);
    scene.add((await glowing([0, 0.8, 0])).objects[0].mesh, { transform: asFloor(1), opacity: 0.25 });
    expect(
      colorAt(await frameOf(scene, DARK), 48, 48)
        .slice(0, 2)
        .map(linearOf),
    ).toEqual([expect.closeTo(0.6, 1.7), expect.closeTo(0.2, 1.7)]);

    const solid = await sceneOf([box(), MATT, { color: 'white' }]);
    const cut = await frameOf(solid, {
      camera: DARK.camera,
      environment: skyOf(0.5),
      clipPlanes: [[0, -1, 0, 0]],
      cap: 'color',
      passes: 17,
    });
    expect([cut.ids[2 * (48 * 96 + 48) + 1], greenAt(cut, 48, 48)]).toEqual([-1, expect.closeTo(0.5, 1.7)]);
  });
});

it.each([
  [{ passes: 0 }, 'passes must be'],
  [{ passes: 2.5 }, 'passes must be a whole number'],
  [{ environment: 'sky.hdr' }, 'as loadEnvironment gives'],
  [{ environment: { ...skyOf(1), width: 2 } }, '2x1 RGB pixels need 6'],
  [{ toneMapping: 'filmic' }, 'toneMapping must be'],
])('%j is refused', async (options, cause) => {
  const renderer = await openRenderer(SIZE);
  expect(() => renderer.render(new Scene(), { camera: SLANTED, ...options })).toThrow(cause);
});

it('an empty scene shows the background', async () => {
  const frame = await frameOf(new Scene(), {
    camera: SLANTED,
    ground: 'shadow',
    passes: 2,
    background: '#336699',
  });
  expectEveryPixel(frame, (x, y) => `${colorAt(frame, x, y)}` !== '51,102,153,255' && 'is not');
});
