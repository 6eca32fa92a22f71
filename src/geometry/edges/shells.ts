// Which parts of a mesh enclose a volume.

import { faceNormal } from '../normals.ts';
import { senseOfSide, type Topology, triangleOfSide } from './topology.ts';

/**
 * A shell is a set of triangles that hang together by their edges. A fin on a solid is a shell of its own. A
 * point is inside the mesh where the closed shells together wind round it other than zero times.
 */
export interface Shells {
  /** For each triangle 1, or -1 if it is wound against most of the surface that it lies in. */
  windings: Int8Array;
  shellCount: number;
  triangleShells: Uint32Array;
  /** For each shell 1 if it is the whole surface of a solid, and otherwise 0. */
  closedShells: Uint8Array;
  /** 0 for an open shell. Negative for a cavity, and for a solid that is wound inside out. */
  shellVolumes: Float64Array;
  /** Whether the mesh has shells, and all are closed. */
  isClosed: boolean;
  /** Whether the volumes sum to less than 0. */
  isInsideOut: boolean;
}

/** Pieces of surface that end where an edge has other than two triangles. */
interface Patches {
  count: number;
  ofTriangle: Int32Array;
  /** Patch p has the triangles from `triangles[starts[p]]` up to `triangles[starts[p + 1]]`. */
  starts: number[];
  triangles: Uint32Array;
  windings: Int8Array;
}

function patchesOf({ indices, sideEdges, sideStarts, sides }: Topology): Patches {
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

/** Marks each patch that has a border, or has one once those are peeled away. */
function openPatches({ edgeCount, sideEdges, sideStarts, sides }: Topology, patches: Patches): Uint8Array {
  const isOpen = new Uint8Array(patches.count);
  const sidesLeft = new Uint32Array(edgeCount);
  const borders: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    sidesLeft[edge] = sideStarts[edge + 1] - sideStarts[edge];
    if (sidesLeft[edge] === 1) borders.push(edge);
  }
  for (let border = borders.pop(); border !== undefined; border = borders.pop()) {
    for (let i = sideStarts[border]; sidesLeft[border] > 0; i++) {
      const patch = patches.ofTriangle[triangleOfSide(sides[i])];
      if (isOpen[patch]) continue;
      isOpen[patch] = 1;
      for (let j = patches.starts[patch]; j < patches.starts[patch + 1]; j++) {
        for (let k = 0; k < 3; k++) {
          const edge = sideEdges[3 * patches.triangles[j] + k];
          if (--sidesLeft[edge] === 1 && sideStarts[edge + 1] - sideStarts[edge] > 2) borders.push(edge);
        }
      }
    }
  }
  return isOpen;
}

/** Joins the patches that are not open where they meet. Such a shell is closed if its sides cancel at every edge. */
function joinPatches(topology: Topology, patches: Patches): { shells: Uint32Array; closed: Uint8Array } {
  const { edgeCount, indices, sideStarts, sides } = topology;
  const isOpen = openPatches(topology, patches);
  const leaders = Uint32Array.from(isOpen, (_, patch) => patch);
  const leaderOf = (patch: number): number => {
    let at = patch;
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]];
    return at;
  };
  const leaking: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    let leader = -1;
    let balance = 0;
    for (let i = sideStarts[edge]; i < sideStarts[edge + 1]; i++) {
      const triangle = triangleOfSide(sides[i]);
      if (isOpen[patches.ofTriangle[triangle]]) continue;
      const other = leaderOf(patches.ofTriangle[triangle]);
      if (leader < 0) leader = other;
      leaders[other] = leader;
      balance += patches.windings[triangle] * senseOfSide(indices, sides[i]);
    }
    if (balance !== 0) leaking.push(leader);
  }
  for (const patch of leaking) isOpen[leaderOf(patch)] = 1;

  const shells = new Uint32Array(patches.count);
  const closed: number[] = [];
  leaders.forEach((leader, patch) => {
    if (leader === patch) shells[patch] = closed.push(1 - isOpen[patch]) - 1;
  });
  return { shells: shells.map((_, patch) => shells[leaderOf(patch)]), closed: new Uint8Array(closed) };
}

export function shellsOf(topology: Topology): Shells {
  const { positions, indices } = topology;
  const patches = patchesOf(topology);
  const { windings } = patches;
  const { shells, closed } = joinPatches(topology, patches);

  const triangleShells = new Uint32Array(windings.length);
  const shellVolumes = new Float64Array(closed.length);
  const normal = new Float64Array(3);
  for (let triangle = 0; triangle < windings.length; triangle++) {
    const shell = shells[patches.ofTriangle[triangle]];
    triangleShells[triangle] = shell;
    if (!closed[shell]) continue;
    faceNormal(positions, indices, triangle, normal, 0);
    const at = 3 * indices[3 * triangle];
    const moment = normal[0] * positions[at] + normal[1] * positions[at + 1] + normal[2] * positions[at + 2];
    shellVolumes[shell] += (windings[triangle] * moment) / 6;
  }
  return {
    windings,
    shellCount: closed.length,
    triangleShells,
    closedShells: closed,
    shellVolumes,
    isClosed: closed.length > 0 && !closed.includes(0),
    isInsideOut: shellVolumes.reduce((sum, volume) => sum + volume, 0) < 0,
  };
}
