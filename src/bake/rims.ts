// A page carries the triangles that lie across its edges, so that its feature edges can be found from it alone.

import { MAX_RIM_PER_SIDE } from '../io/baked/format.ts';
import { concatenate, pickPositions, pickValues } from '../mesh/arrays.ts';
import { triangleCountOf, triangleMaterialsIn } from '../mesh/cluster.ts';
import { cracksOf } from '../mesh/edges/cracks.ts';
import { faceNormalsOf } from '../mesh/edges/face-normals.ts';
import { patchesOf } from '../mesh/edges/patches.ts';
import { shellsOf } from '../mesh/edges/shells.ts';
import { nextSide, topologyOf, triangleOfSide } from '../mesh/edges/topology.ts';
import type { Clusters } from '../mesh/geometry.ts';
import type { Foundation } from '../mesh/levels/build-hierarchy.ts';
import type { LevelCluster } from '../mesh/levels/level-cluster.ts';
import { cornerWedgesOf } from '../mesh/levels/patch.ts';
import { cornersByVertex } from '../mesh/normals.ts';
import type { Rim } from '../mesh/pages.ts';

export const NO_RIM: Rim = { positions: new Float32Array(), materials: new Uint32Array() };

export interface CrackedMesh {
  /** For each side of a crack, the side across from it. Sides count through the clusters' triangles. */
  sides: Map<number, number>;
  /** Whether it has cracks, and is closed but for them. */
  isSolid: boolean;
}

export function cracksIn(clusters: Clusters): CrackedMesh {
  const topology = topologyOf(clusters);
  const patches = patchesOf(topology);
  const cracks = cracksOf(topology, patches.windings, faceNormalsOf(topology, patches.windings));
  return {
    sides: new Map(
      Array.from(cracks, ([edge, across]) => [topology.sides[topology.sideStarts[edge]], across]),
    ),
    isSolid: cracks.size > 0 && shellsOf(topology, patches, cracks).isClosed,
  };
}

/** Knows which triangles meet, among the clusters of one round and the halo. */
export class Neighbourhood {
  readonly #positions: Float32Array;
  readonly #indices: Uint32Array;
  readonly #materials: Uint32Array;
  readonly #fans: { starts: Uint32Array; corners: Uint32Array };
  readonly #firstTriangles = new Map<LevelCluster, number>();
  readonly #cracks: Map<number, number>;
  /** For each triangle, the last call of `rimOf` that has it inside or has taken it. */
  readonly #marks: Uint32Array;
  #mark = 0;

  constructor(
    round: LevelCluster[],
    { positions, surroundings }: Foundation,
    haloMaterials: Uint32Array,
    cracks = new Map<number, number>(),
  ) {
    const points = concatenate(
      Uint32Array,
      round.map((cluster) => cluster.points),
    );
    this.#positions = positions;
    this.#indices = concatenate(Uint32Array, [pickValues(points, cornerWedgesOf(round)), surroundings]);
    this.#materials = concatenate(Uint32Array, [...round.map(triangleMaterialsIn), haloMaterials]);
    this.#fans = cornersByVertex(this.#indices, positions.length / 3);
    this.#cracks = cracks;
    this.#marks = new Uint32Array(this.#materials.length);
    let first = 0;
    for (const cluster of round) {
      this.#firstTriangles.set(cluster, first);
      first += triangleCountOf(cluster.descriptor);
    }
  }

  /** The triangles that share an edge with the clusters, but for their own and those of `others`. */
  rimOf(clusters: LevelCluster[], others: LevelCluster[] = []): Rim {
    this.#mark++;
    for (const cluster of [...clusters, ...others]) this.#marks.fill(this.#mark, ...this.#rangeOf(cluster));
    const positions: number[] = [];
    const materials: number[] = [];
    for (const cluster of clusters) {
      const [first, end] = this.#rangeOf(cluster);
      for (let side = 3 * first; side < 3 * end; side++) {
        const across = this.#cracks.get(side);
        if (across === undefined) this.#takeNeighbours(side, positions, materials);
        else {
          positions.push(...this.#bridge(side, across));
          materials.push(this.#materials[triangleOfSide(across)]);
        }
      }
    }
    return { positions: new Float32Array(positions), materials: new Uint32Array(materials) };
  }

  #rangeOf(cluster: LevelCluster): [number, number] {
    const first = this.#firstTriangles.get(cluster) as number;
    return [first, first + triangleCountOf(cluster.descriptor)];
  }

  #takeNeighbours(side: number, positions: number[], materials: number[]): void {
    const [indices, { starts, corners }] = [this.#indices, this.#fans];
    const [a, b] = [indices[side], indices[nextSide(side)]];
    // Going round the hub of a fan would take quadratic time.
    const hub = starts[a + 1] - starts[a] <= starts[b + 1] - starts[b] ? a : b;
    const end = a + b - hub;
    for (let i = starts[hub], taken = 0; i < starts[hub + 1] && taken < MAX_RIM_PER_SIDE; i++) {
      const t = triangleOfSide(corners[i]);
      if (this.#marks[t] === this.#mark) continue;
      if (indices[3 * t] !== end && indices[3 * t + 1] !== end && indices[3 * t + 2] !== end) continue;
      this.#marks[t] = this.#mark;
      positions.push(...pickPositions(this.#positions, indices.subarray(3 * t, 3 * t + 3)));
      materials.push(this.#materials[t]);
      taken++;
    }
  }

  /** A triangle that has this side, and lies as the one across the crack does. A stub goes on flat. */
  #bridge(side: number, across: number): Float32Array {
    const corners = Uint32Array.of(nextSide(side), side, nextSide(nextSide(across)));
    const bridge = pickPositions(this.#positions, pickValues(this.#indices, corners));
    for (let axis = 0; axis < 3 && across === side; axis++)
      bridge[6 + axis] = bridge[axis] + bridge[3 + axis] - bridge[6 + axis];
    return bridge;
  }
}
