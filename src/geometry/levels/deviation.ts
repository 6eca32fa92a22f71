import { WITNESS_FLOATS } from './level-cluster.ts';
import type { Patch } from './patch.ts';
import { SurfaceIndex } from './surface-index.ts';

/**
 * Samples below this share of the greatest distance so far need no closer look: a ridge of distance over
 * an edge is at least half as high at the edge's middle as at its peak.
 */
const NOTABLE_SHARE = 0.5;
/** How often a triangle with a notable sample is quartered in search of the peak. */
const MAX_QUARTERINGS = 2;

type Point = [x: number, y: number, z: number];

function midpoint(a: Point, b: Point): Point {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];
}

/** How far a simplified patch and the source lie from each other, measured at samples of both. */
export class Deviation {
  readonly indices: Uint32Array;
  /** The greatest distance found either way, and no less than the floor that was given. */
  distance: number;
  /** 1 for each vertex of the patch that is still in use. */
  readonly isKept: Uint8Array;
  /** The patch's witnesses, and after them its removed vertices. */
  readonly witnesses: Float32Array;
  /** For each witness, a simplified triangle near it, and how near. */
  readonly witnessTriangles: Uint32Array;
  readonly witnessDistances: Float32Array;
  /** For each simplified triangle, its worst notable sample: x, y, z and distance. */
  readonly peaks: Float64Array;
  /** For each simplified triangle, the triangle of the source that is nearest to its centre. */
  readonly nearestSources: Uint32Array;

  readonly #positions: Float32Array;
  readonly #source: SurfaceIndex;
  readonly #simplified: SurfaceIndex;

  /** `indices` must hold at least one triangle. */
  constructor(patch: Patch, indices: Uint32Array, source: SurfaceIndex, floor: number) {
    this.indices = indices;
    this.distance = floor;
    this.#positions = patch.positions;
    this.#source = source;
    this.#simplified = new SurfaceIndex(patch.positions, indices);
    this.isKept = new Uint8Array(patch.points.length);
    for (let corner = 0; corner < indices.length; corner++) this.isKept[indices[corner]] = 1;
    this.witnesses = this.#withRemovedVertices(patch.witnesses);
    this.witnessTriangles = new Uint32Array(this.witnesses.length / WITNESS_FLOATS);
    this.witnessDistances = new Float32Array(this.witnessTriangles.length);
    this.peaks = new Float64Array((4 * indices.length) / 3);
    this.nearestSources = new Uint32Array(indices.length / 3);

    this.#measureWitnesses();
    this.#measureSimplifiedTriangles();
    this.#measureOldTriangles(patch.indices);
  }

