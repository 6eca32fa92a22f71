// A plant of 100,000 pipes, ducts and cones, no two alike, as a building model has them.

import { randomNumbers } from '../random.ts';
import { type Batch, type BenchmarkScene, type Geometry, type Point, rgb } from '../scene.ts';

const COLUMNS = 100;
const STOREY_COLORS = ['#8d99a6', '#4f86b8', '#e5b04c', '#5aa58a', '#e2673f'].map(rgb);
const STOREYS = 10;
const PITCH = 0.014;
/** A closed prism of n sides has 4n - 4 triangles, so these give 12 and 200. */
const MIN_SIDES = 4;
const MAX_SIDES = 51;

function prism(random: () => number): Geometry {
  const sides = Math.round(MIN_SIDES * (MAX_SIDES / MIN_SIDES) ** random());
  const axis = Math.floor(3 * random());
  const halfLength = PITCH * (0.2 + 0.28 * random());
  const radius = PITCH * (0.08 + 0.2 * random());
  const radii = [radius, radius * Math.min(1, 0.4 + 2 * random())];
  const positions = new Float32Array(6 * sides);
  const indices: number[] = [];
  for (let side = 0; side < sides; side++) {
    const angle = (2 * Math.PI * (side + 0.5)) / sides;
    for (const end of [0, 1]) {
      const at = 3 * (2 * side + end);
      positions[at + axis] = (2 * end - 1) * halfLength;
      positions[at + ((axis + 1) % 3)] = radii[end] * Math.cos(angle);
      positions[at + ((axis + 2) % 3)] = radii[end] * Math.sin(angle);
    }
    const [here, next] = [2 * side, 2 * ((side + 1) % sides)];
    indices.push(here, next, next + 1, here, next + 1, here + 1);
    if (here > 0 && next > 0) indices.push(0, next, here, 1, here + 1, next + 1);
  }
  return { positions, indices: Uint32Array.from(indices), levelsOfDetail: false };
}

function plant(): Batch[] {
  const random = randomNumbers();
  const centred = (index: number, count: number): number => PITCH * (index - (count - 1) / 2);
  return Array.from({ length: STOREYS * COLUMNS ** 2 }, (_, i) => {
    const [column, row, storey] = [
      i % COLUMNS,
      Math.floor(i / COLUMNS) % COLUMNS,
      Math.floor(i / COLUMNS ** 2),
    ];
    const place: Point = [centred(column, COLUMNS), 2 * centred(storey, STOREYS), centred(row, COLUMNS)];
    return { geometry: prism(random), color: STOREY_COLORS[storey % STOREY_COLORS.length], places: [place] };
  });
}

let batches: Batch[] | undefined;

export const parts: BenchmarkScene = {
  name: 'parts',
  eye: [0.6, 0.55, 0.95],
  target: [0, -0.2, 0],
  goals: [],
  baselines: ['pipeline', 'three.js'],
  isSlow: true,
  load: async () => (batches ??= plant()),
};
