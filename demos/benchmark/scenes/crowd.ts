import type { BenchmarkScene, Point } from '../scene.ts';
import { DRAGON_COLOR } from './dragon.ts';

const SIDE = [0, 1, 2, 3];
const places = SIDE.flatMap((j) => SIDE.map((i): Point => [2 * i - 3, 0, -2 * j]));

export const crowd: BenchmarkScene = {
  name: 'crowd',
  eye: [0, 2, 5],
  target: [0, 0, -2],
  goals: [{ contender: 'pipeline', speedup: 8 }],
  load: async (assets) => [{ geometry: await assets.dragon(), color: DRAGON_COLOR, places }],
};
