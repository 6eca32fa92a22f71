import { describe, expect, test, vi } from 'vitest';
import { vec3 } from 'wgpu-matrix';
import { fitToUnitSphere } from '../../demos/benchmark/assets.ts';
import { BatchTimer } from '../../demos/benchmark/batch-timer.ts';
import { judgeIds } from '../../demos/benchmark/check-ids.ts';
import { comparePictures, countDifferingPixels } from '../../demos/benchmark/compare-pictures.ts';
import type { Family } from '../../demos/benchmark/contender.ts';
import { MeshStore } from '../../demos/benchmark/mesh-store.ts';
import { planOf } from '../../demos/benchmark/plan.ts';
import { EMPTY, REFERENCE_PICTURES, UNDECIDED } from '../../demos/benchmark/reference-pictures.ts';
import { titleOf } from '../../demos/benchmark/scene.ts';
import { assembly } from '../../demos/benchmark/scenes/assembly.ts';
import { flattened } from '../../demos/benchmark/scenes/own-model.ts';
import { parts } from '../../demos/benchmark/scenes/parts.ts';
import { sweep } from '../../demos/benchmark/scenes/sweep.ts';
import { speedupOf, spreadOf } from '../../demos/benchmark/statistics.ts';
import { takeTurns } from '../../demos/benchmark/take-turns.ts';

const SIDE = 200;
const BLACK = [0, 0, 0] as const;

/** A disc of twelve sectors, light and dark in turn, on black. */
function disc({ shift = 0, radius = 80, light = 200 } = {}) {
  const pixels = new Uint8ClampedArray(4 * SIDE * SIDE).map((_, i) => {
    const [x, y] = [((i >> 2) % SIDE) - 100.3 - shift, Math.floor(i / 4 / SIDE) - 100.6];
    if (i % 4 === 3) return 255;
    if (Math.hypot(x, y) > radius) return 0;
    return Math.sin(6 * Math.atan2(y, x) + 1) > 0 ? light : 100;
  });
  return { width: SIDE, pixels };
}

describe('the same-picture check', () => {
  test('passes equal pictures', () => {
    expect(comparePictures(disc(), disc(), BLACK)).toEqual({
      coverageShiftPixels: 0,
      shadingShiftPixels: 0,
      isSame: true,
    });
  });

  test('passes what snapping to sixteenths of a pixel and rounding explain', () => {
    const comparison = comparePictures(disc(), disc({ shift: 1 / 32, light: 201 }), BLACK);
    expect(comparison.shadingShiftPixels).toBeGreaterThan(0);
    expect(comparison.isSame).toBe(true);
  });

  test.each([
    ['a shift of a quarter of a pixel', { shift: 0.25 }],
    ['a slightly smaller figure', { radius: 79.8 }],
    ['slightly different light', { light: 203 }],
    ['an empty picture', { radius: 0 }],
  ])('fails %s', (_, change) => {
    expect(comparePictures(disc(), disc(change), BLACK).isSame).toBe(false);
  });

  test('fails two empty pictures', () => {
    expect(comparePictures(disc({ radius: 0 }), disc({ radius: 0 }), BLACK).isSame).toBe(false);
  });
});

test('a spread is the median and the quartiles', () => {
  expect(spreadOf([100, 2, 9, 4, 30])).toEqual({ low: 4, median: 9, high: 30 });
  expect(spreadOf([10, 2])).toEqual({ low: 4, median: 6, high: 8 });
});

test('a speed-up is the ratio of the medians, not the median of the ratios', () => {
  expect(speedupOf([1, 2, 4], [6, 10, 4])).toEqual({ low: 3, median: 3, high: 5.5 });
});

test('the dragon is centred on its bounding box and scaled to radius 1', () => {
  const fitted = fitToUnitSphere([10, 0, 0, 16, 8, 0, 14, 4, 0]);
  expect(fitted).toEqual(Float32Array.of(-0.6, -0.8, 0, 0.6, 0.8, 0, 0.2, 0, 0));
});

describe('taking turns', () => {
  /** Players with these frame times, on a clock of their own. */
  async function play(frameTimes: [Family, number][], roundCount?: number) {
    let clock = 0;
    const lastFrames = frameTimes.map((): number[] => []);
    const players = frameTimes.map(([family, milliseconds], i) => ({
      family,
      async drawFrames(first: number, last: number) {
        clock += (last - first + 1) * milliseconds;
        lastFrames[i].push(last);
      },
    }));
    return { times: await takeTurns(players, roundCount, () => clock), lastFrames };
  }
  const SLOW: [Family, number][] = [
    ['zmin', 200],
    ['pipeline', 9000],
    ['three.js', 1000],
    ['three.js', 1900],
    ['three.js', 2100],
  ];

  test('a slow scene has three rounds, a far slower three.js one, and all end on frame 0', async () => {
    const { times, lastFrames } = await play(SLOW);
    expect(times).toEqual([
      [200, 200, 200],
      [9000, 9000, 9000],
      [1000, 1000, 1000],
      [1900, 1900, 1900],
      [2100],
    ]);
    expect(lastFrames.map((frames) => frames.at(-1))).toEqual([0, 0, 0, 0, 0]);
    expect(lastFrames[0]).toEqual([1, -2, -1, 0]);
  });

  test('a fast scene has nine rounds for all, and a count that is given holds for all', async () => {
    const fast = await play([
      ['zmin', 2],
      ['three.js', 1],
      ['three.js', 50],
    ]);
    expect(fast.times.map(({ length }) => length)).toEqual([9, 9, 9]);
    expect((await play(SLOW, 4)).times.map(({ length }) => length)).toEqual([4, 4, 4, 4, 4]);
  });
});

