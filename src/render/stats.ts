import queues from '../../shaders/common/queues.wgsl';
import type { Picture } from './composite.ts';
import type { FrameCounts } from './queues.ts';
import type { SceneTotals } from './residency/residency.ts';

/** How a frame with baked meshes stands with their pages. */
export interface StreamingStats {
  /** False while the renderer is going to draw the frame again, with more pages. It is true once `finished()`. */
  isFinal: boolean;
  /** Those that are known to be needed, and are on their way. */
  missingPages: number;
  /** Set if not all that the view needs fits `memoryBudgetBytes`, so that it is drawn coarser than was asked. */
  isOverBudget: boolean;
  /** The greatest error of the surfaces where they lack pages, for either reason. 0 if they lack none. */
  errorPixels: number;
  /** Of geometry and images, with those that are kept from earlier views. */
  residentPages: number;
  residentBytes: number;
  budgetBytes: number;
}

/** What each stage of a frame did. A stage counts only what the stages before it let through. */
export interface FrameStats {
  /** In a scene of over 4,096 objects, `outside` also counts whole groups that fall between the samples. */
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
  /** How many batches the visible clusters were drawn in. */
  parts: number;
  /** How often the frame was drawn again because a queue was full. */
  redraws: number;
  /** Over all views. The other numbers add up the layers that were drawn. */
  layers: { drawn: number; kept: number };
  /** In the studio look. The other numbers are those of the last pass that was drawn, without its shadows. */
  passes?: { drawn: number; total: number };
  /** If the scene has baked meshes. */
  streaming?: StreamingStats;
  /** By pass, if `timePasses` is set and the device can. */
  passMilliseconds?: Record<string, number>;
}

export function statsOf(counts: FrameCounts, { layers }: Picture, redraws: number): FrameStats {
  const drawnLayers = layers.filter(({ keptFrom }) => !keptFrom);
  const total = (name: keyof SceneTotals): number =>
    drawnLayers.reduce((sum, { visibility }) => sum + visibility.view.totals[name], 0);
  const q = queues.constants;
  const drawn = counts.total('visibleClusters');
  const candidates = counts.total('candidates');
  const culledClusters = {
    outside: counts.tally(q.TALLY_CLUSTERS_OUTSIDE),
    facingAway: counts.tally(q.TALLY_CLUSTERS_FACING),
    noSample: counts.tally(q.TALLY_CLUSTERS_NO_SAMPLE),
    occluded: counts.tally(q.TALLY_CLUSTERS_OCCLUDED),
  };
  const triangles = {
    outside: counts.tally(q.TALLY_TRIANGLES_OUTSIDE),
    facingAway: counts.tally(q.TALLY_TRIANGLES_FACING),
    rasterized:
      counts.total('tinyTriangles') + counts.total('smallTriangles') + counts.total('otherTriangles'),
  };
  // The most common fate is not counted on the GPU, which saves an atomic for each.
  const rest = (all: number, fates: Record<string, number>): number =>
    Object.values(fates).reduce((left, count) => left - count, all);
  return {
    objects: { total: total('objects'), outside: total('objects') - counts.tally(q.TALLY_OBJECTS_IN_VIEW) },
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
      noSample: rest(counts.tally(q.TALLY_TRIANGLES_TESTED), triangles),
      clipped: counts.total('crossingTriangles'),
      large: counts.total('largeTriangles'),
    },
    tiles: counts.total('tiles'),
    parts: Math.max(1, Math.ceil(drawn / counts.clustersPerBatch)),
    redraws,
    layers: { drawn: drawnLayers.length, kept: layers.length - drawnLayers.length },
  };
}
