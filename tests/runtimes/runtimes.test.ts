// Firefox and Deno compile WGSL with another compiler than Dawn does. On one driver, all must give the same bytes.

import { beforeAll, expect, test } from 'vitest';
import { runIn } from '../../tools/runtimes/run-in.ts';
import { device, takeFaults } from '../support/device.ts';
import drawScenes, { type Pictures, SCENES, SIZE } from './scenes.ts';

let onDawn: Pictures;

beforeAll(async () => {
  onDawn = await drawScenes(device);
});

function countDifferences(expected: number[], actual: number[]): number {
  expect(actual).toHaveLength(expected.length);
  return expected.filter((value, at) => value !== actual[at]).length;
}

test('Dawn draws every scene on lavapipe, each unlike the others', async () => {
  expect(device.adapterInfo.device).toContain('llvmpipe');
  expect(await takeFaults()).toEqual([]);
  const pictures = Object.values(onDawn);
  expect(new Set(pictures.map(({ pixels }) => String(pixels))).size).toBe(Object.keys(SCENES).length);
  for (const { ids } of pictures) {
    const coveredCount = ids.filter((id, at) => at % 2 === 0 && id >= 0).length;
    expect(coveredCount).toBeGreaterThan(0.05 * SIZE.width * SIZE.height);
  }
});

test.each(['deno', 'firefox'] as const)(
  '%s gives the pixels, depths and ids that Dawn gives',
  async (runtime) => {
    const pictures = await runIn<Pictures>(runtime, 'tests/runtimes/scenes.ts');
    for (const [scene, expected] of Object.entries(onDawn)) {
      for (const kind of ['pixels', 'depthBits', 'ids'] as const)
        expect.soft(countDifferences(expected[kind], pictures[scene][kind]), `${kind} of "${scene}"`).toBe(0);
    }
  },
);