test('pixels that differ are counted once each, by any channel', () => {
  const other = disc();
  for (const at of [0, 1, 7, 402]) other.pixels[at] ^= 1;
  expect(countDifferingPixels(disc(), other)).toBe(3);
});

test('a mesh is built once, and its time counts in every scene that has it', async () => {
  const [a, b] = [{}, {}].map((geometry) => ({ geometry }));
  const store = new MeshStore();
  const build = vi.fn((geometries) => geometries.map(() => ({})));
  const first = await store.meshesFor([a, a], build);
  await store.meshesFor([a, b], build);
  const again = await store.meshesFor([a], build);
  expect(build.mock.calls.map(([{ length }]) => length)).toEqual([1, 1, 0]);
  expect(again.meshOf(a.geometry)).toBe(first.meshOf(a.geometry));
  expect(again.milliseconds).toBe(first.milliseconds);
});

describe('the reference pictures', () => {
  test('a sheet shows every pixel, even those whose centre is on an edge or a corner', () => {
    for (const name of ['triangles below a pixel', 'corners on pixel centres', 'slivers']) {
      expect(REFERENCE_PICTURES[name]().expected.filter((triangle) => triangle < 0)).toHaveLength(0);
    }
  });

  test('each shows many triangles, and leaves hardly a pixel undecided', () => {
    for (const create of Object.values(REFERENCE_PICTURES)) {
      const { expected } = create();
      expect(new Set(expected).size).toBeGreaterThan(20);
      expect(expected.filter((triangle) => triangle === UNDECIDED).length / expected.length).toBeLessThan(
        0.01,
      );
    }
  });

  test('a wrong triangle, a wrong object, a hole and a stray pixel are all wrong', () => {
    const expected = Int32Array.of(5, EMPTY, UNDECIDED, 5, 5, 5, EMPTY);
    const ids = Int32Array.of(3, 5, -1, -1, 3, 9, 3, 6, 2, 5, -1, -1, 3, 0);
    expect(judgeIds(expected, ids, 3)).toEqual({ checkedPixels: 6, wrongPixels: 4 });
  });
});

test('the generated assembly has about 121,000 triangles, over a third of them slivers', async () => {
  const [{ geometry }] = await assembly.load();
  const { positions, indices } = geometry;
  let sliverCount = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[at + corner]));
    const sides = [vec3.distance(a, b), vec3.distance(b, c), vec3.distance(c, a)];
    sliverCount += Number(Math.max(...sides) > 4 * Math.min(...sides));
  }
  expect(Math.round(indices.length / 3000)).toBe(121);
  expect(sliverCount / (indices.length / 3)).toBeGreaterThan(1 / 3);
});

test('parts is 100,000 distinct meshes of 12 to 200 triangles', async () => {
  const geometries = (await parts.load()).map(({ geometry }) => geometry);
  const counts = new Set(geometries.map(({ indices }) => indices.length / 3));
  expect(new Set(geometries.map(({ positions }) => positions.subarray(0, 3).join())).size).toBe(100_000);
  expect([Math.min(...counts), Math.max(...counts)]).toEqual([12, 200]);
});

test('a step of the sweep can be named, and a model runs alone unless scenes are named too', () => {
  const model = { name: 'mine.glb' };
  const titles = (choices) => planOf(choices, { model }).scenes.map(titleOf);
  expect(titles({})).toEqual(['mine.glb']);
  expect(titles({ scenes: 'sweep-30,room,sweep-0.3' })).toEqual([
    'mine.glb',
    'room',
    'sweep-0.3',
    'sweep-30',
  ]);
});

test.each([0.05, 30, 400])(
  'frames of %f ms are timed in batches that drown a latency of 3 ms',
  async (frame) => {
    let [clock, lastBatch] = [0, 0];
    const time = await new BatchTimer(() => clock).time(async (count) => {
      lastBatch = 3 + count * frame;
      clock += lastBatch;
    });
    expect(lastBatch).toBeGreaterThanOrEqual(100);
    expect(time / frame).toBeGreaterThan(1);
    expect(time / frame).toBeLessThan(1.031);
  },
);

test("the sweep's triangles have the area on screen that each step names", async () => {
  // The eye is 10 away, under 45 degrees.
  const pixelsPerUnit = 500 / (20 * Math.tan(Math.PI / 8));
  for (const step of sweep) {
    const [{ geometry }] = await step.load(undefined, { width: 300, height: 500 });
    const leg = (geometry.positions[3] - geometry.positions[0]) * pixelsPerUnit;
    expect(leg ** 2 / 2 / step.trianglePixels).toBeCloseTo(1, 3);
  }
});

test('a dropped model is measured with every instance, and mirrored ones keep their fronts', () => {
  const mirrored = {
    mesh: 0,
    children: [],
    transform: Float64Array.of(-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
  };
  const { positions, indices } = flattened({
    meshes: [{ positions: [0, -1, 0, 1, 0, 0, 0, 1, 0] }],
    root: { mesh: 0, children: [mirrored] },
  });
  expect([...indices]).toEqual([0, 2, 1, 3, 4, 5]);
  expect([positions[3], positions[12]]).toEqual([-1, 1]);
});

test.each(['zmin', 'zmin,zmin-baseline'])(
  'another build takes part once with the contenders %s',
  (contenders) => {
    const names = planOf({ contenders }, { baseline: {} }).contenders.map(({ name }) => name);
    expect(names).toEqual(['zmin', 'zmin-baseline']);
  },
);
