// The pipeline as an engine would use it: the host culls each instance to the view, and gives it the
// coarsest of a halving chain of simplified meshes that is within the error.

import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { LENS, type Viewpoint } from '../conditions.ts';
import type { Contender } from '../contender.ts';
import { MeshStore } from '../mesh-store.ts';
import type { Batch, Geometry, Point } from '../scene.ts';
import { type ChoosingBatch, preparePipeline } from './pipeline.ts';

const MIN_TRIANGLES = 64;
const SLOPE_Y = Math.tan((LENS.fovYDegrees * Math.PI) / 360);

interface Level {
  geometry: Geometry;
  /** The simplifier's estimate, summed along the chain. */
  error: number;
}

function halved({ geometry: { positions, indices }, error }: Level): Level {
  const target = 3 * Math.floor(indices.length / 6);
  const [kept, added] = MeshoptSimplifier.simplify(indices, positions, 3, target, Infinity, [
    'ErrorAbsolute',
  ]);
  const [newNumbers, vertexCount] = MeshoptSimplifier.compactMesh(kept);
  const compact = new Float32Array(3 * vertexCount);
  newNumbers.forEach((to, from) => {
    if (to < vertexCount) compact.set(positions.subarray(3 * from, 3 * from + 3), 3 * to);
  });
  return { geometry: { positions: compact, indices: new Uint32Array(kept) }, error: error + added };
}

function chainOf(geometry: Geometry): Level[] {
  const chain: Level[] = [{ geometry, error: 0 }];
  for (let count = geometry.indices.length / 3; count > MIN_TRIANGLES; count /= 2) {
    chain.push(halved(chain[chain.length - 1]));
  }
  return chain;
}

function radiusOf({ positions: p }: Geometry): number {
  let radius = 0;
  for (let at = 0; at < p.length; at += 3) radius = Math.max(radius, Math.hypot(p[at], p[at + 1], p[at + 2]));
  return radius;
}

/** The error that an instance may have, or -1 if it is out of view. */
function allowedError({ view, lodError, size }: Viewpoint, place: Point, radius: number): number {
  const [x, y, z] = [0, 1, 2].map(
    (row) => view[row] * place[0] + view[4 + row] * place[1] + view[8 + row] * place[2] + view[12 + row],
  );
  const isBeside = (offset: number, slope: number): boolean =>
    Math.abs(offset) + slope * z > radius * Math.hypot(1, slope);
  if (isBeside(x, (SLOPE_Y * size.width) / size.height) || isBeside(y, SLOPE_Y)) return -1;
  return (lodError * Math.max(0, -z - radius) * 2 * SLOPE_Y) / size.height;
}

function batchesByLevel({ geometry, color, places }: Batch, chain: Level[]): ChoosingBatch[] {
  const radius = radiusOf(geometry);
  const choices = new WeakMap<Viewpoint, Point[][]>();
  function choose(viewpoint: Viewpoint): Point[][] {
    const byLevel = chain.map((): Point[] => []);
    for (const place of places) {
      const allowed = allowedError(viewpoint, place, radius);
      if (allowed >= 0) byLevel[chain.findLastIndex(({ error }) => error <= allowed)].push(place);
    }
    choices.set(viewpoint, byLevel);
    return byLevel;
  }
  return chain.map((level, i) => ({
    geometry: level.geometry,
    color,
    places,
    placesAt: (viewpoint) => (choices.get(viewpoint) ?? choose(viewpoint))[i],
  }));
}

const chains = new MeshStore<Level[]>();

export const pipelineWithLevels: Contender = {
  name: 'pipeline-with-levels',
  family: 'pipeline',
  simplifies: true,
  runsOn: () => true,
  async prepare(device, batches, size) {
    await MeshoptSimplifier.ready;
    const { meshOf, milliseconds } = await chains.meshesFor(batches, (geometries) => geometries.map(chainOf));
    const levels = batches.flatMap((batch) => batchesByLevel(batch, meshOf(batch.geometry)));
    const drawing = await preparePipeline(device, levels, size);
    return { ...drawing, meshMilliseconds: milliseconds + drawing.meshMilliseconds };
  },
};
