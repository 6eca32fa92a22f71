// What a frame costs on any device, in counts and not in time.

import { BACKGROUND, viewpointAt } from '../../demos/benchmark/conditions.ts';
import type { Drawing } from '../../demos/benchmark/contender.ts';
import { zmin, zmin32 } from '../../demos/benchmark/contenders/zmin.ts';
import { ATOMIC_64_FEATURE, requestBenchmarkAdapter } from '../../demos/benchmark/device.ts';
import type { Plan } from '../../demos/benchmark/plan.ts';
import { WARM_UP_FRAMES } from '../../demos/benchmark/run.ts';
import { type BenchmarkScene, type Size, triangleCount } from '../../demos/benchmark/scene.ts';
import type { Table } from '../../demos/benchmark/study.ts';
import { nodeAssets, startDawn } from './in-node.ts';
import {
  busiestThread,
  type CountingDevice,
  createCountingDevice,
  totalOf,
  type Work,
} from './work/counting-device.ts';

function coveredPixels(pixels: Uint8ClampedArray): number {
  const background = BACKGROUND.map((channel) => Math.round(255 * channel));
  let count = 0;
  for (let at = 0; at < pixels.length; at += 4)
    count += Number(background.some((level, channel) => pixels[at + channel] !== level));
  return count;
}

async function steadyFrameOf(
  drawing: Drawing,
  { takeWork }: CountingDevice,
  scene: BenchmarkScene,
  size: Size,
): Promise<Work> {
  for (let frame = 0; frame <= WARM_UP_FRAMES; frame++) {
    await takeWork();
    drawing.draw(viewpointAt(scene, frame, size));
    await drawing.finished();
  }
  return takeWork();
}

function cellsOf(work: Work, triangles: number, pixels: number): string[] {
  const [pass, accesses] = busiestThread(work);
  return [
    pixels.toLocaleString('en'),
    ...(['triangles', 'samples', 'atomics'] as const).map((name) =>
      (totalOf(work, name) / pixels).toPrecision(3),
    ),
    ((4 * totalOf(work, 'wordsRead')) / triangles).toLocaleString('en', { maximumSignificantDigits: 3 }),
    `${work.dispatches}`,
    `${accesses} (${pass})`,
  ];
}

export async function benchWork({ scenes, size }: Plan, onProgress: (text: string) => void): Promise<Table> {
  const adapter = await requestBenchmarkAdapter(await startDawn());
  const has64 = adapter.features.has(ATOMIC_64_FEATURE);
  const counting = await createCountingDevice(adapter, has64 ? [ATOMIC_64_FEATURE] : []);
  const paths = has64 ? { '32-bit': zmin32, '64-bit': zmin } : { '32-bit': zmin };
  const assets = nodeAssets();
  const rows: string[][] = [];
  try {
    for (const scene of scenes) {
      const batches = await scene.load(assets, size);
      const title = scene.trianglePixels ? `${scene.name} at ${scene.trianglePixels}` : scene.name;
      for (const [path, contender] of Object.entries(paths)) {
        onProgress(`${title}, ${path}: counting`);
        const drawing = await contender.prepare(counting.device, batches, size);
        const work = await steadyFrameOf(drawing, counting, scene, size);
        const pixels = coveredPixels(await drawing.readPixels());
        drawing.destroy();
        rows.push([title, path, ...cellsOf(work, triangleCount(batches), pixels)]);
      }
    }
  } finally {
    counting.device.destroy();
  }
  return {
    title: 'Work',
    note: 'One frame, by shaders that count. Triangles set up, samples tested and atomics are for each covered pixel, and bytes read from storage buffers for each triangle of the scene. The last column is the most loads, stores and atomics of any one thread.',
    head: [
      'Scene',
      'Path',
      'Covered pixels',
      'Triangles',
      'Samples',
      'Atomics',
      'Bytes',
      'Dispatches',
      'One thread',
    ],
    rows,
  };
}
