import { edgesOf, type MeshEdges } from '../mesh/edges/mesh-edges.ts';
import type { Vector3 } from '../viewing/matrix.ts';
import type { Placement } from './placement.ts';

/** What the region leaves of a segment or a triangle, as far as its corners tell. */
export type Fate = 'whole' | 'some' | 'nothing';

/** An object's vertices on the screen. One is made for each pass over the object, so that few are in memory. */
export class ScreenMesh {
  readonly edges: MeshEdges;
  /** x, y, z of each vertex. They mean nothing for one outside the view volume. */
  readonly points: Float64Array;
  /** For each vertex, a bit for each of the region's bounds, then its corner's planes, that it is behind. */
  readonly outcodes: Uint32Array;
  readonly #reaches: Float32Array;
  readonly #roundingAt: Placement['roundingAt'];
  readonly #boundBits: number;
  readonly #cornerBits: number;

  constructor({ object, screenFromStored: m, region, roundingAt }: Placement) {
    this.edges = edgesOf(object.mesh.geometry);
    const { positions } = this.edges;
    const planes = new Float64Array([...region.bounds, ...region.corner].flat());
    const points = new Float64Array(positions.length);
    const outcodes = new Uint32Array(positions.length / 3);
    const reaches = new Float32Array(outcodes.length);
    for (let vertex = 0; vertex < outcodes.length; vertex++) {
      const x = positions[3 * vertex];
      const y = positions[3 * vertex + 1];
      const z = positions[3 * vertex + 2];
      reaches[vertex] = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
      const w = m[3] * x + m[7] * y + m[11] * z + m[15];
      for (let i = 0; i < 3; i++)
        points[3 * vertex + i] = (m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i]) / w;
      // Summed in the order of `valueAt`, so that the clippers agree on each vertex's side.
      for (let i = 0; i < planes.length; i += 4) {
        if (planes[i + 3] + planes[i] * x + planes[i + 1] * y + planes[i + 2] * z < 0)
          outcodes[vertex] |= 1 << (i / 4);
      }
    }
    this.#reaches = reaches;
    this.#roundingAt = roundingAt;
    this.points = points;
    this.outcodes = outcodes;
    this.#boundBits = (1 << region.bounds.length) - 1;
    this.#cornerBits = ((1 << region.corner.length) - 1) << region.bounds.length;
  }

  /** For a segment, give one end twice. */
  fateOf(a: number, b: number, c: number): Fate {
    const { outcodes } = this;
    const any = outcodes[a] | outcodes[b] | outcodes[c];
    if (any === 0) return 'whole';
    const all = outcodes[a] & outcodes[b] & outcodes[c];
    if (this.#isRemoved(all)) return 'nothing';
    return this.#isRemoved(any) ? 'some' : 'whole';
  }

  /** How far rounding may have moved a point of a segment or a triangle, in the view's units. */
  roundingOf(a: number, b: number, c: number): number {
    return this.#roundingAt(Math.max(this.#reaches[a], this.#reaches[b], this.#reaches[c]));
  }

  stored(vertex: number): Vector3 {
    const { positions } = this.edges;
    return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
  }

  storedTriangle(triangle: number): Vector3[] {
    return [0, 1, 2].map((corner) => this.stored(this.edges.indices[3 * triangle + corner]));
  }

  #isRemoved(outcode: number): boolean {
    const corner = this.#cornerBits;
    return (outcode & this.#boundBits) !== 0 || (corner !== 0 && (outcode & corner) === corner);
  }
}
