import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { canRunWebAssembly } from '../webassembly.ts';
import { numbersBelow, pickCorners, pickValues, Renumbering } from './arrays.ts';
import { groupByFlags } from './attributes.ts';
import { materialFlagsAt, type Piece, type PieceCluster, packCluster } from './cluster.ts';
import { splitSpatially, triangleCentres } from './kd-tree.ts';
import { MAX_CLUSTER_TRIANGLES, MAX_CLUSTER_VERTICES } from './layout.ts';
import { cornersByVertex } from './normals.ts';

/** How much a narrow normal cone counts against compactness, from 0 to 1. */
const CONE_WEIGHT = 0.5;
/** A scattered cluster is this many times as wide as the middle one, and that many times as its widest triangle. */
const SCATTERED_WIDTHS = 3;
const SCATTERED_TRIANGLE_WIDTHS = 12;
/** Bounds how many clusters a cloud of loose triangles turns into. */
const MAX_HALVINGS = 3;
/** Beyond this, the library's squared distances may overflow. */
const SAFE_COORDINATE = 1e18;

/**
 * The library starts to compile as soon as it is imported. Where WebAssembly is forbidden that fails, and
 * would reach the page as an unhandled rejection. So this always resolves, and `canRunWebAssembly` says
 * whether the library can be called.
 */
export const meshoptimizerSettled = Promise.allSettled([MeshoptClusterizer.ready, MeshoptSimplifier.ready]);

/** Returns a function from three vertices to the number of a triangle on them, each number once. */
function triangleFinder(
  indices: Uint32Array,
  vertexCount: number,
): (a: number, b: number, c: number) => number {
  const { starts, corners } = cornersByVertex(indices, vertexCount);
  const isTaken = new Uint8Array(indices.length / 3);
  const valence = (vertex: number): number => starts[vertex + 1] - starts[vertex];

  return function find(a, b, c): number {
    // Searching round the hub of a fan would take quadratic time.
    if (valence(a) > 2 * valence(b) || valence(a) > 2 * valence(c)) return find(b, c, a);
    for (let i = starts[a]; i < starts[a + 1]; i++) {
      const corner = corners[i];
      const triangle = (corner / 3) >>> 0;
      if (indices[3 * triangle + ((corner + 1) % 3)] !== b) continue;
      if (indices[3 * triangle + ((corner + 2) % 3)] !== c || isTaken[triangle]) continue;
      isTaken[triangle] = 1;
      return triangle;
    }
    throw new Error('clustering returned a triangle that it was not given');
  };
}

/** The longest side of the box round a run of corners. */
function widthOf(positions: Float32Array, corners: Uint32Array, start = 0, end = corners.length): number {
  let width = 0;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let corner = start; corner < end; corner++) {
      const value = positions[3 * corners[corner] + axis];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    width = Math.max(width, greatest - least);
  }
  return width;
}

/** The library sweeps the scraps between full clusters into a last few, which no test could ever cull. */
function splitScattered(
  positions: Float32Array,
  indices: Uint32Array,
  clusters: Uint32Array[],
): Uint32Array[] {
  const widths = Float64Array.from(clusters, (triangles) =>
    widthOf(positions, pickCorners(indices, triangles)),
  );
  const maxWidth = SCATTERED_WIDTHS * widths.toSorted()[widths.length >> 1];

  function split(triangles: Uint32Array, halvings: number): Uint32Array[] {
    const corners = pickCorners(indices, triangles);
    const width = widthOf(positions, corners);
    const isScattered =
      width > maxWidth &&
      triangles.every(
        (_, t) => width > SCATTERED_TRIANGLE_WIDTHS * widthOf(positions, corners, 3 * t, 3 * t + 3),
      );
    if (!isScattered || halvings === MAX_HALVINGS) return [triangles];
    return splitSpatially(triangleCentres(positions, corners), triangles.length - 1).flatMap((half) =>
      split(pickValues(triangles, half).sort(), halvings + 1),
    );
  }
  return clusters.flatMap((triangles, c) => (widths[c] > maxWidth ? split(triangles, 0) : [triangles]));
}

