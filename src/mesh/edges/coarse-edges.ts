// The edges of a mesh's coarse clusters. Simplifying folds a smooth surface, so an edge counts as a crease or
// a border only as far as the source has one there.

import type { Geometry, Levels } from '../geometry.ts';
import { cornersByVertex } from '../normals.ts';
import { faceNormalsOf, normalCosine } from './face-normals.ts';
import {
  EDGE_BORDER,
  EDGE_JUNCTION,
  EDGE_MATERIAL,
  EDGE_OPPOSED,
  edgesOf,
  type MeshEdges,
  SAME_SHEET_COSINE,
  triangleMaterialsOf,
} from './mesh-edges.ts';
import { nextSide, senseOfSide, topologyOf, triangleOfSide } from './topology.ts';

/** An edge of the source runs along a coarse one within this cosine. A circle's rim does, down to a triangle. */
const ALONG_COSINE = 0.45;
/** The hub of a fan is not searched, which would take quadratic time. It counts as sharp. */
const MAX_SEARCHED_VALENCE = 64;

/** An edge as one of its clusters draws it. */
export interface DrawnEdge {
  /** The triangle on its other side, or its own at a border. */
  across: number;
  /** Its `EDGE_` bits. */
  flags: number;
  /** It is a crease only at a crease angle whose cosine is above this. */
  sourceCosine: number;
}

export interface ClusterEdges {
  /** The first triangle of each cluster. */
  clusterStarts: Uint32Array;
  normals: Float32Array;
  /** Returns nothing where the edge is left to the triangle across. */
  edgeAt(side: number): DrawnEdge | undefined;
}

/** Returns a function that gives the cosine of the sharpest crease that leaves one vertex towards another. */
function creaseFinder({
  positions: p,
  ends,
  dihedralCosines,
  flags,
}: MeshEdges): (from: number, to: number) => number {
  const { starts, corners: places } = cornersByVertex(ends, p.length / 3);
  const dot = (from: number, a: number, b: number): number =>
    (p[a] - p[from]) * (p[b] - p[from]) +
    (p[a + 1] - p[from + 1]) * (p[b + 1] - p[from + 1]) +
    (p[a + 2] - p[from + 2]) * (p[b + 2] - p[from + 2]);
  return (from, to) => {
    if (starts[from + 1] - starts[from] > MAX_SEARCHED_VALENCE) return -1;
    const least = ALONG_COSINE * Math.sqrt(dot(3 * from, 3 * to, 3 * to));
    let sharpest = 1;
    for (let i = starts[from]; i < starts[from + 1]; i++) {
      const edge = places[i] >> 1;
      const other = 3 * ends[places[i] ^ 1];
      const cosine = flags[edge] & EDGE_JUNCTION ? -1 : dihedralCosines[edge];
      if (cosine < sharpest && dot(3 * from, 3 * to, other) > least * Math.sqrt(dot(3 * from, other, other)))
        sharpest = cosine;
    }
    return sharpest;
  };
}

function borderVertices({ positions, ends, flags }: MeshEdges): Uint8Array {
  const isOnBorder = new Uint8Array(positions.length / 3);
  for (let place = 0; place < ends.length; place++)
    if (flags[place >> 1] & EDGE_BORDER) isOnBorder[ends[place]] = 1;
  return isOnBorder;
}

/** Triangles and their sides are numbered on from those of the exact clusters. */
export function coarseEdgesOf(geometry: Geometry, levels: Levels): ClusterEdges {
  const source = edgesOf(geometry);
  const sharpestCrease = creaseFinder(source);
  const isOnBorder = borderVertices(source);
  // Coarse clusters have no new positions, so the vertices are numbered as in the source's edges.
  const topology = topologyOf(geometry.exact, levels.coarse);
  const { indices, clusterStarts, sideEdges, sideStarts, sides } = topology;
  const normals = faceNormalsOf(topology, new Int8Array(indices.length / 3).fill(1));
  const materials = triangleMaterialsOf(geometry, geometry.exact, levels.coarse);
  const entries = new Uint32Array(indices.length / 3);
  levels.clusters.forEach((c, entry) => {
    entries.fill(entry, clusterStarts[c], clusterStarts[c + 1]);
  });
  const entryOf = (side: number): number => entries[triangleOfSide(side)];

  /** Which level lies across a cluster's rim depends on the camera. That at the middle of its own range is likeliest. */
  function neighboursOf(side: number): number[] {
    const { ownErrors, parentErrors } = levels;
    const error = Math.sqrt(ownErrors[entryOf(side)] * parentErrors[entryOf(side)]);
    const neighbours = [];
    for (let i = sideStarts[sideEdges[side]]; i < sideStarts[sideEdges[side] + 1]; i++) {
      const entry = entryOf(sides[i]);
      if (sides[i] !== side && ownErrors[entry] <= error && parentErrors[entry] > error)
        neighbours.push(sides[i]);
      if (neighbours.length === MAX_SEARCHED_VALENCE) break;
    }
    return neighbours;
  }

  function isOtherSheet(side: number, other: number): boolean {
    const cosine = normalCosine(normals, side, other);
    return cosine * senseOfSide(indices, side) * senseOfSide(indices, other) <= SAME_SHEET_COSINE;
  }

  /** Of two sides, that which runs as the edge's very first does draws it. So all levels agree, the exact one too. */
  function isOwner(side: number, neighbours: number[]): boolean {
    const sense = senseOfSide(indices, side);
    if (neighbours.length === 1 && senseOfSide(indices, neighbours[0]) !== sense)
      return sense === senseOfSide(indices, sides[sideStarts[sideEdges[side]]]);
    return !neighbours.some((other) => other < side && entryOf(other) === entryOf(side));
  }

  function edgeAt(side: number): DrawnEdge | undefined {
    const neighbours = neighboursOf(side);
    if (!isOwner(side, neighbours)) return undefined;
    const sheets =
      neighbours.length > 1 ? neighbours.filter((other) => isOtherSheet(side, other)) : neighbours;
    const [other = side] = sheets;
    const [from, to] = [indices[side], indices[nextSide(side)]];
    const across = triangleOfSide(other);
    let flags = materials && materials[across] !== materials[triangleOfSide(side)] ? EDGE_MATERIAL : 0;
    // A side of a crack has no triangle across, so as at a junction, the source alone says whether it is a crease.
    if (other === side) flags |= isOnBorder[from] && isOnBorder[to] ? EDGE_BORDER : EDGE_JUNCTION;
    else if (senseOfSide(indices, side) === senseOfSide(indices, other)) flags |= EDGE_OPPOSED;
    if (sheets.some((third) => third !== other && isOtherSheet(other, third))) flags |= EDGE_JUNCTION;
    return { across, flags, sourceCosine: Math.max(sharpestCrease(from, to), sharpestCrease(to, from)) };
  }

  return { clusterStarts: clusterStarts.subarray(geometry.exact.count), normals, edgeAt };
}
