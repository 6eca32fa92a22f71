// Which pieces of a mesh enclose a volume.

import { faceNormal } from '../normals.ts';
import type { Cracks } from './cracks.ts';
import { DisjointSets } from './disjoint-sets.ts';
import type { Patches } from './patches.ts';
import { senseOfSide, type Topology, triangleOfSide } from './topology.ts';

/**
 * A shell is a set of triangles that hang together by edges and cracks. A fin on a solid is a shell of its own.
 * A point is inside the mesh where the closed shells together wind round it other than zero times.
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

/** Flags each patch that has a border, or has one once those are peeled away. */
function openPatches(
  { edgeCount, sideEdges, sideStarts, sides }: Topology,
  patches: Patches,
  cracks: Cracks,
): Uint8Array {
  const isOpen = new Uint8Array(patches.count);
  const sidesLeft = new Uint32Array(edgeCount);
  const borders: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    sidesLeft[edge] = sideStarts[edge + 1] - sideStarts[edge];
    if (sidesLeft[edge] === 1 && !cracks.has(edge)) borders.push(edge);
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
function joinPatches(
  topology: Topology,
  patches: Patches,
  cracks: Cracks,
): { shells: Uint32Array; closed: Uint8Array } {
  const { edgeCount, indices, sideStarts, sides } = topology;
  const isOpen = openPatches(topology, patches, cracks);
  const sets = new DisjointSets(patches.count);
  const leaking: number[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    const first = sideStarts[edge];
    const count = sideStarts[edge + 1] - first;
    const across = count === 1 ? cracks.get(edge) : undefined;
    let member = -1;
    let balance = 0;
    for (let i = first; i < first + count; i++) {
      const triangle = triangleOfSide(sides[i]);
      const patch = patches.ofTriangle[triangle];
      if (isOpen[patch]) continue;
      if (member >= 0 && member !== patch) sets.join(member, patch);
      member = patch;
      balance += patches.windings[triangle] * senseOfSide(indices, sides[i]);
    }
    if (balance === 0) continue;
    const beyond = across === undefined ? undefined : patches.ofTriangle[triangleOfSide(across)];
    if (beyond === undefined || isOpen[beyond]) leaking.push(member);
    else sets.join(member, beyond);
  }
  for (const patch of leaking) isOpen[sets.leaderOf(patch)] = 1;

  const shells = new Uint32Array(patches.count);
  const closed: number[] = [];
  for (let patch = 0; patch < patches.count; patch++) {
    if (sets.leaderOf(patch) === patch) shells[patch] = closed.push(1 - isOpen[patch]) - 1;
  }
  return { shells: shells.map((_, patch) => shells[sets.leaderOf(patch)]), closed: new Uint8Array(closed) };
}

export function shellsOf(topology: Topology, patches: Patches, cracks: Cracks): Shells {
  const { positions, indices } = topology;

  const { windings } = patches;
  const { shells, closed } = joinPatches(topology, patches, cracks);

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
