// A mesh's edges by cluster, as `shaders/overlay/feature-edges.wgsl` describes them.

import shader from '../../../shaders/overlay/feature-edges.wgsl';
import { cornerVertex } from '../../mesh/cluster.ts';
import {
  EDGE_BORDER,
  EDGE_JUNCTION,
  EDGE_MATERIAL,
  EDGE_OPPOSED,
  edgesOf,
} from '../../mesh/edges/mesh-edges.ts';
import { triangleOfSide } from '../../mesh/edges/topology.ts';
import { clusterTriangles, type Geometry } from '../../mesh/geometry.ts';
import { packNormal } from '../../mesh/normals.ts';

const { EDGE_IS_BORDER, EDGE_PARTS_MATERIALS, EDGE_IS_JUNCTION, EDGE_WORDS } = shader.constants;

function storedFlags(flags: number): number {
  return (
    (flags & EDGE_BORDER ? EDGE_IS_BORDER : 0) |
    (flags & EDGE_MATERIAL ? EDGE_PARTS_MATERIALS : 0) |
    (flags & EDGE_JUNCTION ? EDGE_IS_JUNCTION : 0)
  );
}

/** An edge goes with the cluster of its first face. Those within a flat face are left out. */
export function edgeBlocksOf(geometry: Geometry): Uint32Array[] {
  const { exact } = geometry;
  const { clusterStarts, sideEdges, sideStarts, sides, faces, flags, normals } = edgesOf(geometry);
  const packed = (face: number, sign: number): number =>
    packNormal(sign * normals[3 * face], sign * normals[3 * face + 1], sign * normals[3 * face + 2]);
  return Array.from({ length: exact.count }, (_, c) => {
    const { positions, triangleWords } = clusterTriangles(exact, c);
    const words = new Uint32Array(1 + positions.length + 3 * EDGE_WORDS * triangleWords.length);
    new Float32Array(words.buffer).set(positions, 1);
    const first = 1 + positions.length;
    let at = first;
    for (let side = 3 * clusterStarts[c]; side < 3 * clusterStarts[c + 1]; side++) {
      const edge = sideEdges[side];
      if (sides[sideStarts[edge]] !== side) continue;
      const normal = packed(faces[2 * edge], 1);
      const otherNormal = packed(faces[2 * edge + 1], flags[edge] & EDGE_OPPOSED ? -1 : 1);
      const kinds = storedFlags(flags[edge]);
      if (normal === otherNormal && kinds === 0) continue;
      const t = triangleOfSide(side) - clusterStarts[c];
      const ends =
        cornerVertex(triangleWords[t], side % 3) | (cornerVertex(triangleWords[t], (side + 1) % 3) << 8);
      words[at++] = ends | (t << 16) | kinds;
      words[at++] = normal;
      words[at++] = otherNormal;
    }
    words[0] = ((at - first) / EDGE_WORDS) | ((positions.length / 3) << 16);
    return words.subarray(0, at);
  });
}
