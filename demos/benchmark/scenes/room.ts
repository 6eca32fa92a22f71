// A hall with two rows of columns, in metres. The camera stands in it, so the floorboards, carpet,
// walls, panelling, beams, table and benches all run from behind the eye into the picture.
// Of its 480 triangles about 180 face the camera in view, and 50 of those cross the near plane.
// They cover each pixel 1.9 times on average.

import { type BenchmarkScene, rgb } from '../scene.ts';
import { dragon } from './dragon.ts';
import { box, column, type Face, geometryOf, level, post, reversed } from './solids.ts';

const WIDTH = [-5, 5] as const;
const LENGTH = [-13, 7] as const;
const [FAR_END] = LENGTH;
const CEILING = 4.2;
const ROWS = [-3, 3];
const BAYS = [-10, -6, -2, 2];

const around = (centre: number, reach: number) => [centre - reach, centre + reach] as const;
const atColumns = (make: (x: number, z: number) => Face[]): Face[] =>
  ROWS.flatMap((x) => BAYS.flatMap((z) => make(x, z)));
const floorboards = (lefts: number[]): Face[] => lefts.map((x) => level([x, x + 1], 0, LENGTH));

/** A long top on a trestle near each end. */
function trestle(x: number, halfWidth: number, height: number): Face[] {
  const legs = [-3.6, 5].flatMap((z) =>
    post(around(x, 0.7 * halfWidth), [0, height - 0.08], around(z, 0.06)),
  );
  return [...box(around(x, halfWidth), [height - 0.08, height], [-4, 5.4]), ...legs];
}

const FACES_BY_COLOR: Record<string, Face[]> = {
  '#f4ead8': post(WIDTH, [0, CEILING], LENGTH).map(reversed),
  '#ffffff': [
    reversed(level(WIDTH, CEILING, LENGTH)),
    ...atColumns((x, z) => column(x, [0.3, 3.5], z, 0.28, 8)),
  ],
  '#f0b878': floorboards([-5, -3, -1, 1, 3]),
  '#dc9f60': floorboards([-4, -2, 0, 2, 4]),
  '#d8574a': [level([-1.7, 1.7], 0.02, [-10.5, 6])],
  '#6f9f98': post(around(0, 4.95), [0, 1.2], [FAR_END + 0.05, 6.95]).map(reversed),
  '#bdb6aa': [
    ...atColumns((x, z) => box(around(x, 0.38), [0, 0.3], around(z, 0.38))),
    ...box([-2.2, 2.2], [0, 0.25], [FAR_END, FAR_END + 2]),
  ],
  '#a87648': [
    ...ROWS.flatMap((x) => box(around(x, 0.3), [3.5, 3.9], LENGTH)),
    ...box([-1.1, 1.1], [0.25, 3.1], [FAR_END, FAR_END + 0.15]),
  ],
  '#c8935c': BAYS.flatMap((z) => box(WIDTH, [3.9, CEILING], around(z, 0.15))),
  '#fff6e6': trestle(0, 0.55, 0.78),
  '#8fb8d8': [-1.05, 1.05].flatMap((x) => trestle(x, 0.2, 0.46)),
  '#a9d8ff': [-8, -4, 0].flatMap((z) => box([-5, -4.94], [1.6, 3.4], around(z, 0.9))),
};

export const room: BenchmarkScene = {
  name: 'room',
  eye: [1.3, 2, 4.4],
  target: [-1.5, 0.7, -4],
  goals: [
    { contender: 'pipeline', speedup: 0.4 },
    { scene: dragon, speedup: 1 },
  ],
  load: async () =>
    Object.entries(FACES_BY_COLOR).map(([color, faces]) => ({
      geometry: geometryOf(faces),
      color: rgb(color),
      places: [[0, 0, 0]],
    })),
};
