import { type BenchmarkScene, type Geometry, rgb } from '../scene.ts';

const OCTAVES = 7;

function heightAt(x: number, z: number): number {
  let height = 0;
  for (let octave = 0, u = 3 * x, v = 3 * z; octave < OCTAVES; octave++) {
    height += (0.12 * Math.sin(u + octave) * Math.sin(v + 2 * octave)) / 2 ** octave;
    // Each octave is turned against the last, so that no direction stands out.
    const turned = 1.6 * u + 1.2 * v;
    v = 1.6 * v - 1.2 * u;
    u = turned;
  }
  return height;
}

/** Rough ground from -1 to 1 in x and z, of at least this many triangles. */
export function hills(triangleCount: number): Geometry {
  const cells = Math.ceil(Math.sqrt(triangleCount / 2));
  const side = cells + 1;
  const positions = new Float32Array(3 * side ** 2);
  const indices = new Uint32Array(6 * cells ** 2);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const [x, z, vertex] = [(2 * column) / cells - 1, (2 * row) / cells - 1, row * side + column];
      positions.set([x, heightAt(x, z), z], 3 * vertex);
      if (row === cells || column === cells) continue;
      const below = vertex + side;
      indices.set([vertex, below, vertex + 1, vertex + 1, below, below + 1], 6 * (row * cells + column));
    }
  }
  return { positions, indices };
}

let geometry: Geometry | undefined;

/** One mesh that is several times as large as a binding may be, all in view and drawn exactly. */
export const terrain: BenchmarkScene = {
  name: 'terrain',
  eye: [0, 1.6, 2.2],
  target: [0, -0.25, 0],
  baselines: [],
  goals: [],
  isSlow: true,
  async load() {
    geometry ??= { ...hills(30_000_000), levelsOfDetail: false };
    return [{ geometry, color: rgb('#b9c79a'), places: [[0, 0, 0]] }];
  },
};
