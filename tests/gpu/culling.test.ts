import { describe, expect, it } from 'vitest';
import { compareWithReference } from '../reference/compare.ts';
import { multiply, orthographic, rotation, scaling, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { icosphere, planeGrid, torus } from '../reference/shapes.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { coveredPixels, expectMatchesReference, expectSameFrame } from '../support/frames.ts';
import { asFloor, CULL_MODES, photograph, STYLES } from '../support/scenes.ts';

/** What each test counts when it culls. */
const COUNTERS = {
  objects: (stats) => stats.objects.outside,
  clusters: (stats) => stats.clusters.outside,
  cones: (stats) => stats.clusters.facingAway,
  outcodes: (stats) => stats.triangles.outside,
  samples: (stats) => stats.triangles.noSample,
};
const ALL_OFF = Object.fromEntries([...Object.keys(COUNTERS), 'occlusion'].map((test) => [test, false]));

const FAMILY_SCENES = Object.fromEntries(
  Object.entries(sceneFamilies).map(([name, make]) => [name, make(8)]),
);

const sphere = icosphere({ subdivisions: 4, bumpiness: 0.002 });
const ring = torus({ segments: 96, tubeSegments: 32 });

/** Dense shapes, some mirrored, in the view, across each of its six sides, and beyond them. */
function crowd(seed: number) {
  const random = new Random(seed);
  // biome-ignore format: in view, across a side, outside
  const places = [
    [0, 0, -5], [2, 1, -6],
    [-4.5, 0, -5], [4.5, 0, -5], [0, 3, -5], [0, -3, -5], [-1, 0.5, -2], [-3, -2, -8],
    [12, 0, -5], [0, 0, 5], [0, 0, -14],
  ];
  const objects = places.map((place, i) => ({
    ...(i % 2 ? ring : sphere),
    transform: multiply(
      translation(place),
      rotation(random.point(1), random.angle()),
      scaling([i % 3 ? 1.3 : -1.3, random.between(0.5, 1), 0.9]),
    ),
  }));
  return photograph(objects, { near: 2, far: 8 });
}

function inParallel(scene) {
  const projection = orthographic({ left: -4.5, right: 4.5, bottom: -3, top: 3, near: 2, far: 8 });
  return { ...scene, camera: { ...scene.camera, projection } };
}

/** A function that draws the scene with some tests switched off. */
async function prepare(source, look) {
  const [renderer, scene] = [await openRenderer(source), await toScene(source)];
  return (cullingTests = {}) => {
    renderer.render(scene, { camera: source.camera, ...look, cullingTests });
    return readFrame(renderer);
  };
}

describe.each(CULL_MODES)('with cull %s', (cull) => {
  describe.each([
    ['perspective', crowd(1)],
    ['parallel', inParallel(crowd(2))],
  ])('in a %s view', (_, source) => {
    it('each test culls something, and switching it off changes no pixel', async () => {
      const drawTesting = await prepare(source, { cull });
      // Occlusion has tests of its own, and would make the counters depend on the frame before.
      const on = await drawTesting({ occlusion: false });
      for (const [test, culled] of Object.entries(COUNTERS)) {
        const off = await drawTesting({ [test]: false, occlusion: false });
        expectSameFrame(off, on);
        if (test === 'cones' && cull === 'none') expect(culled(on.stats)).toBe(0);
        else expect(culled(on.stats), test).toBeGreaterThan(culled(off.stats));
        // A triangle that snaps to no area counts as covering no sample in any case.
        if (test !== 'samples') expect(culled(off.stats), test).toBe(0);
      }
    });

    it('what is left matches the reference', async () => {
      expectMatchesReference({ ...source, cull }, await draw(source, { cull }));
    });
  });

  it.each(STYLES)('switching all tests off changes no pixel of a %s picture', async (style) => {
    const source = crowd(3);
    const drawTesting = await prepare({ ...source, objects: source.objects.slice(2, 9) }, { cull, style });
    expectSameFrame(await drawTesting(ALL_OFF), await drawTesting());
  });

  it('switching all tests off keeps a wide line whose edge is just outside the picture', async () => {
    const tile = {
      ...planeGrid({ width: 0.2, height: 0.2, columns: 1, rows: 1 }),
      transform: translation([4.65, 0, -5]),
    };
    const drawTesting = await prepare(inParallel(photograph([tile])), {
      cull,
      style: 'wire',
      lineWidthPixels: 12,
    });
    const on = await drawTesting();
    expect(new Set(on.pixels).size).toBeGreaterThan(4);
    expectSameFrame(await drawTesting(ALL_OFF), on);
  });

  it.each(Object.keys(FAMILY_SCENES))(
    'switching all tests off changes no pixel of a %s scene',
    async (family) => {
      const drawTesting = await prepare(FAMILY_SCENES[family], { cull });
      expectSameFrame(await drawTesting(ALL_OFF), await drawTesting());
    },
  );

  it.each([1e-1, 1e-2, 1e-3, -1e-3, -1e-2])(
    'cones change no pixel of a floor %f below the eye',
    async (drop) => {
      const floor = {
        ...planeGrid({ width: 4, height: 4, columns: 48, rows: 48 }),
        transform: asFloor(-drop),
      };
      const source = photograph([floor], { eye: [0, 0, 2], near: 0.001 });
      const view = multiply(rotation([0, 0, 1], 0.3), source.camera.view);
      const rolled = { ...source, cull, camera: { ...source.camera, view } };
      const drawTesting = await prepare(rolled, { cull });
      const on = await drawTesting();
      expectSameFrame(await drawTesting({ cones: false }), on);
      expect(compareWithReference(rolled, on).mismatches).toEqual([]);
    },
  );
});

it('back faces so thin that snapping turns them over stay culled without the cone test', async () => {
  const random = new Random(6);
  // Clockwise, and a thousandth of a pixel high.
  const slivers = Array.from({ length: 2000 }, () => {
    const [left, right] = [random.between(0, 64), random.between(0, 64)];
    return [
      [1, left, 5],
      [32, (left + right) / 2 - 0.001, 5],
      [63, right, 5],
    ];
  });
  const drawTesting = await prepare(flatScene([slivers.flat()], 'back', 64), { cull: 'back' });
  const off = await drawTesting({ cones: false });
  expect(off.stats.clusters.drawn).toBeGreaterThan(0);
  expect(coveredPixels(off)).toBe(0);
  expect((await drawTesting()).stats.clusters.drawn).toBe(0);
});

describe('the counters', () => {
  it('say what became of each triangle', async () => {
    // biome-ignore format: two triangles a line
    const corners = [
      ...rectangle(-9, 1, -2, 5, 5), // outside
      ...rectangle(1, 1, 5, 5, 5).reverse(), // facing away
      ...rectangle(1.6, 1, 2.4, 5, 5), // between samples
      ...rectangle(1, 1, 5, 5, 5), // small
      ...rectangle(1, 1, 30, 30, 6), // large
      [9, 9, 2], [9, 12, 2], [12, 9, 0], // across the near plane, which leaves two pieces
    ];
    const { triangles } = (await draw(flatScene([corners], 'back', 64))).stats;
    expect(triangles).toEqual({
      total: 11,
      outside: 2,
      facingAway: 2,
      noSample: 2,
      rasterized: 5,
      clipped: 1,
      large: 4,
    });
  });

  it.each(CULL_MODES)('add up with cull %s', async (cull) => {
    // A stage counts only what reaches it, so the stages before it are switched off.
    const source = crowd(1);
    const drawTesting = await prepare(source, { cull });
    expect((await drawTesting()).stats.objects).toEqual({ total: 11, outside: 3 });
    const { clusters } = (await drawTesting({ objects: false })).stats;
    expect(
      clusters.outside + clusters.facingAway + clusters.noSample + clusters.occluded + clusters.drawn,
    ).toBe(clusters.total);
    const { triangles } = (await drawTesting({ ...ALL_OFF, outcodes: true })).stats;
    expect(triangles.total).toBe(source.objects.reduce((sum, { indices }) => sum + indices.length / 3, 0));
    expect(triangles.outside + triangles.facingAway + triangles.noSample + triangles.rasterized).toBe(
      triangles.total,
    );
  });
});
