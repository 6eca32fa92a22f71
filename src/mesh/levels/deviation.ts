import { faceNormal } from '../normals.ts';
import { meanSize, type Patch } from './patch.ts';
import type { SurfaceIndex } from './surface-index.ts';
import type { Testimony } from './witnesses.ts';

interface Sampling {
  /** A triangle with a sample beyond this share of the greatest distance so far is searched for its peak. */
  notableShare: number;
  /** How often it is quartered in that search. */
  quarterings: number;
}

const QUICK: Sampling = { notableShare: 0.75, quarterings: 2 };
const THOROUGH: Sampling = { notableShare: 0.55, quarterings: 3 };
/** A sliver is this many times as long as it is wide. */
const SLIVER_ASPECT = 8;

type Point = [x: number, y: number, z: number];

function midpoint(a: Point, b: Point): Point {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];
}

/** Samples triangles for their greatest distance from a surface. */
class PeakSearch {
  distance: number;
  readonly #positions: Float32Array;
  readonly #indices: Uint32Array;
  readonly #surface: SurfaceIndex;
  readonly #sampling: Sampling;

  constructor(
    positions: Float32Array,
    indices: Uint32Array,
    surface: SurfaceIndex,
    floor: number,
    sampling: Sampling,
  ) {
    this.#sampling = sampling;
    this.distance = floor;
    this.#positions = positions;
    this.#indices = indices;
    this.#surface = surface;
  }

  /** Returns a triangle of the surface that lies within the distance of this one's centre. */
  measure(triangle: number): number {
    const p = this.#positions;
    const a = 3 * this.#indices[3 * triangle];
    const b = 3 * this.#indices[3 * triangle + 1];
    const c = 3 * this.#indices[3 * triangle + 2];
    const atCentre = this.#surface.distanceTo(
      (p[a] + p[b] + p[c]) / 3,
      (p[a + 1] + p[b + 1] + p[c + 1]) / 3,
      (p[a + 2] + p[b + 2] + p[c + 2]) / 3,
      this.#sampling.notableShare * this.distance,
    );
    const nearest = this.#surface.nearestTriangle;
    if (
      this.#isNotable(atCentre) ||
      this.#sampleEdge(a, b) ||
      this.#sampleEdge(b, c) ||
      this.#sampleEdge(c, a)
    ) {
      this.#quarter(
        [p[a], p[a + 1], p[a + 2]],
        [p[b], p[b + 1], p[b + 2]],
        [p[c], p[c + 1], p[c + 2]],
        this.#sampling.quarterings,
      );
    }
    return nearest;
  }

  /** An edge is sampled from one of its two triangles. At an open border, the centre has to tell. */
  #sampleEdge(from: number, to: number): boolean {
    const p = this.#positions;
    return (
      from < to &&
      this.#sample((p[from] + p[to]) / 2, (p[from + 1] + p[to + 1]) / 2, (p[from + 2] + p[to + 2]) / 2)
    );
  }

  #quarter(a: Point, b: Point, c: Point, times: number): void {
    const ab = midpoint(a, b);
    const bc = midpoint(b, c);
    const ca = midpoint(c, a);
    const onAb = this.#sample(ab[0], ab[1], ab[2]);
    const onBc = this.#sample(bc[0], bc[1], bc[2]);
    const onCa = this.#sample(ca[0], ca[1], ca[2]);
    if (times === 1) return;
    if (onAb || onCa) this.#quarter(a, ab, ca, times - 1);
    if (onAb || onBc) this.#quarter(b, bc, ab, times - 1);
    if (onBc || onCa) this.#quarter(c, ca, bc, times - 1);
    this.#quarter(ab, bc, ca, times - 1);
  }

  #sample(x: number, y: number, z: number): boolean {
    return this.#isNotable(this.#surface.distanceTo(x, y, z, this.#sampling.notableShare * this.distance));
  }

  #isNotable(distance: number): boolean {
    if (distance > this.distance) this.distance = distance;
    return distance > this.#sampling.notableShare * this.distance;
  }
}

const normal = new Float64Array(3);

function isLongSliver({ positions: p, indices }: Patch, triangle: number, minLength: number): boolean {
  let longestSquared = 0;
  for (let corner = 0; corner < 3; corner++) {
    const a = 3 * indices[3 * triangle + corner];
    const b = 3 * indices[3 * triangle + ((corner + 1) % 3)];
    longestSquared = Math.max(
      longestSquared,
      (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2,
    );
  }
  if (longestSquared < minLength ** 2) return false;
  faceNormal(p, indices, triangle, normal, 0);
  return longestSquared > SLIVER_ASPECT * Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
}

export interface Deviation {
  /** The greatest distance between the simplified patch and the source, either way. */
  distance: number;
  /** For each simplified triangle, a triangle of the source within that distance of its centre. */
  nearbySources: Uint32Array;
}

/** `sourceError` is how far `source` may itself lie from the true source. */
export function measureDeviation(
  patch: Patch,
  testimony: Testimony,
  source: SurfaceIndex,
  sourceError: number,
  isThorough: boolean,
): Deviation {
  const sampling = isThorough ? THOROUGH : QUICK;

  // Long slivers can go while their corners stay close to what remains, as a strut's between two walls do.
  const lost = new PeakSearch(
    patch.positions,
    patch.indices,
    testimony.surface,
    testimony.distance,
    sampling,
  );
  const size = meanSize(patch.positions, testimony.indices);
  for (let t = 0; t < patch.indices.length / 3; t++) if (isLongSliver(patch, t, size)) lost.measure(t);

  // Surface can appear too, across a gap or a hollow.
  const floor = Math.max(lost.distance - sourceError, 0);
  const gained = new PeakSearch(patch.positions, testimony.indices, source, floor, sampling);
  const nearbySources = new Uint32Array(testimony.indices.length / 3);
  for (let t = 0; t < nearbySources.length; t++) nearbySources[t] = gained.measure(t);
  return { distance: gained.distance + sourceError, nearbySources };
}
