import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { planarShadow, rayThroughPixel } from 'zmin/viewing';
import { identity, scaling, translation } from '../reference/matrices.ts';
import { renderReference } from '../reference/render.ts';
import { box, icosphere, planeGrid } from '../reference/shapes.ts';
import { busyScene } from '../support/scenes.ts';
import { closeTo, testRefusals } from '../viewing/support.ts';

const meshOf = (shape) => createMesh(shape, { levelsOfDetail: false });
const cube = await meshOf(box([2, 2, 2]));
const DOWN = { origin: [0.25, 0.5, 10], direction: [0, 0, -7] };

function sceneOf(mesh, ...transforms) {
  const scene = new Scene();
  for (const transform of transforms) scene.add(mesh, { transform });
  return scene;
}

describe('a raycast', () => {
  it.each(['none', 'back', 'front'])(
    'with cull %s finds what the reference shows in each pixel',
    async (cull) => {
      const busy = { ...busyScene(), cull };
      const scene = new Scene();
      for (const object of busy.objects) scene.add(await meshOf(object), { transform: object.transform });
      const { ids, depth, barycentrics } = renderReference(busy);
      let hits = 0;
      for (let pixel = 0; pixel < depth.length; pixel += 13) {
        const place = [(pixel % busy.width) + 0.5, Math.floor(pixel / busy.width) + 0.5];
        const hit = scene.raycast(rayThroughPixel(place, busy.camera, busy), { cull });
        expect([hit?.objectId ?? -1, hit?.triangle ?? -1]).toEqual([
          ...ids.subarray(2 * pixel, 2 * pixel + 2),
        ]);
        if (!hit) continue;
        hits++;
        expect([-hit.point[2], ...hit.barycentrics]).toEqual(
          closeTo([depth[pixel], ...barycentrics.subarray(3 * pixel, 3 * pixel + 3)], 6),
        );
      }
      expect(hits).toBeGreaterThan(300);
    },
  );

  it('never slips through an edge or a vertex of a closed mesh', async () => {
    const sphere = icosphere({ subdivisions: 5, bumpiness: 0.01 });
    const scene = sceneOf(await meshOf(sphere), identity());
    const vertex = (i) => [...sphere.positions.subarray(3 * sphere.indices[i], 3 * sphere.indices[i] + 3)];
    for (let i = 0; i < sphere.indices.length; i += 60) {
      for (const direction of [
        vertex(i),
        vertex(i).map((value, axis) => (value + vertex(i + 1)[axis]) / 2),
      ]) {
        expect(scene.raycast({ origin: [0, 0, 0], direction })?.distance).toBeCloseTo(
          Math.hypot(...direction),
          6,
        );
      }
    }
  });

  it.each([
    ['no options', {}, [0, 9, 1]],
    ['a near distance', { near: 10 }, [0, 11, -1]],
    ['a far distance', { far: 8.9 }, undefined],
    ['a clip plane', { clipPlanes: [[0, 0, -1, -2]] }, [1, 14, 1]],
    [
      'a cutaway that holds the front',
      {
        cutaway: [
          [0, 0, -1, 0],
          [-1, 0, 0, 0],
        ],
      },
      [0, 11, -1],
    ],
    [
      'a cutaway beside the ray',
      {
        cutaway: [
          [0, 0, -1, 0],
          [1, 0, 0, 0],
        ],
      },
      [0, 9, 1],
    ],
    ['clockwise fronts', { cull: 'back', frontFace: 'clockwise' }, [0, 11, -1]],
    ['both sides culled', { cull: 'both' }, undefined],
    ['a filter', { filter: ({ id }) => id !== 0 }, [1, 14, 1]],
  ])('honours %s', (_, options, expected) => {
    const hit = sceneOf(cube, identity(), translation([0, 0, -5])).raycast(DOWN, options);
    expect(hit && [hit.objectId, hit.distance, hit.normal[2]]).toEqual(expected && closeTo(expected));
  });

  it('follows the scene as it changes, and gives a tie to the object added first', () => {
    const scene = sceneOf(
      cube,
      ...Array.from({ length: 2000 }, (_, i) => translation([3 * (i % 50), 3 * Math.floor(i / 50), 0])),
    );
    const ray = { ...DOWN, origin: [30.25, 60.5, 10] };
    expect(scene.raycast(ray).object).toBe(scene.object(1010));
    scene.object(1999).transform = scene.object(1010).transform;
    expect(scene.raycast(ray).objectId).toBe(1010);
    scene.object(1010).visible = false;
    expect(scene.raycast(ray).objectId).toBe(1999);
    scene.remove(scene.object(1999));
    expect([scene.raycast(ray), new Scene().raycast(ray)]).toEqual([undefined, undefined]);
  });

  it('meets a flattened object, and a shadow only where w > 0', async () => {
    expect(sceneOf(cube, scaling([1, 1, 0])).raycast(DOWN).point).toEqual(closeTo([0.25, 0.5, 0]));
    // A wall from the floor z = -1 to above a light at z = 0: its shadow runs from x = 1 to infinity.
    const wall = await meshOf({ positions: [1, -1, -1, 1, 1, -1, 1, 0, 3] });
    const scene = sceneOf(wall, planarShadow([0, 0, 1, 1], { position: [0, 0, 0] }));
    const hitAt = (x) => scene.raycast({ ...DOWN, origin: [x, 0, 10] })?.point;
    expect([1e5, 2, 0.5, -2].map(hitAt)).toEqual([
      closeTo([1e5, 0, -1], 4),
      closeTo([2, 0, -1]),
      undefined,
      undefined,
    ]);
  });

  it('keeps its precision far from the origin', async () => {
    const grid = planeGrid({ columns: 40, rows: 40 });
    const scene = sceneOf(
      await meshOf({ ...grid, positions: Float64Array.from(grid.positions, (value) => value + 1e8) }),
      identity(),
    );
    const hit = scene.raycast({ origin: [1e8, 1e8, 1e8 + 1], direction: [0.31, 0.42, -1] });
    expect(hit.point.map((value) => value - 1e8)).toEqual(closeTo([0.31, 0.42, 0], 6));
  });
});

