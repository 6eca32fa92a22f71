import type { BenchmarkScene, Point } from '../scene.ts';
import { DRAGON_COLOR, dragon } from './dragon.ts';

function squareOf(side: number): Omit<BenchmarkScene, 'name' | 'goals'> {
  const steps = Array.from({ length: side }, (_, i) => i);
  const places = steps.flatMap((j) => steps.map((i): Point => [2 * i - (side - 1), 0, -2 * j]));
  return {
    eye: [0, 6, 6],
    target: [0, 0, -8],
    lodError: 1,
    load: async (assets) => [{ geometry: await assets.dragon(), color: DRAGON_COLOR, places }],
  };
}

export const field: BenchmarkScene = {
  ...squareOf(34),
  name: 'field',
  goals: [
    { contender: 'pipeline', scene: dragon, speedup: 1 },
    { contender: 'pipeline-with-levels', speedup: 1 },
  ],
};

/** Ten times the dragons, over ten times the ground. */
export const wideField: BenchmarkScene = {
  ...squareOf(108),
  name: 'wide-field',
  baselines: [],
  goals: [{ scene: field, speedup: 1 / 1.5 }],
};

/** A hundred times the dragons. Most are a few pixels wide. */
export const horizon: BenchmarkScene = {
  ...squareOf(340),
  name: 'horizon',
  baselines: [],
  goals: [{ contender: 'pipeline', scene: dragon, speedup: 1 / 2 }],
};
