import { concatenate, pickPositions, pickValues, type Renumbering } from '../arrays.ts';
import { attributesOf, cornerVertex, normalsOf, triangleCountOf } from '../cluster.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { faceNormal } from '../normals.ts';
import { SHARED } from './form-groups.ts';
import { type LevelCluster, triangleCountIn } from './level-cluster.ts';

/** Triangles over the vertices of a patch. */
export interface Triangles {
  indices: Uint32Array;
  /** If the mesh has attributes: for each corner, the first wedge that has the same. */
  cornerWedges?: Uint32Array;
}

/** The clusters of a group as one mesh, with a single vertex at each position, so that no seam can open. */
export interface Patch extends Triangles {
  positions: Float32Array;
  /** Each vertex's point in the whole mesh. */
  points: Uint32Array;
  /** 1 for a vertex that another group uses too. */
  locks: Uint8Array;
  /** For each vertex, how far the surface was seen to move without it; 0 if it never mattered. */
  pins: Float32Array;
  witnesses: Float32Array;
  /** A wedge is a vertex of one of the clusters. Each has a vertex of the patch, and may have the rest. */
  wedgeVertices: Uint32Array;
  wedgeNormals: Uint32Array;
  wedgeAttributes: Uint32Array;
}

/** What is known of each point of the whole mesh. */
export interface PointTable {
  positions: Float32Array;
  /** The group that uses it, or `SHARED`. */
  owners: Int32Array;
  pins: Float32Array;
  renumbering: Renumbering;
}

/** For each corner of the clusters' triangles, its place among the vertices of them all. */
export function cornerWedgesOf(clusters: LevelCluster[]): Uint32Array {
  const wedges = new Uint32Array(3 * triangleCountIn(clusters));
  let at = 0;
  let firstWedge = 0;
  for (const { descriptor, words, points } of clusters) {
    for (let t = 0, count = triangleCountOf(descriptor); t < count; t++) {
      wedges[at++] = firstWedge + cornerVertex(words[t], 0);
      wedges[at++] = firstWedge + cornerVertex(words[t], 1);
      wedges[at++] = firstWedge + cornerVertex(words[t], 2);
    }
    firstWedge += points.length;
  }
  return wedges;
}

export function patchOf(group: LevelCluster[], { positions, owners, pins, renumbering }: PointTable): Patch {
  const wedgeVertices = concatenate(
    Uint32Array,
    group.map(({ points }) => points),
  );
  const points = renumbering.compact(wedgeVertices);
  const locks = new Uint8Array(points.length);
  const patchPins = new Float32Array(points.length);
  for (let vertex = 0; vertex < points.length; vertex++) {
    locks[vertex] = owners[points[vertex]] === SHARED ? 1 : 0;
    patchPins[vertex] = pins[points[vertex]];
  }

  const wedges = cornerWedgesOf(group);
  const wedgeAttributes = concatenate(
    Uint32Array,
    group.map(({ words, descriptor }) => attributesOf(words, descriptor)),
  );
  const width = wedgeAttributes.length / wedgeVertices.length;
  return {
    positions: pickPositions(positions, points),
    indices: pickValues(wedgeVertices, wedges),
    cornerWedges: width > 0 ? pickValues(firstOccurrences(wedgeAttributes, width), wedges) : undefined,
    points,
    locks,
    pins: patchPins,
    witnesses: concatenate(
      Float32Array,
      group.map(({ witnesses }) => witnesses),
    ),
    wedgeVertices,
    wedgeAttributes,
    wedgeNormals: concatenate(
      Uint32Array,
      group.map(({ words, descriptor }) => normalsOf(words, descriptor)),
    ),
  };
}

/** The side of a square that two triangles of the mean area make. */
export function meanSize(positions: Float32Array, indices: Uint32Array): number {
  const normal = new Float64Array(3);
  let sum = 0;
  for (let t = 0; t < indices.length / 3; t++) {
    faceNormal(positions, indices, t, normal, 0);
    sum += Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  }
  return Math.sqrt((3 * sum) / indices.length);
}
