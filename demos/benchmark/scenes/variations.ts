// What a feature costs, against the same scene without it.

import { type BenchmarkScene, rgb } from '../scene.ts';
import { crowd } from './crowd.ts';
import { dragon } from './dragon.ts';
import { field } from './field.ts';
import { box, geometryOf } from './solids.ts';

function variationOf(scene: BenchmarkScene, suffix: string, maxTimeRatio: number): BenchmarkScene {
  return {
    ...scene,
    name: `${scene.name}-${suffix}`,
    baselines: [],
    goals: [{ scene, speedup: 1 / maxTimeRatio }],
  };
}

export const dragonDrawing: BenchmarkScene = {
  ...variationOf(dragon, 'drawing', 2),
  look: { style: 'drawing' },
};

export const fieldDrawing: BenchmarkScene = {
  ...variationOf(field, 'drawing', 2),
  look: { style: 'drawing', lodScope: 'all' },
  isSlow: true,
};

export const dragonFourSamples: BenchmarkScene = {
  ...variationOf(dragon, '4-samples', 3),
  look: { samples: 4 },
};

/** What is drawn while the camera moves. Its shadows need levels of detail. */
export const dragonStudio: BenchmarkScene = {
  ...variationOf(dragon, 'studio', 2),
  look: { passes: 1 },
};

const cube = geometryOf(box([-0.2, 0.2], [-0.2, 0.2], [-0.2, 0.2]));

/** A cube in a layer of its own moves before the crowd, and the camera stands still. */
export const crowdWithMover: BenchmarkScene = {
  ...variationOf(crowd, 'mover', 1 / 4),
  isCameraStill: true,
  load: async (assets, size) => [
    ...(await crowd.load(assets, size)),
    { geometry: cube, color: rgb('#e4572e'), places: [[0, 1, 1.5]], moves: true },
  ],
};

/** Inside a three.js scene, against the crowd alone and against three.js drawing all of it. */
export const crowdInThree: BenchmarkScene = {
  ...crowd,
  name: 'crowd-in-three',
  owner: 'zmin-in-three',
  goals: [
    { scene: crowd, contender: 'zmin', speedup: 1 / 1.25 },
    { scene: crowd, contender: 'three.js', speedup: 5 },
  ],
};
