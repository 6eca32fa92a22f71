import { meanSize, type Patch, type Triangles } from './patch.ts';
import { withMorePins } from './pins.ts';
import { collapseEdges, mergeVertices } from './reduce.ts';
import { thinOutComponents } from './thin-out.ts';
import { Testimony } from './witnesses.ts';

/** A result that keeps more than this share of the triangles is not worth a level. */
const MAX_KEPT_SHARE = 0.85;
/** Places that deviate by more than this share of the worst are pinned for the next trial. */
const PINNED_SHARE = 0.75;
/** Trials that may go to getting below the ceiling. */
const RESCUE_TRIALS = 4;
/** A pin from an earlier level holds while its distance is beyond this share of the ceiling. */
const HOLDING_SHARE = 0.75;
/** Edges collapse until the quadric error, which is a mean, reaches this share of the ceiling. */
const QUADRIC_SHARE = 0.5;
/**
 * Attributes can lose detail where the surface loses none, as on a painted wall. So with attributes the
 * deviation counts as at least this share of the size of the new triangles.
 */
const ATTRIBUTE_SHARE = 0.25;

export interface SimplifyGoal {
  triangleCount: number;
  /** No deviation below this is of any use. */
  floor: number;
  /** To stay below this deviation, more triangles may be kept. */
  ceiling: number;
  /** Trials that may go to lowering the deviation at the goal's triangle count. */
  trials: number;
}

export interface SimplifiedPatch {
  triangles: Triangles;
  testimony: Testimony;
  pins: Float32Array;
}

/**
 * Takes triangles from a patch, or returns nothing if too few will go. The result may miss the ceiling.
 *
 * Quadrics keep the mean deviation low, but a level is only as good as its worst place, and they give up a
 * thin or small feature for nothing. So each trial is measured, and the next pins what was missed most.
 */
export function simplifyPatch(
  patch: Patch,
  { triangleCount, floor, ceiling, trials }: SimplifyGoal,
): SimplifiedPatch | undefined {
  function judge(triangles: Triangles, pins: Float32Array): SimplifiedPatch | undefined {
    const { indices, cornerWedges } = triangles;
    if (indices.length === 0 || indices.length > MAX_KEPT_SHARE * patch.indices.length) return undefined;
    const blur = cornerWedges ? ATTRIBUTE_SHARE * meanSize(patch.positions, indices) : 0;
    return { triangles, testimony: new Testimony(patch, indices, Math.max(floor, blur), ceiling), pins };
  }

  function collapseWith(pins: Float32Array, maxQuadricError: number): SimplifiedPatch | undefined {
    const locks = patch.locks.slice();
    for (let vertex = 0; vertex < pins.length; vertex++) if (pins[vertex] > 0) locks[vertex] = 1;
    return judge(collapseEdges(patch, locks, triangleCount, maxQuadricError), pins);
  }

  const noPins = new Float32Array(patch.pins.length);
  const inherited = patch.pins.map((distance) => (distance > HOLDING_SHARE * ceiling ? distance : 0));
  let latest = collapseWith(inherited, QUADRIC_SHARE * ceiling);
  let best = latest;
  for (let trial = 1; latest && best && best.testimony.distance > floor; trial++) {
    const isRescue = best.testimony.distance > ceiling;
    if (trial >= Math.max(trials, isRescue ? RESCUE_TRIALS : 0)) break;
    const threshold = PINNED_SHARE * Math.min(latest.testimony.distance, ceiling);
    const pins = withMorePins(patch, latest.pins, latest.testimony, threshold, ceiling);
    latest = collapseWith(pins, QUADRIC_SHARE * ceiling);
    if (latest && latest.testimony.distance < best.testimony.distance) best = latest;
  }
  const thinned = thinOutComponents(patch, triangleCount);
  const sparse = thinned && judge(thinned, noPins);
  if (sparse && !(best && best.testimony.distance <= sparse.testimony.distance)) return sparse;
  return best ?? collapseWith(noPins, Infinity) ?? judge(mergeVertices(patch, triangleCount), noPins);
}
