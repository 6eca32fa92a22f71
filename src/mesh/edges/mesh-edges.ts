// All that a drawing needs to know of a mesh and that no camera changes.

import { concatenate } from '../arrays.ts';
import { triangleMaterialsIn } from '../cluster.ts';
import type { Clusters, Geometry } from '../geometry.ts';
import { ATTRIBUTE_MATERIAL } from '../layout.ts';
import { type Cracks, cracksOf } from './cracks.ts';
import { faceNormalsOf, normalCosine } from './face-normals.ts';
import { patchesOf } from './patches.ts';
import { type Shells, shellsOf } from './shells.ts';
import { senseOfSide, type Topology, topologyOf, triangleOfSide } from './topology.ts';

/** The surface ends at the edge. */
export const EDGE_BORDER = 1;
/** Its triangles differ in material. */
export const EDGE_MATERIAL = 2;
/** Three or more sheets meet there. It is a crease at any crease angle. */
export const EDGE_JUNCTION = 4;
/** Its two faces have their normals on opposite sides of the surface: negate one to compare them. */
export const EDGE_OPPOSED = 8;

/** Sheets whose normals have a cosine above this are one, as the two sides of a double-sided sheet are. */
export const SAME_SHEET_COSINE = 1 - 1e-6;

export interface MeshEdges extends Topology, Shells {
  /** Three numbers a triangle: of unit length, and turned by its entry in `windings`. */
  normals: Float32Array;
  /** Whether some edges are the sides of cracks, so that a closed shell's section may have small gaps. */
  hasCracks: boolean;

  /** Two triangles an edge: at a border one twice, and at a crack its own and the one across. `sides` has all its own. */
  faces: Uint32Array;
  /** The cosine of the angle by which the surface turns at each edge: 1 where it is flat, or ends. */
  dihedralCosines: Float32Array;
  /** The `EDGE_` bits of each edge. */
  flags: Uint8Array;
}

/** Each triangle's place in the mesh's `materials`, in the order of the clusters. Undefined if all have the first. */
export function triangleMaterialsOf(
  { attributes, materials }: Geometry,
  ...lists: Clusters[]
): Uint32Array | undefined {
  if (!(attributes & ATTRIBUTE_MATERIAL) || materials.length < 2) return undefined;
  const ofClusters = lists.flatMap((clusters) =>
    Array.from({ length: clusters.count }, (_, c) =>
      triangleMaterialsIn({ words: clusters.wordsOf(c), descriptor: clusters.descriptorOf(c) }),
    ),
  );
  return concatenate(Uint32Array, ofClusters);
}

/** The `normals` have been turned by the `windings`. */
export function classifyEdges(
  topology: Topology,
  windings: Int8Array,
  normals: Float32Array,
  cracks: Cracks,
  triangleMaterials: Uint32Array | undefined,
): Pick<MeshEdges, 'faces' | 'dihedralCosines' | 'flags'> {
  const { edgeCount, indices, sideStarts, sides } = topology;
  const faces = new Uint32Array(2 * edgeCount);
  const dihedralCosines = new Float32Array(edgeCount);
  const flags = new Uint8Array(edgeCount);

  const senseOf = (side: number): number => senseOfSide(indices, side) * windings[triangleOfSide(side)];

  /** 1 for sides whose triangles lie on each other, and -1 for those that are flat together. */
  const foldCosine = (side: number, other: number): number =>
    normalCosine(normals, side, other) * senseOf(side) * senseOf(other);

  for (let edge = 0; edge < edgeCount; edge++) {
    const first = sides[sideStarts[edge]];
    let second = first;
    if (sideStarts[edge + 1] - sideStarts[edge] === 2) second = sides[sideStarts[edge] + 1];
    else {
      for (let i = sideStarts[edge] + 1; i < sideStarts[edge + 1]; i++) {
        if (foldCosine(first, sides[i]) > SAME_SHEET_COSINE) continue;
        if (second === first) second = sides[i];
        else if (foldCosine(second, sides[i]) <= SAME_SHEET_COSINE) flags[edge] |= EDGE_JUNCTION;
      }
    }
    faces[2 * edge] = triangleOfSide(first);
    faces[2 * edge + 1] = triangleOfSide(second);
    if (second === first) flags[edge] |= EDGE_BORDER;
    else if (senseOf(first) === senseOf(second)) flags[edge] |= EDGE_OPPOSED;
    dihedralCosines[edge] = second === first ? 1 : Math.max(-1, Math.min(1, -foldCosine(first, second)));
  }
  for (const [edge, across] of cracks) {
    faces[2 * edge + 1] = triangleOfSide(across);
    flags[edge] = 0;
    dihedralCosines[edge] = Math.max(-1, Math.min(1, normalCosine(normals, sides[sideStarts[edge]], across)));
  }

  for (let edge = 0; triangleMaterials && edge < edgeCount; edge++) {
    if (triangleMaterials[faces[2 * edge]] !== triangleMaterials[faces[2 * edge + 1]])
      flags[edge] |= EDGE_MATERIAL;
  }
  return { faces, dihedralCosines, flags };
}

function measureEdges(geometry: Geometry): MeshEdges {
  const topology = topologyOf(geometry.exact);
  const patches = patchesOf(topology);
  const normals = faceNormalsOf(topology, patches.windings);
  const cracks = cracksOf(topology, patches.windings, normals);
  const shells = shellsOf(topology, patches, cracks);
  const edges = classifyEdges(
    topology,
    shells.windings,
    normals,
    cracks,
    triangleMaterialsOf(geometry, geometry.exact),
  );
  return { ...topology, ...shells, ...edges, hasCracks: cracks.size > 0, normals };
}

const knownEdges = new WeakMap<Clusters, MeshEdges>();

/** The edges of the mesh's exact triangles. They are found on first use, in linear time, and kept. */
export function edgesOf(geometry: Geometry): MeshEdges {
  const edges = knownEdges.get(geometry.exact) ?? measureEdges(geometry);
  knownEdges.set(geometry.exact, edges);
  return edges;
}

/** The bound for `isCrease`. An edge of just the crease angle is no crease, whichever way it was rounded. */
export function creaseCosineOf(creaseAngleDegrees: number): number {
  return Math.cos((creaseAngleDegrees * Math.PI) / 180) - 1e-5;
}

export function isCrease({ dihedralCosines, flags }: MeshEdges, edge: number, creaseCosine: number): boolean {
  return dihedralCosines[edge] < creaseCosine || (flags[edge] & EDGE_JUNCTION) !== 0;
}
