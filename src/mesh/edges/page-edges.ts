// The edges of a page of a baked mesh, from its clusters and their rim. The source is not at hand, so a coarse edge
// counts as a crease only where the normals that it kept part at both of its ends.

import { concatenate, numbersBelow, Renumbering } from '../arrays.ts';
import { normalsOf, type PackedCluster, packCluster, positionsOf, triangleMaterialsIn } from '../cluster.ts';
import { ClusterRun, toClusterTable } from '../cluster-table.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { packedClusterOf } from '../geometry.ts';
import { MAX_CLUSTER_VERTICES } from '../layout.ts';
import type { GeometryContent, Rim } from '../pages.ts';
import type { ClusterEdges, DrawnEdge } from './coarse-edges.ts';
import { faceNormalsOf } from './face-normals.ts';
import { classifyEdges } from './mesh-edges.ts';
import { nextSide, type Topology, topologyOf, triangleOfSide } from './topology.ts';

const RIM_TRIANGLES_PER_CLUSTER = Math.floor(MAX_CLUSTER_VERTICES / 3);

function clustersOfRim({ positions, materials }: Rim): PackedCluster[] {
  const piece = { positions, indices: numbersBelow(3 * materials.length), sourceTriangles: materials };
  const [all, renumbering] = [numbersBelow(materials.length), new Renumbering(3 * materials.length)];
  return Array.from({ length: Math.ceil(all.length / RIM_TRIANGLES_PER_CLUSTER) }, (_, c) => {
    const triangles = all.subarray(c * RIM_TRIANGLES_PER_CLUSTER, (c + 1) * RIM_TRIANGLES_PER_CLUSTER);
    return packCluster(piece, triangles, renumbering).packed;
  });
}

/** For each vertex of the topology, whether it has several normals. Its vertices count in order of first use. */
function partedVertices(clusters: PackedCluster[]): Uint8Array {
  const positions = concatenate(
    Float32Array,
    clusters.map(({ words, descriptor }) => positionsOf(words, descriptor)),
  );
  const normals = concatenate(
    Uint32Array,
    clusters.map(({ words, descriptor }) => normalsOf(words, descriptor)),
  );
  const first = firstOccurrences(new Uint32Array(positions.buffer), 3);
  const vertices = first.slice();
  const isParted = new Uint8Array(new Renumbering(first.length).compact(vertices).length);
  for (let i = 0; i < normals.length; i++) if (normals[i] !== normals[first[i]]) isParted[vertices[i]] = 1;
  return isParted;
}

/** Whichever pages lie on the two sides of an edge, both agree on this. */
function runsUpwards({ positions: p, indices }: Topology, side: number): boolean {
  const [from, to] = [3 * indices[side], 3 * indices[nextSide(side)]];
  return (p[to] - p[from] || p[to + 1] - p[from + 1] || p[to + 2] - p[from + 2]) > 0;
}

function edgesAmong(own: PackedCluster[], beside: PackedCluster[], rim: Rim, isExact: boolean): ClusterEdges {
  const clusters = [...own, ...beside];
  const topology = topologyOf(new ClusterRun(toClusterTable([...clusters, ...clustersOfRim(rim)])));
  const { clusterStarts, sideEdges, sideStarts, sides, indices } = topology;
  const materials = concatenate(Uint32Array, [...clusters.map(triangleMaterialsIn), rim.materials]);
  const windings = new Int8Array(materials.length).fill(1);
  const normals = faceNormalsOf(topology, windings);
  const { faces, flags } = classifyEdges(topology, windings, normals, new Map(), materials);
  const isParted = isExact ? undefined : partedVertices(clusters);

  function edgeAt(side: number): DrawnEdge | undefined {
    const edge = sideEdges[side];
    const [first, second] = sides.subarray(sideStarts[edge], sideStarts[edge + 1]);
    const isPair = sideStarts[edge + 1] - sideStarts[edge] === 2 && indices[first] !== indices[second];
    if (isPair ? !runsUpwards(topology, side) : side !== first) return undefined;
    const across = isPair ? triangleOfSide(first + second - side) : faces[2 * edge + 1];
    const mayBeCrease = !isParted || (isParted[indices[side]] && isParted[indices[nextSide(side)]]);
    return { across, flags: flags[edge], sourceCosine: mayBeCrease ? -1 : 1 };
  }
  return { clusterStarts, normals, edgeAt };
}

/** Those of its exact clusters, and those of its others, each with the numbers of the clusters in the page. */
export function pageEdgesOf({
  clusters,
  origins,
  rims,
}: GeometryContent): { members: number[]; edges: ClusterEdges }[] {
  const numbers = [true, false].map((isExact) => [...origins.keys()].filter((c) => !origins[c] === isExact));
  const [exact, coarse] = numbers.map((members) => members.map((c) => packedClusterOf(clusters, c)));
  return [
    ...(exact.length > 0 ? [{ members: numbers[0], edges: edgesAmong(exact, [], rims[0], true) }] : []),
    ...(coarse.length > 0 ? [{ members: numbers[1], edges: edgesAmong(coarse, exact, rims[1], false) }] : []),
  ];
}
