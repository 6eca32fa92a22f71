import cluster from '../../../shaders/shared/cluster.wgsl';

const { MAX_CLUSTER_TRIANGLES } = cluster.constants;

const GROUP_CLUSTERS = 16;
/** A group's deviation is about this many times that of its children. */
const USUAL_GROWTH = 1.8;
/** The ceiling is this many times the deviation that the middle group is expected to have. */
const HEADROOM = 1.5;
const MAX_TRIALS = 8;
/** A round gets one trial for each time that the mesh has this many times its triangles. */
const SHRINKAGE_PER_TRIAL = 8;
/** From a round of so few triangles on, every witness is kept: they cost little, and each stands for much. */
const FEW_TRIANGLES = 8192;

/**
 * What each round of simplifying aims at. One place with a large error would pass it on to ever wider
 * groups, so a round has a ceiling that follows the usual error, and a group that cannot meet it waits.
 */
export class Schedule {
  groupTriangles = GROUP_CLUSTERS * MAX_CLUSTER_TRIANGLES;
  ceiling = Infinity;
  trials = 1;
  keepsAllWitnesses = false;
  readonly #exactTriangles: number;
  #expectedDeviations: number[] = [];
  #stalledGroups = 0;

  constructor(exactTriangles: number) {
    this.#exactTriangles = exactTriangles;
  }

  /** Learns from the groups since the last call. */
  startRound(triangleCount: number): void {
    const expected = this.#expectedDeviations.sort((a, b) => a - b);
    if (expected.length > 0) this.ceiling = HEADROOM * expected[expected.length >> 1];
    // Groups stall when their locked borders are most of them.
    if (this.#stalledGroups > expected.length) this.groupTriangles *= 2;
    this.trials = Math.min(MAX_TRIALS, Math.ceil(this.#exactTriangles / triangleCount / SHRINKAGE_PER_TRIAL));
    this.keepsAllWitnesses = triangleCount <= FEW_TRIANGLES;
    this.#expectedDeviations = [];
    this.#stalledGroups = 0;
  }

  noteSimplified(deviation: number): void {
    this.#expectedDeviations.push(USUAL_GROWTH * deviation);
  }

  noteWaiting(deviation: number): void {
    this.#expectedDeviations.push(deviation);
  }

  noteStalled(): void {
    this.#stalledGroups++;
  }
}

/** About half, in whole clusters. */
export function targetFor(triangleCount: number): number {
  const half = Math.ceil(triangleCount / 2);
  if (half < 2 * MAX_CLUSTER_TRIANGLES) return half;
  return Math.round(half / MAX_CLUSTER_TRIANGLES) * MAX_CLUSTER_TRIANGLES;
}
