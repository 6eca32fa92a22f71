import { type BenchmarkScene, rgb } from '../scene.ts';

export const DRAGON_COLOR = rgb('#d9d4c7');

export const dragon: BenchmarkScene = {
  name: 'dragon',
  eye: [0, 0, 2],
  target: [0, 0, 0],
  goals: [{ contender: 'pipeline', speedup: 2 }],
  load: async (assets) => [{ geometry: await assets.dragon(), color: DRAGON_COLOR, places: [[0, 0, 0]] }],
};
