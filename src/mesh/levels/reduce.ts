// Two ways to take triangles from a patch. Both only move vertices onto other vertices, and drop triangles
// without area or in opposite pairs. So an edge that had an opposite keeps one, and closed meshes stay closed.

import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { pickCorners, pickPositions, pickValues } from '../arrays.ts';
import { boundingSphere } from '../cluster-bounds.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { splitByAttribute } from '../split-vertices.ts';
import type { Patch, Triangles } from './patch.ts';

const NO_ATTRIBUTES = new Float32Array();
const MAX_FLOAT = 3e38;
const GRID_SEARCH_STEPS = 10;
/** The finest grid has 2 to this power cells across a patch. */
const FINEST_GRID_BITS = 12;

interface Stacks {
  /** For each triangle, the first on the same three vertices. */
  first: Uint32Array;
  /** For each triangle, 1 or -1 by the way it faces. */
  sides: Int8Array;
  /** For each first triangle, the sum of its stack's sides, and their number. */
  balances: Int32Array;
  heights: Int32Array;
}

function stacksOf(indices: Uint32Array): Stacks {
  const count = indices.length / 3;
  const keys = new Uint32Array(indices.length);
  const sides = new Int8Array(count);
  for (let t = 0; t < count; t++) {
    const a = indices[3 * t];
    const b = indices[3 * t + 1];
    const c = indices[3 * t + 2];
    keys[3 * t] = Math.min(a, b, c);
    keys[3 * t + 1] = Math.max(a, b, c);
    keys[3 * t + 2] = a + b + c;
    sides[t] = Number(a < b) + Number(b < c) + Number(c < a) === 2 ? 1 : -1;
  }
  const stacks = {
    first: firstOccurrences(keys, 3),
    sides,
    balances: new Int32Array(count),
    heights: new Int32Array(count),
  };
  for (let t = 0; t < count; t++) {
    stacks.balances[stacks.first[t]] += sides[t];
    stacks.heights[stacks.first[t]]++;
  }
  return stacks;
}

/** Flags the vertices of triangles that lie back to back. */
function twoSidedVertices({ indices, points }: Patch): Uint8Array {
  const { balances, heights } = stacksOf(indices);
  const isTwoSided = new Uint8Array(points.length);
  for (let t = 0; t < heights.length; t++) {
    if (heights[t] === Math.abs(balances[t])) continue;
    for (let corner = 0; corner < 3; corner++) isTwoSided[indices[3 * t + corner]] = 1;
  }
  return isTwoSided;
}

export function pickTriangles({ indices, cornerWedges }: Triangles, chosen: number[]): Triangles {
  const numbers = new Uint32Array(chosen);
  return {
    indices: pickCorners(indices, numbers),
    cornerWedges: cornerWedges && pickCorners(cornerWedges, numbers),
  };
}

/**
 * Drops triangles that have come to lie back to back. A solid pressed flat is invisible from the side, so
 * it has to be measured as gone. Sheets that were two-sided before keep a pair.
 */
function withoutFins(patch: Patch, triangles: Triangles): Triangles {
  const { indices } = triangles;
  const { first, sides, balances, heights } = stacksOf(indices);
  if (first.every((stack, t) => stack === t)) return triangles;

  const isTwoSided = twoSidedVertices(patch);
  const fronts = balances.map((balance) => Math.max(balance, 0));
  const backs = balances.map((balance) => Math.max(-balance, 0));
  const kept: number[] = [];
  for (let t = 0; t < first.length; t++) {
    const isSheet =
      isTwoSided[indices[3 * t]] && isTwoSided[indices[3 * t + 1]] && isTwoSided[indices[3 * t + 2]];
    if (isSheet && heights[t] > Math.abs(balances[t])) {
      fronts[t]++;
      backs[t]++;
    }
    if ((sides[t] > 0 ? fronts : backs)[first[t]]-- > 0) kept.push(t);
  }
  return pickTriangles(triangles, kept);
}

/** Collapses edges by quadric error, whose limit is a distance. A vertex on a seam moves only along it. */
export function collapseEdges(
  patch: Patch,
  locks: Uint8Array,
  targetTriangles: number,
  maxError: number,
): Triangles {
  const split =
    patch.cornerWedges && splitByAttribute(patch.indices, patch.cornerWedges, patch.points.length);
  const [indices] = MeshoptSimplifier.simplifyWithAttributes(
    split?.indices ?? patch.indices,
    split ? pickPositions(patch.positions, split.vertices) : patch.positions,
    3,
    NO_ATTRIBUTES,
    0,
    [],
    split ? new Uint8Array(pickValues(locks, split.vertices)) : locks,
    3 * targetTriangles,
    Math.min(maxError, MAX_FLOAT),
    ['ErrorAbsolute'],
  );
  return withoutFins(patch, {
    indices: split ? pickValues(split.vertices, indices) : indices,
    cornerWedges: split && pickValues(split.attributes, indices),
  });
}

/** Corners keep their attributes, so that no triangle comes to span a seam. */
function snapToGrid(patch: Patch, cellSize: number): Triangles {
  const { positions, indices, locks } = patch;
  const cells = new Uint32Array(positions.length);
  for (let i = 0; i < cells.length; i++) cells[i] = Math.round((positions[i] - positions[i % 3]) / cellSize);
  const first = firstOccurrences(cells, 3);
  const targets = first.slice();
  for (let vertex = 0; vertex < locks.length; vertex++) if (locks[vertex]) targets[first[vertex]] = vertex;
  const moved = indices.map((vertex) => (locks[vertex] ? vertex : targets[first[vertex]]));

  const kept: number[] = [];
  for (let at = 0; at < moved.length; at += 3) {
    if (moved[at] !== moved[at + 1] && moved[at + 1] !== moved[at + 2] && moved[at + 2] !== moved[at])
      kept.push(at / 3);
  }
  return withoutFins(patch, pickTriangles({ indices: moved, cornerWedges: patch.cornerWedges }, kept));
}

/**
 * Merges the vertices in each cell of the finest grid that meets the target, whatever the topology:
 * Rossignac and Borrel's vertex clustering. It is for patches whose edges will not collapse.
 */
export function mergeVertices(patch: Patch, targetTriangles: number): Triangles {
  const diameter = 2 * boundingSphere(patch.positions)[3];
  let best = snapToGrid(patch, diameter);
  let [coarseBits, fineBits] = [0, FINEST_GRID_BITS];
  for (let step = 0; step < GRID_SEARCH_STEPS; step++) {
    const bits = (coarseBits + fineBits) / 2;
    const snapped = snapToGrid(patch, diameter / 2 ** bits);
    if (snapped.indices.length > 3 * targetTriangles) fineBits = bits;
    else [best, coarseBits] = [snapped, bits];
  }
  return best;
}
