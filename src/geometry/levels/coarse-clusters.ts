import { clustersOf, type PackedCluster, type PieceCluster } from '../cluster-table.ts';
import { alongPackedNormal, cornersByVertex, faceNormal } from '../normals.ts';
import { pickPositions, pickValues } from '../renumber.ts';
import { splitByAttribute } from '../split-vertices.ts';
import type { Deviation } from './deviation.ts';
import { WITNESS_FLOATS } from './level-cluster.ts';
import type { Patch } from './patch.ts';

/**
 * A witness retires at this age, when younger ones outnumber the triangles several times, unless it lies
 * at least this share of the error away. So each level costs less than the one before.
 */
const RETIRING_AGE = 3.5;
const OUTLYING_SHARE = 0.5;

export interface CoarseCluster {
  packed: PackedCluster;
  points: Uint32Array;
  witnesses: Float32Array;
}

/** For each corner, that of its vertex's normals which best suits the triangle. So creases stay sharp. */
function chooseNormals({ positions, wedgeVertices, wedgeNormals }: Patch, indices: Uint32Array): Uint32Array {
  const { starts, corners: wedges } = cornersByVertex(wedgeVertices, positions.length / 3);
  const chosen = new Uint32Array(indices.length);
  const face = new Float64Array(3);
  for (let corner = 0; corner < indices.length; corner++) {
    if (corner % 3 === 0) faceNormal(positions, indices, corner / 3, face, 0);
    const vertex = indices[corner];
    chosen[corner] = wedgeNormals[wedges[starts[vertex]]];
    if (starts[vertex + 1] - starts[vertex] === 1) continue;
    let best = -Infinity;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      const fit = alongPackedNormal(wedgeNormals[wedges[i]], face[0], face[1], face[2]);
      if (fit <= best) continue;
      best = fit;
      chosen[corner] = wedgeNormals[wedges[i]];
    }
  }
  return chosen;
}

/** Hands each witness that is still needed to the cluster that it lies near. */
function shareWitnesses(deviation: Deviation, clusters: PieceCluster[], halvings: number): Float32Array[] {
  const { witnesses, witnessTriangles, witnessDistances } = deviation;
  const clusterOf = new Uint32Array(deviation.indices.length / 3);
  clusters.forEach(({ triangles }, c) => {
    for (let i = 0; i < triangles.length; i++) clusterOf[triangles[i]] = c;
  });
  const shares = clusters.map((): number[] => []);
  for (let w = 0, at = 0; at < witnesses.length; w++, at += WITNESS_FLOATS) {
    const age = witnesses[at + 3] + halvings;
    if (age >= RETIRING_AGE && witnessDistances[w] <= OUTLYING_SHARE * deviation.distance) continue;
    shares[clusterOf[witnessTriangles[w]]].push(witnesses[at], witnesses[at + 1], witnesses[at + 2], age);
  }
  return shares.map((share) => new Float32Array(share));
}

/** Gives a simplified patch its attributes back, and cuts it into clusters. */
export function coarseClusters(
  patch: Patch,
  deviation: Deviation,
  sourceTriangles: Uint32Array,
): CoarseCluster[] {
  const { indices } = deviation;
  const split =
    patch.wedgeNormals.length > 0 ? splitByAttribute(indices, chooseNormals(patch, indices)) : undefined;
  const points = split ? pickValues(patch.points, split.vertices) : patch.points;
  const clusters = clustersOf({
    positions: split ? pickPositions(patch.positions, split.vertices) : patch.positions,
    normals: split?.attributes,
    indices: split?.indices ?? indices,
    sourceTriangles: pickValues(sourceTriangles, deviation.nearestSources),
  });
  const witnesses = shareWitnesses(deviation, clusters, Math.log2(patch.indices.length / indices.length));
  return clusters.map(({ packed, vertices }, c) => ({
    packed,
    points: pickValues(points, vertices),
    witnesses: witnesses[c],
  }));
}
