// The same picture from triangles of one size after another.

import { LENS } from '../conditions.ts';
import { type Batch, type BenchmarkScene, type Geometry, type Point, rgb, type Size } from '../scene.ts';

const AREAS_IN_PIXELS = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];
/** The goals against the pipeline, by area. */
const SPEEDUPS: Record<number, number> = { 3: 1.4, 30: 0.75, 1000: 0.4 };
const DISTANCE = 10;
/** Cushions lie this far apart, so that one mesh serves for millions of triangles. */
const PITCH_PIXELS = 144;
const SIDE_PIXELS = 134;
const HEIGHT_SHARE = 0.15;

function cushion(cells: number, side: number): Geometry {
  const positions = new Float32Array(3 * (cells + 1) ** 2);
  const indices = new Uint32Array(6 * cells ** 2);
  for (let row = 0, vertex = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++, vertex++) {
      const [u, v] = [column / cells, row / cells];
      const height = HEIGHT_SHARE * Math.sin(Math.PI * u) * Math.sin(Math.PI * v);
      positions.set([side * (u - 0.5), side * (v - 0.5), side * height], 3 * vertex);
      if (row === cells || column === cells) continue;
      const above = vertex + cells + 1;
      indices.set([vertex, vertex + 1, above + 1, vertex, above + 1, above], 6 * (row * cells + column));
    }
  }
  return { positions, indices, levelsOfDetail: false };
}

function cushions(areaInPixels: number, { width, height }: Size): Batch {
  const unitsPerPixel = (2 * DISTANCE * Math.tan((LENS.fovYDegrees * Math.PI) / 360)) / height;
  const cellPixels = Math.sqrt(2 * areaInPixels);
  const cells = Math.round(SIDE_PIXELS / cellPixels);
  const offsets = (pixels: number): number[] => {
    const length = Math.ceil(pixels / PITCH_PIXELS);
    return Array.from({ length }, (_, i) => (i - (length - 1) / 2) * PITCH_PIXELS * unitsPerPixel);
  };
  const places = offsets(height).flatMap((y) => offsets(width).map((x): Point => [x, y, 0]));
  return { geometry: cushion(cells, cells * cellPixels * unitsPerPixel), color: rgb('#6fd3ae'), places };
}

export const sweep = AREAS_IN_PIXELS.map((trianglePixels): BenchmarkScene => {
  const batches = new WeakMap<Size, Batch>();
  return {
    name: 'sweep',
    trianglePixels,
    eye: [0, 0, DISTANCE],
    target: [0, 0, 0],
    goals: trianglePixels in SPEEDUPS ? [{ contender: 'pipeline', speedup: SPEEDUPS[trianglePixels] }] : [],
    async load(_, size) {
      const batch = batches.get(size) ?? cushions(trianglePixels, size);
      batches.set(size, batch);
      return [batch];
    },
  };
});
