import { Deviation } from './deviation.ts';
import type { Patch } from './patch.ts';
import { collapseEdges, mergeVertices } from './reduce.ts';
import type { SurfaceIndex } from './surface-index.ts';

/** A result that keeps more than this share of the triangles is not worth a level. */
const MAX_KEPT_SHARE = 0.85;
/** Places that deviate by more than this share of the worst are pinned for the next attempt. */
const PINNED_SHARE = 0.75;
/** A deviation this many times the quadric estimate means that a feature was lost. */
const OUTLIER_FACTOR = 6;
/** Attempts that go to such outliers, even at levels that otherwise get one. */
const OUTLIER_ATTEMPTS = 4;

export interface SimplifyGoal {
  triangleCount: number;
  /** No deviation below this is of any use. */
  floor: number;
  attempts: number;
}

function nearestRemovedVertex({ positions }: Patch, { isKept, peaks }: Deviation, peak: number): number {
  let nearest = 0;
  let least = Infinity;
  for (let vertex = 0; vertex < isKept.length; vertex++) {
    if (isKept[vertex]) continue;
    const x = positions[3 * vertex] - peaks[peak];
    const y = positions[3 * vertex + 1] - peaks[peak + 1];
    const z = positions[3 * vertex + 2] - peaks[peak + 2];
    const squared = x * x + y * y + z * z;
    if (squared >= least) continue;
    least = squared;
    nearest = vertex;
  }
  return nearest;
}

/** The locks, and one more at each of the worst places. */
function withPins(patch: Patch, locks: Uint8Array, deviation: Deviation): Uint8Array {
  const { indices } = patch;
  const pinned = locks.slice();
  for (let peak = 0; peak < deviation.peaks.length; peak += 4) {
    if (deviation.peaks[peak + 3] <= PINNED_SHARE * deviation.distance) continue;
    const vertex = nearestRemovedVertex(patch, deviation, peak);
    pinned[vertex] = 1;
    if (!locks[vertex]) continue;
    // It went although it was locked, because its whole part shrank onto it. Its neighbours must stay too.
    for (let corner = indices.indexOf(vertex); corner >= 0; corner = indices.indexOf(vertex, corner + 1)) {
      for (let i = 0; i < 3; i++) pinned[indices[corner - (corner % 3) + i]] = 1;
    }
  }
  return pinned;
}

/**
 * Takes triangles from a patch, or returns nothing if too few will go.
 *
 * Quadrics keep the mean deviation low, but a level is only as good as its worst place. So each attempt
 * is measured, and the next one pins the vertices that were missed most.
 */
export function simplifyPatch(patch: Patch, source: SurfaceIndex, goal: SimplifyGoal): Deviation | undefined {
  const isUseful = ({ length }: Uint32Array): boolean =>
    length > 0 && length <= MAX_KEPT_SHARE * patch.indices.length;
  let best: Deviation | undefined;
  let { locks } = patch;
  let isOutlier = false;

  for (let attempt = 0; attempt < Math.max(goal.attempts, isOutlier ? OUTLIER_ATTEMPTS : 0); attempt++) {
    const { indices, estimate } = collapseEdges(patch, locks, goal.triangleCount);
    if (!isUseful(indices)) break;
    const deviation = new Deviation(patch, indices, source, goal.floor);
    if (!best || deviation.distance < best.distance) best = deviation;
    if (best.distance === goal.floor) break;
    isOutlier = best.distance > OUTLIER_FACTOR * Math.max(estimate, goal.floor / 2);
    locks = withPins(patch, locks, deviation);
  }
  if (best) return best;

  const merged = mergeVertices(patch, goal.triangleCount);
  return isUseful(merged) ? new Deviation(patch, merged, source, goal.floor) : undefined;
}
