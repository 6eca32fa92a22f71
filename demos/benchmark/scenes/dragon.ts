import { type BenchmarkScene, rgb } from '../scene.ts';

export const DRAGON_COLOR = rgb('#d9d4c7');

export const dragon: BenchmarkScene = {
  name: 'dragon',
  eye: [0, 0, 2],
  target: [0, 0, 0],
  goals: [{ contender: 'pipeline', speedup: 2.5 }],
  load: async (assets) => [{ geometry: await assets.dragon(), color: DRAGON_COLOR, places: [[0, 0, 0]] }],
};

/** The flank all but fills the picture, so the scan's triangles are many pixels each. */
export const closeUp: BenchmarkScene = {
  ...dragon,
  name: 'close-up',
  eye: [-0.1, -0.15, 0.5],
  target: [-0.1, -0.15, 0],
  goals: [],
};
