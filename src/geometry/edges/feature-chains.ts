import type { Mesh } from '../mesh.ts';
import { joinIntoChains, straightestFirst } from './chains.ts';
import {
  creaseCosineOf,
  EDGE_BORDER,
  EDGE_MATERIAL,
  edgesOf,
  isCrease,
  type MeshEdges,
} from './mesh-edges.ts';

/** A mesh's creases, borders and borders between materials, in order along chains. */
export interface FeatureChains {
  creaseAngleDegrees: number;
  /** Chain c has the steps from `starts[c]` up to `starts[c + 1]`. */
  starts: Uint32Array;
  /** The edge of each step. */
  edges: Uint32Array;
  /** Two vertices a step, in the direction of its chain. */
  ends: Uint32Array;
  /** For each of those, the distance along the chain, in the mesh's units. */
  arcLengths: Float32Array;
}

function chainFeatures(meshEdges: MeshEdges, creaseAngleDegrees: number): FeatureChains {
  const { edgeCount, flags, positions } = meshEdges;
  const creaseCosine = creaseCosineOf(creaseAngleDegrees);
  const features: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    if (flags[edge] & (EDGE_BORDER | EDGE_MATERIAL) || isCrease(meshEdges, edge, creaseCosine))
      features.push(edge);
  }
  const loose = new Uint32Array(2 * features.length).map(
    (_, i) => meshEdges.ends[2 * features[i >> 1] + (i & 1)],
  );
  const { starts, steps } = joinIntoChains(
    loose,
    positions.length / 3,
    straightestFirst(loose, positions, 3),
  );

  const ends = loose.map((_, i) => loose[steps[i >> 1] ^ (i & 1)]);
  const arcLengths = new Float32Array(ends.length);
  for (let chain = 0; chain + 1 < starts.length; chain++) {
    for (let step = starts[chain], length = 0; step < starts[chain + 1]; step++) {
      const a = 3 * ends[2 * step];
      const b = 3 * ends[2 * step + 1];
      arcLengths[2 * step] = length;
      length += Math.hypot(
        positions[a] - positions[b],
        positions[a + 1] - positions[b + 1],
        positions[a + 2] - positions[b + 2],
      );
      arcLengths[2 * step + 1] = length;
    }
  }
  return { creaseAngleDegrees, starts, edges: steps.map((place) => features[place >> 1]), ends, arcLengths };
}

const latestChains = new WeakMap<MeshEdges, FeatureChains>();

/** Kept for the angle that was last asked of the mesh. At a fork a chain goes as straight on as it can. */
export function featureChainsOf(mesh: Mesh, creaseAngleDegrees: number): FeatureChains {
  const edges = edgesOf(mesh);
  const known = latestChains.get(edges);
  if (known?.creaseAngleDegrees === creaseAngleDegrees) return known;
  const chains = chainFeatures(edges, creaseAngleDegrees);
  latestChains.set(edges, chains);
  return chains;
}