/** Whether the library would make one cluster of them. It may say no where many of the vertices are unused. */
export function fitsOneCluster({ positions, indices }: Pick<Piece, 'positions' | 'indices'>): boolean {
  const vertexCount = Math.min(indices.length, positions.length / 3);
  if (indices.length > 3 * MAX_CLUSTER_TRIANGLES || vertexCount > MAX_CLUSTER_VERTICES) return false;
  for (let corner = 0; corner < indices.length; corner++) {
    const at = 3 * indices[corner];
    if (Math.abs(positions[at]) + Math.abs(positions[at + 1]) + Math.abs(positions[at + 2]) > SAFE_COORDINATE)
      return false;
  }
  return true;
}

/** Halves space until each set fits a cluster. It leaves them less full than the library does. */
function groupByHalving(positions: Float32Array, indices: Uint32Array): Uint32Array[] {
  const count = indices.length / 3;
  if (count <= MAX_CLUSTER_TRIANGLES && new Set(indices).size <= MAX_CLUSTER_VERTICES)
    return [numbersBelow(count)];
  const maxCount = Math.min(MAX_CLUSTER_TRIANGLES, count - 1);
  return splitSpatially(triangleCentres(positions, indices), maxCount).flatMap((set) =>
    groupByHalving(positions, pickCorners(indices, set.sort())).map((members) => pickValues(set, members)),
  );
}

/**
 * Groups the triangles of a compact piece of a mesh into clusters. Each is a list of triangle numbers in
 * ascending order.
 */
function groupIntoClusters(positions: Float32Array, indices: Uint32Array): Uint32Array[] {
  if (fitsOneCluster({ positions, indices }))
    return indices.length > 0 ? [numbersBelow(indices.length / 3)] : [];
  if (!canRunWebAssembly()) return groupByHalving(positions, indices);
  const built = MeshoptClusterizer.buildMeshlets(
    indices,
    positions,
    3,
    MAX_CLUSTER_VERTICES,
    MAX_CLUSTER_TRIANGLES,
    CONE_WEIGHT,
  );

  // The library returns vertices, not triangle numbers, so each triangle is looked up again.
  const find = triangleFinder(indices, positions.length / 3);
  const owners = new Uint32Array(indices.length / 3);
  const clusters = Array.from({ length: built.meshletCount }, (_, c) => {
    const { vertices, triangles } = MeshoptClusterizer.extractMeshlet(built, c);
    for (let at = 0; at < triangles.length; at += 3) {
      owners[find(vertices[triangles[at]], vertices[triangles[at + 1]], vertices[triangles[at + 2]])] = c;
    }
    return new Uint32Array(triangles.length / 3);
  });
  const filled = new Uint32Array(clusters.length);
  for (let t = 0; t < owners.length; t++) clusters[owners[t]][filled[owners[t]]++] = t;
  return splitScattered(positions, indices, clusters);
}

/** Lists of triangles. None mixes materials that are culled, cut out or blended in different ways. */
function clusterMembers(piece: Piece): Uint32Array[] {
  const { positions, indices, attributes } = piece;
  const kinds = attributes
    ? groupByFlags(indices.length / 3, (t) => materialFlagsAt(piece, indices[3 * t]))
    : [];
  if (kinds.length < 2) return groupIntoClusters(positions, indices);
  return kinds.flatMap((kind) =>
    groupIntoClusters(positions, pickCorners(indices, kind)).map((members) => pickValues(kind, members)),
  );
}

/** Await `meshoptimizerSettled` first. */
export function clustersOf(piece: Piece): PieceCluster[] {
  const renumbering = new Renumbering(piece.positions.length / 3);
  return clusterMembers(piece).map((triangles) => packCluster(piece, triangles, renumbering));
}
