// A mesh's edges by cluster, as `shaders/overlay/feature-edges.wgsl` describes them.

import shader from '../../../shaders/overlay/feature-edges.wgsl';
import { numbersBelow } from '../../mesh/arrays.ts';
import { cornerVertex } from '../../mesh/cluster.ts';
import { type ClusterEdges, coarseEdgesOf, type DrawnEdge } from '../../mesh/edges/coarse-edges.ts';
import {
  EDGE_BORDER,
  EDGE_JUNCTION,
  EDGE_MATERIAL,
  EDGE_OPPOSED,
  edgesOf,
} from '../../mesh/edges/mesh-edges.ts';
import { pageEdgesOf } from '../../mesh/edges/page-edges.ts';
import { triangleOfSide } from '../../mesh/edges/topology.ts';
import { type Clusters, clusterTriangles, type Geometry, type Levels } from '../../mesh/geometry.ts';
import { packNormal } from '../../mesh/normals.ts';
import type { GeometryContent } from '../../mesh/pages.ts';

const { EDGE_IS_BORDER, EDGE_PARTS_MATERIALS, EDGE_IS_JUNCTION, EDGE_WORDS } = shader.constants;
const { EDGE_FLATNESS_SHIFT, EDGE_MAX_FLATNESS, EDGE_FLATNESS_RADIANS } = shader.constants;
/** Of a step of flatness. An angle of just so many steps is not rounded up by another. */
const ANGLE_ROUNDING = 1e-3;

function storedFlags(flags: number): number {
  return (
    (flags & EDGE_BORDER ? EDGE_IS_BORDER : 0) |
    (flags & EDGE_MATERIAL ? EDGE_PARTS_MATERIALS : 0) |
    (flags & EDGE_JUNCTION ? EDGE_IS_JUNCTION : 0)
  );
}

/** Rounded up, so that no crease of the source is lost. 0 sets no limit. */
function storedFlatness(sourceCosine: number): number {
  const steps = Math.ceil(Math.acos(sourceCosine) / EDGE_FLATNESS_RADIANS - ANGLE_ROUNDING);
  return Math.max(0, EDGE_MAX_FLATNESS - steps) << EDGE_FLATNESS_SHIFT;
}

/** Of the clusters that the edges were found in. Edges within a flat face are left out. */
function blocksOf(
  clusters: Clusters,
  { clusterStarts, normals, edgeAt }: ClusterEdges,
  members: number[] = [...numbersBelow(clusters.count)],
): Uint32Array[] {
  const packed = (face: number, sign: number): number =>
    packNormal(sign * normals[3 * face], sign * normals[3 * face + 1], sign * normals[3 * face + 2]);
  return members.map((member, c) => {
    const { positions, triangleWords } = clusterTriangles(clusters, member);
    const words = new Uint32Array(1 + positions.length + 3 * EDGE_WORDS * triangleWords.length);
    new Float32Array(words.buffer).set(positions, 1);
    const first = 1 + positions.length;
    let at = first;
    for (let side = 3 * clusterStarts[c]; side < 3 * clusterStarts[c + 1]; side++) {
      const edge = edgeAt(side);
      if (!edge) continue;
      const normal = packed(triangleOfSide(side), 1);
      const otherNormal = packed(edge.across, edge.flags & EDGE_OPPOSED ? -1 : 1);
      const kinds = storedFlags(edge.flags);
      if (normal === otherNormal && kinds === 0) continue;
      const t = triangleOfSide(side) - clusterStarts[c];
      const ends =
        cornerVertex(triangleWords[t], side % 3) | (cornerVertex(triangleWords[t], (side + 1) % 3) << 8);
      words[at++] = ends | (t << 16) | kinds | storedFlatness(edge.sourceCosine);
      words[at++] = normal;
      words[at++] = otherNormal;
    }
    words[0] = ((at - first) / EDGE_WORDS) | ((positions.length / 3) << 16);
    return words.subarray(0, at);
  });
}

/** An edge goes with the cluster of its first face. */
export function edgeBlocksOf(geometry: Geometry): Uint32Array[] {
  const { clusterStarts, sideEdges, sideStarts, sides, faces, flags, normals } = edgesOf(geometry);
  const edgeAt = (side: number): DrawnEdge | undefined => {
    const edge = sideEdges[side];
    if (sides[sideStarts[edge]] !== side) return undefined;
    return { across: faces[2 * edge + 1], flags: flags[edge], sourceCosine: -1 };
  };
  return blocksOf(geometry.exact, { clusterStarts, normals, edgeAt });
}

export function coarseEdgeBlocksOf(geometry: Geometry, levels: Levels): Uint32Array[] {
  return blocksOf(levels.coarse, coarseEdgesOf(geometry, levels));
}

export function pageEdgeBlocksOf(page: GeometryContent): Uint32Array[] {
  const blocks: Uint32Array[] = [];
  for (const { members, edges } of pageEdgesOf(page))
    for (const [i, block] of blocksOf(page.clusters, edges, members).entries()) blocks[members[i]] = block;
  return blocks;
}
