// A mesh's edges by cluster, as `shaders/common/feature-edges.wgsl` describes them.

import shader from '../../../shaders/common/feature-edges.wgsl';
import { cornerVertex } from '../../mesh/cluster-table.ts';
import { clusterTriangles } from '../../mesh/cluster-triangles.ts';
import {
  EDGE_BORDER,
  EDGE_JUNCTION,
  EDGE_MATERIAL,
  EDGE_OPPOSED,
  edgesOf,
} from '../../mesh/edges/mesh-edges.ts';
import { triangleOfSide } from '../../mesh/edges/topology.ts';
import type { Mesh, WordBlocks } from '../../mesh/mesh.ts';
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
export function edgeBlocksOf(mesh: Mesh): WordBlocks {
  const { exact } = mesh.data;
  const { edgeCount, clusterStarts, sideEdges, sideStarts, sides, faces, flags, normals } = edgesOf(mesh);
  const packed = (face: number, sign: number): number =>
    packNormal(sign * normals[3 * face], sign * normals[3 * face + 1], sign * normals[3 * face + 2]);
  const starts = new Uint32Array(exact.count + 1);
  const words = new Uint32Array(exact.words.length + EDGE_WORDS * edgeCount);

  for (let c = 0; c < exact.count; c++) {
    const { positions, triangleWords } = clusterTriangles(exact, c);
    new Float32Array(words.buffer).set(positions, starts[c] + 1);
    const first = starts[c] + 1 + positions.length;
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
    words[starts[c]] = ((at - first) / EDGE_WORDS) | ((positions.length / 3) << 16);
    starts[c + 1] = at;
  }
  return { count: exact.count, starts, words };
}
