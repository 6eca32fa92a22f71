import { MAX_CLUSTER_TRIANGLES } from '../layout.ts';

const GROUP_CLUSTERS = 16;
const KEPT_SHARE = 0.5;
/** The last levels of a large mesh cost little to build, and a crowd draws them thousands of times. */
const LATE_KEPT_SHARE = 0.7;
/**
 * A first level of half the triangles would cost as much as all the others. Its error would be so small
 * that it is chosen only where triangles are many pixels wide, and so are few.
 */
const EARLY_KEPT_SHARES = [3 / 16, 1 / 3];
/** Only a mesh of more than this takes the early and the late shares. */
const LARGE_MESH_TRIANGLES = 100_000;
/** A group's deviation is about this many times that of its children. */
const USUAL_GROWTH = 1.8;
/** The ceiling is this many times the deviation that the middle group is expected to have. */
const HEADROOM = 1.5;
const MAX_TRIALS = 8;
/** A round repeats its trials until they have taken this many times the mesh's triangles, or the most below. */
const TRIAL_FACTOR = 1.5;
const MAX_TRIAL_TRIANGLES = 36_000;
/** Rounds of so few triangles cost little, and are drawn most. They get the closest measuring. */
const FEW_TRIANGLES = 8192;

/**
 * What each round of simplifying aims at. One place with a large error would pass it on to ever wider
 * groups, so a round has a ceiling that follows the usual error, and a group that cannot meet it waits.
 */
export class Schedule {
  groupTriangles = GROUP_CLUSTERS * MAX_CLUSTER_TRIANGLES;
  ceiling = Infinity;
  trials = 1;
  isThorough = false;
  #keptShare: number;
  #round: number;
  readonly #maxGroupTriangles: number;
  readonly #exactTriangles: number;
  #expectedDeviations: number[] = [];
  #stalledGroups = 0;

  /** The early shares are only for a hierarchy that starts from the exact mesh. */
  constructor(exactTriangles: number, isExact: boolean, maxGroupTriangles: number) {
    this.#round = isExact ? 0 : EARLY_KEPT_SHARES.length;
    this.#maxGroupTriangles = maxGroupTriangles;
    this.#exactTriangles = exactTriangles;
    this.#keptShare = this.#nextKeptShare();
  }

  get canGrow(): boolean {
    return this.groupTriangles < this.#maxGroupTriangles;
  }

  /** How many of a group's triangles to keep; in whole clusters, where there are several. */
  targetFor(triangleCount: number): number {
    const target = Math.ceil(this.#keptShare * triangleCount);
    if (target < 2 * MAX_CLUSTER_TRIANGLES) return target;
    return Math.round(target / MAX_CLUSTER_TRIANGLES) * MAX_CLUSTER_TRIANGLES;
  }

  /** Learns from the groups since the last call. */
  startRound(triangleCount: number): void {
    const expected = this.#expectedDeviations.sort((a, b) => a - b);
    if (expected.length > 0) this.ceiling = HEADROOM * expected[expected.length >> 1];
    // Groups stall when their locked borders are most of them.
    if (this.#stalledGroups > expected.length && this.canGrow) this.groupTriangles *= 2;
    const budget = Math.min(TRIAL_FACTOR * this.#exactTriangles, MAX_TRIAL_TRIANGLES);
    this.trials = Math.min(MAX_TRIALS, Math.ceil(budget / triangleCount));
    if (triangleCount < this.#exactTriangles) this.#keptShare = this.#nextKeptShare();
    this.isThorough = triangleCount <= FEW_TRIANGLES;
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

  #nextKeptShare(): number {
    if (this.#exactTriangles <= LARGE_MESH_TRIANGLES) return KEPT_SHARE;
    return EARLY_KEPT_SHARES[this.#round++] ?? (this.trials === MAX_TRIALS ? LATE_KEPT_SHARE : KEPT_SHARE);
  }
}
