import { describe, expect, test } from 'vitest';
import { fitToUnitSphere } from '../../demos/benchmark/assets.ts';
import { BatchTimer } from '../../demos/benchmark/batch-timer.ts';
import { comparePictures } from '../../demos/benchmark/compare-pictures.ts';
import { pipeline } from '../../demos/benchmark/contenders/pipeline.ts';
import { zmin } from '../../demos/benchmark/contenders/zmin.ts';
import { reportOf } from '../../demos/benchmark/report.ts';
import { dragon } from '../../demos/benchmark/scenes/dragon.ts';
import { flattened } from '../../demos/benchmark/scenes/own-model.ts';
import { sweep } from '../../demos/benchmark/scenes/sweep.ts';
import { speedupOf, spreadOf } from '../../demos/benchmark/statistics.ts';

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

test.each([
  [200, true, '2.00, met'],
  [199, false, '2.00, missed'],
])('the report judges a pipeline frame of %i ms against one of 100', (milliseconds, isSame, verdict) => {
  const comparison = { coverageShiftPixels: 0, shadingShiftPixels: 0, isSame };
  const measurements = [
    { contender: zmin, scene: dragon, frameMilliseconds: [100] },
    { contender: pipeline, scene: dragon, frameMilliseconds: [milliseconds], comparison },
  ];
  const { tables, picturesAgree } = reportOf({
    adapter: { name: 'a GPU', isSoftware: false },
    has64BitAtomics: false,
    size: { width: SIDE, height: SIDE },
    frames: 1,
    scenes: [{ scene: dragon, triangles: 1, picture: disc(), measurements }],
  });
  expect(tables[0].rows.map((row) => row.at(-1))).toEqual([verdict]);
  expect(picturesAgree).toBe(isSame);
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
