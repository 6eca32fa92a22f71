import { describe, expect, it } from 'vitest';
import { buildLevels, createMesh, Scene } from 'zmin';
import {
  lookAt,
  multiply,
  obliqueParallel,
  orthographic,
  perspective,
  rotation,
  scaling,
  transformPoint,
  translation,
} from '../reference/matrices.ts';
import { Random } from '../reference/random.ts';
import { icosphere } from '../reference/shapes.ts';
import { length, normalize, scale, subtract, vectorAt } from '../reference/vectors.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { CLOSED_KINDS, lumpyBall, MESH_KINDS } from '../support/mesh-kinds.ts';

const SIZE = { width: 192, height: 128 };
const ASPECT = SIZE.width / SIZE.height;
const ERRORS = [1, 4, 16];
const UP = [0, 1, 0] as const;

const meshes = new Map();

async function sceneOf(source, transform?) {
  if (!meshes.has(source)) meshes.set(source, await createMesh(source));
  const scene = new Scene();
  scene.add(meshes.get(source), { transform });
  return scene;
}

function lens(fovYDegrees) {
  return perspective({ fovYDegrees, aspect: ASPECT, near: 0.01, far: 100 });
}

function submitted({ triangles: { outside, facingAway, noSample, rasterized } }) {
  return outside + facingAway + noSample + rasterized;
}

it.each(Object.entries(CLOSED_KINDS))('inside %s no pixel is empty', async (_, source) => {
  const [renderer, scene, random] = [await openRenderer(SIZE), await sceneOf(source), new Random(11)];
  let saved = 0;
  for (let shot = 0; shot < 4; shot++) {
    const camera = {
      view: lookAt(scale(normalize(random.point(1)), 0.55), [0, 0, 0], UP),
      projection: lens(90),
    };
    const counts = [];
    for (const lodError of ERRORS) {
      renderer.render(scene, { camera, lodError, cull: 'front' });
      const depth = await renderer.readDepth();
      expectEveryPixel(
        SIZE,
        (_x, _y, pixel) => depth[pixel] === Infinity && `is empty at an error of ${lodError}`,
      );
      counts.push(submitted(await renderer.stats()));
    }
    saved += counts[0] - counts.at(-1);
  }
  expect(saved, 'triangles that the largest error saved').toBeGreaterThan(0);
});

/**
 * Each pixel that only `depth` covers must lie within `reach` of one that `other` covers. A lone pixel is
 * excused: a part of that size hits or misses a sample by chance, however little it changes.
 */
function expectCoveredNear(depth, other, reach, what) {
  const { width, height } = SIZE;
  expectEveryPixel(SIZE, (x, y, pixel) => {
    if (depth[pixel] === Infinity || other[pixel] !== Infinity) return false;
    if ([-width, -1, 1, width].every((step) => depth[pixel + step] === Infinity)) return false;
    for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      for (let column = Math.max(0, x - reach); column <= Math.min(width - 1, x + reach); column++) {
        if (other[row * width + column] !== Infinity && Math.hypot(column - x, row - y) <= reach)
          return false;
      }
    }
    return `${what} by more than ${reach} pixels`;
  });
}

const VOLUME = { left: -1.6 * ASPECT, right: 1.6 * ASPECT, bottom: -1.6, top: 1.6, near: -20, far: 20 };
const TURN = rotation([1, 2, 0.5], 0.7);
const SHOTS = {
  'in perspective': { eye: [0, 0, 3.6], projection: lens(50), transform: TURN },
  'at the side of a wide lens': {
    eye: [0, 0, 3.4],
    projection: lens(110),
    transform: multiply(translation([2.6, 0, 0]), TURN),
  },
  'in parallel': { eye: [0, 0, 3], projection: orthographic(VOLUME), transform: TURN },
  'in an oblique projection': {
    eye: [0, 0, 0.01],
    projection: obliqueParallel(VOLUME, 0.9, 0.4),
    transform: multiply(scaling([0.8, 0.8, 0.8]), TURN),
  },
  'stretched and mirrored': {
    eye: [0, 0, 9],
    projection: lens(40),
    transform: multiply(scaling([-3, 1, 0.3]), TURN),
  },
};