testRefusals([
  [
    () => new Scene().raycast({ origin: [0, 0, 0], direction: [0, 0, 0] }),
    'ray.direction must not be the zero vector',
  ],
  [() => new Scene().raycast(), 'ray.origin must have 3 numbers'],
  [() => new Scene().raycast(DOWN, { near: 2, far: 1 }), 'near (2) must be less than far (1)'],
]);

describe('a raycast meets what a picture shows', () => {
  const square = {
    positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0],
    indices: [0, 1, 2, 0, 2, 3],
    uvs: [0, 1, 1, 1, 1, 0, 0, 0],
  };
  const down = (x, y) => ({ origin: [x, y, 10], direction: [0, 0, -1] });

  it('only the front of a single-sided material, unless cull is given', async () => {
    const mesh = await meshOf({ ...square, materials: [{ doubleSided: false }] });
    const up = { origin: [0.1, 0.2, -3], direction: [0, 0, 1] };
    const [plain, mirrored] = [sceneOf(mesh, identity()), sceneOf(mesh, scaling([-1, 1, 1]))];
    const distances = [
      plain.raycast(down(0.1, 0.2)),
      mirrored.raycast(down(0.1, 0.2)),
      plain.raycast(up),
      plain.raycast(up, { cull: 'none' }),
      plain.raycast(up, { frontFace: 'clockwise' }),
    ];
    expect(distances.map((hit) => hit?.distance)).toEqual([10, 10, undefined, 3, 3]);
  });

  it("no hole in a cut-out's texture, or in its colours", async () => {
    // Wider than a tile, with a hole in the top right quarter.
    const data = Uint8Array.from({ length: 4 * 64 * 64 }, (_, at) =>
      at < 4 * 64 * 32 && at % 256 >= 128 ? 0 : 255,
    );
    const textured = await meshOf({
      ...square,
      materials: [{ alphaMode: 'mask', baseColorTexture: { image: { width: 64, height: 64, data } } }],
    });
    const fading = await meshOf({
      ...square,
      colors: [0, 1, 1, 0].flatMap((alpha) => [1, 1, 1, alpha]),
      materials: [{ alphaMode: 'mask', alphaCutoff: 0.25 }],
    });
    const meets = (mesh, x, y) => sceneOf(mesh, identity()).raycast(down(x, y)) !== undefined;
    expect(
      [
        [0.01, 0.5],
        [-0.01, 0.5],
        [0.5, -0.01],
        [0.5, 0.01],
      ].map((at) => meets(textured, ...at)),
    ).toEqual([false, true, true, false]);
    expect([meets(fading, -0.51, 0), meets(fading, -0.49, 0)]).toEqual([false, true]);
  });

  it('a cap, which is the smaller where two overlap', () => {
    const scene = sceneOf(cube, scaling([3, 3, 3]), identity());
    const options = { clipPlanes: [[0, 0, -1, 0.5]], cap: 'hatched' };
    expect(scene.raycast(down(0.2, 0.3), options)).toMatchObject({
      objectId: 1,
      triangle: -1,
      distance: 9.5,
      point: [0.2, 0.3, 0.5],
      normal: [0, 0, 1],
    });
    expect(scene.raycast(down(2, 0.3), options)).toMatchObject({ objectId: 0, distance: 9.5 });
    expect(scene.raycast(down(4, 0.3), options)).toBeUndefined();
    expect(scene.raycast(down(2, 0.3), { ...options, cap: false }).distance).toBe(13);
  });
});
