// Codes what a page's corners have beside their position. A wedge is a point with a normal and attributes, so
// corners share one unless a crease or a seam parts them.

import type { RowAttributeName } from '../../mesh/attributes.ts';
import { packNormal } from '../../mesh/normals.ts';
import { type Growth, NONE, next, previous } from './connectivity-codec.ts';
import { Damage } from './format.ts';
import { type Coder, codeSymbol, contexts, Integers } from './range-coder.ts';

/** The decoder starts with zeros in every array, and room for a wedge at every corner. */
export interface Wedges extends Partial<Record<RowAttributeName, Int32Array>> {
  /** For each corner of a cluster its wedge, numbered in order of first use. */
  ofCorners: Uint32Array;
  /** Octahedral: two numbers a wedge. */
  normals?: Int32Array;
  /** As many numbers a wedge as `WEDGE_ATTRIBUTES` says. */
  materials?: Int32Array;
}

export interface WedgeSetting {
  growth: Growth;
  twins: Int32Array;
  clusterCount: number;
  /** Of each point, as it is drawn. */
  positions: Float32Array;
  /** Of each of the 16 bits of a packed normal's halves, so many are left out. */
  droppedNormalBits: number;
}

// Which wedge a corner has.
const EXPECTED = 0;
const NEW = 1;
const EARLIER = 2;

/** Returns the first corner of each wedge. */
function codeCorners(coder: Coder, ofCorners: Uint32Array, setting: WedgeSetting): number[] {
  const { growth, twins, clusterCount } = setting;
  const { corners, groups } = growth;
  const model = contexts(2 * 8);
  const distances = new Integers(coder);
  const firstCorners: number[] = [];
  const latest = new Int32Array(corners.length).fill(NONE);
  const isParted = new Uint8Array(corners.length);
  const isCoded = (side: number, corner: number): boolean =>
    side !== NONE && side < corner - (corner % 3) && groups[(side / 3) >>> 0] < clusterCount;

  for (let corner = 0, hasSurprised = 0; corner < corners.length; corner++) {
    if (groups[(corner / 3) >>> 0] >= clusterCount) continue;
    const [point, given] = [corners[corner], ofCorners[corner]];
    const [ahead, behind] = [twins[corner], twins[previous(corner)]];
    const neighbour = isCoded(ahead, corner) ? next(ahead) : isCoded(behind, corner) ? behind : NONE;
    const expected = neighbour === NONE ? latest[point] : ofCorners[neighbour];
    if (corner % 3 === 0) hasSurprised = 0;

    let choice = NEW;
    if (expected !== NONE) {
      const context = 4 * Number(neighbour === NONE) + 2 * isParted[point] + hasSurprised;
      const symbol = given === expected ? EXPECTED : given === firstCorners.length ? NEW : EARLIER;
      choice = codeSymbol(coder, model, 2 * context, 3, symbol);
      if (choice !== EXPECTED) isParted[point] = hasSurprised = 1;
    }
    let wedge = choice === NEW ? firstCorners.push(corner) - 1 : expected;
    if (choice === EARLIER) {
      const last = firstCorners.length - 1;
      wedge = last - distances.below(firstCorners.length, last - given, 'a vertex');
      if (corners[firstCorners[wedge]] !== point) throw new Damage('a vertex is at two places');
    }
    latest[point] = ofCorners[corner] = wedge;
  }
  return firstCorners;
}

export function roundedNormalHalf(half: number, droppedBits: number): number {
  return (half + ((1 << droppedBits) >> 1)) >> droppedBits;
}

