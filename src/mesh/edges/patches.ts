import { type Topology, triangleOfSide } from './topology.ts';

/** Pieces of surface that end where an edge has other than two triangles. */
export interface Patches {
  count: number;
  ofTriangle: Int32Array;
  /** Patch p has the triangles from `triangles[starts[p]]` up to `triangles[starts[p + 1]]`. */
  starts: number[];
  triangles: Uint32Array;
  /** For each triangle 1, or -1 if it is wound against most of its patch. */
  windings: Int8Array;
}

export function patchesOf({ indices, sideEdges, sideStarts, sides }: Topology): Patches {
  const triangles = new Uint32Array(indices.length / 3);
  const ofTriangle = new Int32Array(triangles.length).fill(-1);
  const windings = new Int8Array(triangles.length);
  const starts = [0];
  for (let seed = 0, end = 0; seed < triangles.length; seed++) {
    if (ofTriangle[seed] >= 0) continue;
    const start = end;
    let majority = 0;
    triangles[end++] = seed;
    ofTriangle[seed] = starts.length - 1;
    windings[seed] = 1;
    for (let i = start; i < end; i++) {
      const triangle = triangles[i];
      majority += windings[triangle];
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const first = sideStarts[sideEdges[side]];
        if (sideStarts[sideEdges[side] + 1] !== first + 2) continue;
        const twin = sides[first] + sides[first + 1] - side;
        const neighbour = triangleOfSide(twin);
        if (ofTriangle[neighbour] >= 0) continue;
        triangles[end++] = neighbour;
        ofTriangle[neighbour] = ofTriangle[seed];
        windings[neighbour] = indices[twin] === indices[side] ? -windings[triangle] : windings[triangle];
      }
    }
    if (majority < 0) for (let i = start; i < end; i++) windings[triangles[i]] *= -1;
    starts.push(end);
  }
  return { count: starts.length - 1, ofTriangle, starts, triangles, windings };
}
