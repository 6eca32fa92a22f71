// A witness is a vertex of the source that simplifying has removed. It passes from level to level with the
// cluster that lies nearest, so that each level is measured against the source and errors do not add up.

import type { PieceCluster } from '../cluster.ts';
import { cornersByVertex } from '../normals.ts';
import type { Patch } from './patch.ts';
import { SurfaceIndex } from './surface-index.ts';

/** x, y, z, and the age: how often the triangles round it have halved since it last stood out. */
export const WITNESS_FLOATS = 4;

/** Older witnesses are so many, and tell so little, that they are dropped. */
const MAX_AGE = 2.5;
const THOROUGH_MAX_AGE = 4.5;

/** A witness that lies beyond this share of the error is young again. */
const OUTLYING_SHARE = 0.75;

/** A simplified patch, and how far the witnesses lie from it. */
export class Testimony {
  readonly indices: Uint32Array;
  readonly surface: SurfaceIndex;
  /** 1 for each vertex of the patch that is still in use. */
  readonly isKept: Uint8Array;
  /** The inherited witnesses, and after them the vertices that were just removed. */
  readonly witnesses: Float32Array;
  /** For each witness, its distance; or a bound on it, where it is not outlying. */
  readonly distances: Float32Array;
  /** The greatest of them, and no less than the floor that was given. */
  distance: number;
  readonly #triangles: Uint32Array;
  readonly #halvings: number;

  /**
   * Hears the witnesses. `indices` must hold at least one triangle. Whatever the greatest distance,
   * all that come near `ceiling` are exact.
   */
  constructor(
    { positions, witnesses: inherited, indices: before }: Patch,
    indices: Uint32Array,
    floor: number,
    ceiling: number,
  ) {
    this.#halvings = Math.log2(before.length / indices.length);
    this.indices = indices;
    this.surface = new SurfaceIndex(positions, indices);
    this.distance = floor;
    this.isKept = new Uint8Array(positions.length / 3);
    for (let corner = 0; corner < indices.length; corner++) this.isKept[indices[corner]] = 1;

    const witnesses = new Float32Array(inherited.length + WITNESS_FLOATS * this.isKept.length);
    witnesses.set(inherited);
    let at = inherited.length;
    for (let vertex = 0; vertex < this.isKept.length; vertex++) {
      if (this.isKept[vertex]) continue;
      for (let axis = 0; axis < 3; axis++) witnesses[at + axis] = positions[3 * vertex + axis];
      at += WITNESS_FLOATS;
    }
    this.witnesses = witnesses.subarray(0, at);
    this.distances = new Float32Array(at / WITNESS_FLOATS);
    this.#triangles = new Uint32Array(at / WITNESS_FLOATS);
    this.#hear(ceiling);
  }

  /** Hands each witness to the cluster that it lies near, in the order of the triangles. */
  shareAmong(clusters: PieceCluster[], isThorough: boolean): Float32Array[] {
    const { witnesses, distances } = this;
    const { starts, corners: sorted } = cornersByVertex(this.#triangles, this.indices.length / 3);
    const outlying = OUTLYING_SHARE * this.distance;
    return clusters.map(({ triangles }) => {
      const share = new Float32Array(
        WITNESS_FLOATS * triangles.reduce((sum, t) => sum + starts[t + 1] - starts[t], 0),
      );
      let to = 0;
      for (let t = 0; t < triangles.length; t++) {
        for (let i = starts[triangles[t]]; i < starts[triangles[t] + 1]; i++) {
          const from = WITNESS_FLOATS * sorted[i];
          const age = distances[sorted[i]] > outlying ? 0 : witnesses[from + 3] + this.#halvings;
          if (age >= (isThorough ? THOROUGH_MAX_AGE : MAX_AGE)) continue;
          share[to++] = witnesses[from];
          share[to++] = witnesses[from + 1];
          share[to++] = witnesses[from + 2];
          share[to++] = age;
        }
      }
      return share.subarray(0, to);
    });
  }

  #hear(ceiling: number): void {
    const { witnesses, surface, distances } = this;
    let greatest = this.distance;
    for (let w = 0, at = 0; at < witnesses.length; w++, at += WITNESS_FLOATS) {
      const distance = surface.distanceTo(
        witnesses[at],
        witnesses[at + 1],
        witnesses[at + 2],
        OUTLYING_SHARE * Math.min(greatest, ceiling),
      );
      distances[w] = distance;
      this.#triangles[w] = surface.nearestTriangle;
      if (distance > greatest) greatest = distance;
    }
    this.distance = greatest;
  }
}
