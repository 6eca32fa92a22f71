import counters from '../../shaders/common/counters.wgsl';
import type { FrameCounts } from '../gpu/queues.ts';
import type { Picture } from './draw-picture.ts';
import type { SceneTotals } from './residency/object-store.ts';

/** What each stage of a frame did. A stage counts only what the stages before it let through. */
export interface FrameStats {
  objects: { total: number; outside: number };
  clusters: {
    /** Of the exact meshes, over all objects. */
    total: number;
    /** Those that the objects in view offered, at the levels that their distance may call for. */
    candidates: number;
    /** Too coarse, or finer than needed. */
    otherLevel: number;
    outside: number;
    facingAway: number;
    noSample: number;
    occluded: number;
    drawn: number;
  };
  triangles: {
    /** Over all objects, without those that `createMesh` found degenerate or repeated. */
    total: number;
    outside: number;
    facingAway: number;
    noSample: number;
    /** Those that passed every test. */
    rasterized: number;
    /** Of these, the ones that crossed the near or far plane or the guard band. */
    clipped: number;
    /** Triangles and clipped pieces that were drawn by tiles. */
    large: number;
  };
  tiles: number;
  /** How many parts the visible clusters were drawn in. */
  parts: number;
  /** How often the frame was drawn again because a queue was full. */
  redraws: number;
  /** Over all views. The other numbers add up the layers that were drawn. */
  layers: { drawn: number; kept: number };
  /** By pass, if `timePasses` is set and the device can. */
  passMilliseconds?: Record<string, number>;
}

export function statsOf(counts: FrameCounts, { layers }: Picture, redraws: number): FrameStats {
  const drawnLayers = layers.filter(({ kept }) => !kept);
  const total = (name: keyof SceneTotals): number =>
    drawnLayers.reduce((sum, { frame }) => sum + frame.totals[name], 0);
  const tally = (name: string): number => counts.tally(counters.constants[`TALLY_${name}`]);
  const drawn = counts.total('visibleClusters');
  const candidates = counts.total('candidates');
  const culledClusters = {
    outside: tally('CLUSTERS_OUTSIDE'),
    facingAway: tally('CLUSTERS_FACING'),
    noSample: tally('CLUSTERS_NO_SAMPLE'),
    occluded: tally('CLUSTERS_OCCLUDED'),
  };
  const triangles = {
    outside: tally('TRIANGLES_OUTSIDE'),
    facingAway: tally('TRIANGLES_FACING'),
    rasterized:
      counts.total('tinyTriangles') + counts.total('smallTriangles') + counts.total('otherTriangles'),
  };
  // The most common fate is not counted on the GPU, which saves an atomic for each.
  const rest = (all: number, fates: Record<string, number>): number =>
    Object.values(fates).reduce((left, count) => left - count, all);
  return {
    objects: { total: total('objects'), outside: total('objects') - tally('OBJECTS_IN_VIEW') },
    clusters: {
      total: total('clusters'),
      candidates,
      otherLevel: rest(candidates - drawn, culledClusters),
      ...culledClusters,
      drawn,
    },
    triangles: {
      total: total('triangles'),
      ...triangles,
      noSample: rest(tally('TRIANGLES_TESTED'), triangles),
      clipped: counts.total('crossingTriangles'),
      large: counts.total('largeTriangles'),
    },
    tiles: counts.total('tiles'),
    parts: Math.max(1, Math.ceil(drawn / counts.clustersPerPart)),
    redraws,
    layers: { drawn: drawnLayers.length, kept: layers.length - drawnLayers.length },
  };
}
