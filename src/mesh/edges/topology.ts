// How a mesh's triangles hang together, once its vertices are welded by position.

import { pickPositions } from '../arrays.ts';
import { cornerVertex } from '../cluster.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { allPositions, type Clusters, clusterTriangles } from '../geometry.ts';
import { cornersByVertex } from '../normals.ts';

/** Side 3t + k of the mesh runs from corner k of triangle t to the next corner. */
export interface Topology {
  /** Each place once. As stored: add the mesh's `offset` for the source's coordinates. */
  positions: Float32Array;
  /** Three vertices a triangle, in the source's winding. */
  indices: Uint32Array;
  /** Cluster c has the triangles from `clusterStarts[c]` up to `clusterStarts[c + 1]`, in its order. */
  clusterStarts: Uint32Array;
  edgeCount: number;
  /** Two vertices an edge, the lower first. Edges that are near in number are near in space. */
  ends: Uint32Array;
  /** Edge e is the sides from `sides[sideStarts[e]]` up to `sides[sideStarts[e + 1]]`. */
  sideStarts: Uint32Array;
  sides: Uint32Array;
  /** The edge of each side. */
  sideEdges: Uint32Array;
}

export function triangleOfSide(side: number): number {
  return (side / 3) >>> 0;
}

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** 1 if the side runs from its edge's first end to the second, and otherwise -1. */
export function senseOfSide(indices: Uint32Array, side: number): number {
  return indices[side] < indices[nextSide(side)] ? 1 : -1;
}

function weldClusters(lists: Clusters[]): Pick<Topology, 'positions' | 'indices' | 'clusterStarts'> {
  const clusterPositions = allPositions(...lists);
  const welded = firstOccurrences(new Uint32Array(clusterPositions.buffer), 3);
  const firsts = new Uint32Array(welded.length);
  let vertexCount = 0;
  for (let v = 0; v < welded.length; v++) {
    if (welded[v] < v) welded[v] = welded[welded[v]];
    else {
      firsts[vertexCount] = v;
      welded[v] = vertexCount++;
    }
  }

  const clusters = lists.flatMap((list) =>
    Array.from({ length: list.count }, (_, c) => clusterTriangles(list, c)),
  );
  const clusterStarts = new Uint32Array(clusters.length + 1);
  for (const [c, { triangleWords }] of clusters.entries())
    clusterStarts[c + 1] = clusterStarts[c] + triangleWords.length;
  const indices = new Uint32Array(3 * clusterStarts[clusters.length]);
  for (let c = 0, firstVertex = 0, at = 0; c < clusters.length; c++) {
    const { positions, triangleWords } = clusters[c];
    for (let t = 0; t < triangleWords.length; t++) {
      for (let k = 0; k < 3; k++) indices[at++] = welded[firstVertex + cornerVertex(triangleWords[t], k)];
    }
    firstVertex += positions.length / 3;
  }
  const positions = pickPositions(clusterPositions, firsts.subarray(0, vertexCount));
  return { positions, indices, clusterStarts };
}

function lowerEnds(indices: Uint32Array): Uint32Array {
  const lower = new Uint32Array(indices.length);
  for (let side = 0; side < lower.length; side++)
    lower[side] = Math.min(indices[side], indices[nextSide(side)]);
  return lower;
}

/** Two counting sorts, and so linear even round the hub of a fan. */
export function topologyOf(...lists: Clusters[]): Topology {
  const { positions, indices, clusterStarts } = weldClusters(lists);
  const vertexCount = positions.length / 3;
  const byLowerEnd = cornersByVertex(lowerEnds(indices), vertexCount);

  const sideEdges = new Uint32Array(indices.length);
  const latestEdgeTo = new Int32Array(vertexCount).fill(-1);
  let edgeCount = 0;
  for (let lower = 0; lower < vertexCount; lower++) {
    const firstEdge = edgeCount;
    for (let i = byLowerEnd.starts[lower]; i < byLowerEnd.starts[lower + 1]; i++) {
      const side = byLowerEnd.corners[i];
      const upper = Math.max(indices[side], indices[nextSide(side)]);
      if (latestEdgeTo[upper] < firstEdge) latestEdgeTo[upper] = edgeCount++;
      sideEdges[side] = latestEdgeTo[upper];
    }
  }

  const { starts: sideStarts, corners: sides } = cornersByVertex(sideEdges, edgeCount);
  const ends = new Uint32Array(2 * edgeCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    const side = sides[sideStarts[edge]];
    ends[2 * edge] = Math.min(indices[side], indices[nextSide(side)]);
    ends[2 * edge + 1] = Math.max(indices[side], indices[nextSide(side)]);
  }
  return { positions, indices, clusterStarts, edgeCount, ends, sideStarts, sides, sideEdges };
}