describe.each(Object.entries(MESH_KINDS))(
  'the outline of %s stays within lodError + 1 pixels',
  (_, source) => {
    it.each(Object.entries(SHOTS))('%s', async (_, { eye, projection, transform }) => {
      const [renderer, scene] = [await openRenderer(SIZE), await sceneOf(source, transform)];
      const camera = { view: lookAt(eye, [0, 0, 0], UP), projection };
      renderer.render(scene, { camera });
      const [exact, exactStats] = [await renderer.readDepth(), await renderer.stats()];
      expect(coveredPixels({ depth: exact })).toBeGreaterThan(50);
      for (const lodError of ERRORS) {
        renderer.render(scene, { camera, lodError });
        const depth = await renderer.readDepth();
        expectCoveredNear(depth, exact, lodError + 1, 'sticks out');
        expectCoveredNear(exact, depth, lodError + 1, 'is lost');
      }
      expect(submitted(await renderer.stats())).toBeLessThan(submitted(exactStats));
    });
  },
);

const FRONT = { view: lookAt([0, 0, 3], [0, 0, 0], UP), projection: lens(50) };

it('a mesh draws exactly without levels or at an error of 0, and uses levels as soon as it gains them', async () => {
  const renderer = await openRenderer(SIZE);
  const [mesh, scene] = [await createMesh(lumpyBall, { levelsOfDetail: false }), new Scene()];
  scene.add(mesh);
  const drawAt = (lodError) => {
    renderer.render(scene, { camera: FRONT, lodError });
    return readFrame(renderer);
  };
  const exact = await drawAt(0);
  expectSameFrame(await drawAt(4), exact);
  await buildLevels(mesh);
  expect(submitted((await drawAt(4)).stats)).toBeLessThan(submitted(exact.stats) / 10);
  expectSameFrame(await drawAt(0), exact);
});

it('a distant mesh is a single cluster', async () => {
  const renderer = await openRenderer(SIZE);
  renderer.render(await sceneOf(lumpyBall, translation([0, 0, -30])), { camera: FRONT, lodError: 1 });
  expect((await renderer.stats()).clusters.drawn).toBe(1);
});

it.each([1, 4])(
  'at an error of %i, ids and picks name a source triangle under the one that is drawn',
  async (lodError) => {
    const ball = icosphere({ subdivisions: 5 });
    const renderer = await openRenderer(SIZE);
    const scene = await sceneOf(ball, TURN);
    const camera = { view: FRONT.view, projection: orthographic(VOLUME) };
    renderer.render(scene, { camera, lodError });
    const { ids, depth, stats } = await readFrame(renderer);
    expect(submitted(stats)).toBeLessThan(20_480 / 10);

    // A triangle on the unit sphere that sinks by e lies within sqrt(2 e) of its middle; a source edge is 0.04.
    const pixelSize = (2 * VOLUME.top) / SIZE.height;
    const reach = (4 / 3) * Math.sqrt(2 * lodError * pixelSize) + 0.04;
    expectEveryPixel(SIZE, (x, y, pixel) => {
      const [object, triangle] = ids.subarray(2 * pixel);
      if (depth[pixel] === Infinity) return (object !== -1 || triangle !== -1) && 'is empty but has ids';
      const seen = [
        VOLUME.left + (x + 0.5) * pixelSize,
        VOLUME.top - (y + 0.5) * pixelSize,
        3 - depth[pixel],
      ];
      const named = transformPoint(TURN, vectorAt(ball.positions, ball.indices[3 * triangle]));
      return (
        !(object === scene.objects[0].id && length(subtract(named, normalize(seen))) < reach) &&
        `names ${triangle}`
      );
    });
    const pixel = 60 * SIZE.width + 100;
    expect(await renderer.pick(100, 60)).toMatchObject({ triangle: ids[2 * pixel + 1], depth: depth[pixel] });
  },
);