/** A normal is predicted by the mean of its triangles, which is what made it unless the source had its own. */
function codeNormals(
  coder: Coder,
  { ofCorners }: Wedges,
  normals: Int32Array,
  count: number,
  { growth: { corners, groups }, twins, clusterCount, positions: p, droppedNormalBits }: WedgeSetting,
): void {
  const sums = new Float64Array(3 * count);
  const isAtEdge = new Uint8Array(corners.length);
  for (let first = 0; first < corners.length; first += 3) {
    if (groups[first / 3] >= clusterCount) continue;
    const [a, b, c] = [3 * corners[first], 3 * corners[first + 1], 3 * corners[first + 2]];
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    for (let corner = first; corner < first + 3; corner++) {
      const [wedge, twin] = [ofCorners[corner], twins[corner]];
      sums[3 * wedge] += uy * vz - uz * vy;
      sums[3 * wedge + 1] += uz * vx - ux * vz;
      sums[3 * wedge + 2] += ux * vy - uy * vx;
      const goesOn =
        twin !== NONE && groups[(twin / 3) >>> 0] < clusterCount && ofCorners[next(twin)] === wedge;
      if (!goesOn) isAtEdge[wedge] = 1;
    }
  }

  const models = [new Integers(coder), new Integers(coder)];
  for (let wedge = 0; wedge < count; wedge++) {
    const word = packNormal(sums[3 * wedge], sums[3 * wedge + 1], sums[3 * wedge + 2]);
    for (let half = 0, at = 2 * wedge; half < 2; half++, at++) {
      const mean = roundedNormalHalf((word >>> (16 * half)) & 0xffff, droppedNormalBits);
      // Lines and points have no mean.
      const prediction = word === 0 && wedge > 0 ? normals[at - 2] : mean;
      normals[at] = models[isAtEdge[wedge]].near(prediction, normals[at]);
    }
  }
}

/** How the numbers of one attribute follow from those of the wedges beside them. */
interface Attribute {
  width: number;
  /** It goes on across a gate as it came, as texture coordinates do. Otherwise it stays as it is there. */
  isLinear: boolean;
  /** Each of so many numbers is off by about as much as the one before, as in the channels of a colour. */
  alikeCount: number;
}

/** In the order in which they are coded. */
const WEDGE_ATTRIBUTES: Record<'materials' | RowAttributeName, Attribute> = {
  materials: { width: 1, isLinear: false, alikeCount: 0 },
  uvs: { width: 2, isLinear: true, alikeCount: 0 },
  colors: { width: 4, isLinear: false, alikeCount: 3 },
  secondUvs: { width: 2, isLinear: true, alikeCount: 0 },
  tangents: { width: 4, isLinear: false, alikeCount: 0 },
};

function codeAttribute(
  coder: Coder,
  values: Int32Array,
  { width, isLinear, alikeCount }: Attribute,
  ofCorners: Uint32Array,
  firstCorners: number[],
  { growth: { groups }, twins, clusterCount }: WedgeSetting,
): void {
  const models = Array.from({ length: 2 * width }, () => new Integers(coder));
  firstCorners.forEach((corner, wedge) => {
    // The corners before it in its triangle are known. The first has only the last wedge to go by.
    const start = corner - (corner % 3);
    const a = corner > start ? ofCorners[start] : wedge - 1;
    const b = corner > start ? ofCorners[corner - 1] : a;
    const gate = twins[start];
    const continues =
      corner === start + 2 &&
      gate !== NONE &&
      gate < start &&
      groups[(gate / 3) >>> 0] < clusterCount &&
      ofCorners[gate] === b &&
      ofCorners[next(gate)] === a;

    for (let k = 0, miss = 0; k < width; k++) {
      const sum = a < 0 ? 0 : values[width * a + k] + values[width * b + k];
      const behind = isLinear && continues ? values[width * ofCorners[previous(gate)] + k] : undefined;
      const guess = behind === undefined ? Math.floor(sum / 2) : sum - behind;
      const prediction = (guess + (k < alikeCount ? miss : 0)) | 0;
      const at = width * wedge + k;
      values[at] = models[2 * k + Number(continues)].near(prediction, values[at]);
      miss = values[at] - guess;
    }
  });
}

/** Returns the first corner of each wedge. */
export function codeWedges(coder: Coder, wedges: Wedges, setting: WedgeSetting): number[] {
  const { ofCorners, normals } = wedges;
  const firstCorners = codeCorners(coder, ofCorners, setting);
  if (normals) codeNormals(coder, wedges, normals, firstCorners.length, setting);
  for (const [name, attribute] of Object.entries(WEDGE_ATTRIBUTES)) {
    const values = wedges[name as keyof typeof WEDGE_ATTRIBUTES];
    if (values) codeAttribute(coder, values, attribute, ofCorners, firstCorners, setting);
  }
  return firstCorners;
}