  #withRemovedVertices(inherited: Float32Array): Float32Array {
    const witnesses = new Float32Array(inherited.length + WITNESS_FLOATS * this.isKept.length);
    witnesses.set(inherited);
    let at = inherited.length;
    for (let vertex = 0; vertex < this.isKept.length; vertex++) {
      if (this.isKept[vertex]) continue;
      for (let axis = 0; axis < 3; axis++) witnesses[at + axis] = this.#positions[3 * vertex + axis];
      at += WITNESS_FLOATS;
    }
    return witnesses.subarray(0, at);
  }

  #measureWitnesses(): void {
    const { witnesses } = this;
    for (let w = 0, at = 0; at < witnesses.length; w++, at += WITNESS_FLOATS) {
      const distance = this.#simplified.distanceTo(
        witnesses[at],
        witnesses[at + 1],
        witnesses[at + 2],
        NOTABLE_SHARE * this.distance,
      );
      this.witnessDistances[w] = distance;
      this.witnessTriangles[w] = this.#simplified.nearestTriangle;
      this.#record(witnesses[at], witnesses[at + 1], witnesses[at + 2], distance, this.witnessTriangles[w]);
    }
  }

  /** Finds surface that has appeared, as across a gap or a hollow. */
  #measureSimplifiedTriangles(): void {
    const { indices } = this;
    const p = this.#positions;
    for (let t = 0; t < indices.length / 3; t++) {
      const a = 3 * indices[3 * t];
      const b = 3 * indices[3 * t + 1];
      const c = 3 * indices[3 * t + 2];
      const x = (p[a] + p[b] + p[c]) / 3;
      const y = (p[a + 1] + p[b + 1] + p[c + 1]) / 3;
      const z = (p[a + 2] + p[b + 2] + p[c + 2]) / 3;
      let isNotable = this.#record(x, y, z, this.#source.distanceTo(x, y, z, 0), t);
      this.nearestSources[t] = this.#source.nearestTriangle;
      // An edge is sampled from one of its two triangles. At an open border, the centre has to tell.
      for (let corner = 0; corner < 3 && !isNotable; corner++) {
        const from = 3 * indices[3 * t + corner];
        const to = 3 * indices[3 * t + ((corner + 1) % 3)];
        isNotable =
          from < to &&
          this.#sample(
            (p[from] + p[to]) / 2,
            (p[from + 1] + p[to + 1]) / 2,
            (p[from + 2] + p[to + 2]) / 2,
            t,
          );
      }
      if (isNotable) this.#quarter(this.#point(a), this.#point(b), this.#point(c), t, MAX_QUARTERINGS);
    }
  }

  /** Finds surface that has gone from between vertices that remain, as a strut's does. */
  #measureOldTriangles(indices: Uint32Array): void {
    const p = this.#positions;
    for (let at = 0; at < indices.length; at += 3) {
      const a = 3 * indices[at];
      const b = 3 * indices[at + 1];
      const c = 3 * indices[at + 2];
      if (
        this.#sample(
          (p[a] + p[b] + p[c]) / 3,
          (p[a + 1] + p[b + 1] + p[c + 1]) / 3,
          (p[a + 2] + p[b + 2] + p[c + 2]) / 3,
          -1,
        )
      ) {
        this.#quarter(this.#point(a), this.#point(b), this.#point(c), -1, 1);
      }
    }
  }

  #point(at: number): Point {
    return [this.#positions[at], this.#positions[at + 1], this.#positions[at + 2]];
  }

  #quarter(a: Point, b: Point, c: Point, triangle: number, times: number): void {
    const ab = midpoint(a, b);
    const bc = midpoint(b, c);
    const ca = midpoint(c, a);
    const onAb = this.#sample(ab[0], ab[1], ab[2], triangle);
    const onBc = this.#sample(bc[0], bc[1], bc[2], triangle);
    const onCa = this.#sample(ca[0], ca[1], ca[2], triangle);
    if (times === 1) return;
    if (onAb || onCa) this.#quarter(a, ab, ca, triangle, times - 1);
    if (onAb || onBc) this.#quarter(b, bc, ab, triangle, times - 1);
    if (onBc || onCa) this.#quarter(c, ca, bc, triangle, times - 1);
    this.#quarter(ab, bc, ca, triangle, times - 1);
  }

  /** Measures a point of a simplified triangle, or with -1 a point of the old surface. True if notable. */
  #sample(x: number, y: number, z: number, triangle: number): boolean {
    const other = triangle < 0 ? this.#simplified : this.#source;
    const distance = other.distanceTo(x, y, z, NOTABLE_SHARE * this.distance);
    return this.#record(x, y, z, distance, triangle < 0 ? other.nearestTriangle : triangle);
  }

  #record(x: number, y: number, z: number, distance: number, triangle: number): boolean {
    if (distance <= NOTABLE_SHARE * this.distance) return false;
    if (distance > this.distance) this.distance = distance;
    const { peaks } = this;
    if (distance > peaks[4 * triangle + 3]) {
      peaks[4 * triangle] = x;
      peaks[4 * triangle + 1] = y;
      peaks[4 * triangle + 2] = z;
      peaks[4 * triangle + 3] = distance;
    }
    return true;
  }
}
