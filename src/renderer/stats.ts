import counters from '../../shaders/shared/counters.wgsl';
import type { SceneTotals } from '../gpu/object-store.ts';
import type { FrameCounts } from '../gpu/queues.ts';

/** What each stage of a frame did. A stage counts only what the stages before it let through. */
export interface FrameStats {
  objects: { total: number; outside: number };
  clusters: { total: number; outside: number; facingAway: number; drawn: number };
  triangles: {
    /** Over all objects, without those that `createMesh` found degenerate. */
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
  /** By pass, if `timePasses` is set and the device can. */
  passMilliseconds?: Record<string, number>;
}

export function statsOf(counts: FrameCounts, totals: SceneTotals, redraws: number): FrameStats {
  const tally = (name: string): number => counts.tally(counters.constants[`TALLY_${name}`]);
  const drawn = counts.total('visibleClusters');
  return {
    objects: { total: totals.objects, outside: tally('OBJECTS_OUTSIDE') },
    clusters: {
      total: totals.clusters,
      outside: tally('CLUSTERS_OUTSIDE'),
      facingAway: tally('CLUSTERS_FACING'),
      drawn,
    },
    triangles: {
      total: totals.triangles,
      outside: tally('TRIANGLES_OUTSIDE'),
      facingAway: tally('TRIANGLES_FACING'),
      noSample: tally('TRIANGLES_NO_SAMPLE'),
      rasterized: counts.total('survivors'),
      clipped: counts.total('crossingTriangles'),
      large: counts.total('largeTriangles'),
    },
    tiles: counts.total('tiles'),
    parts: Math.max(1, Math.ceil(drawn / counts.clustersPerPart)),
    redraws,
  };
}
