// The hierarchy of clusters, after Karis, Stubbe and Wihlidal, "Nanite: A Deep Dive" (2021): group
// clusters, simplify each group with its border locked, cut it into clusters again, and repeat.

import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import cluster from '../../../shaders/shared/cluster.wgsl';
import { type PackedCluster, toClusterTable, triangleCountOf } from '../cluster-table.ts';
import { type ClusterTable, type MeshLevels, ROOT_ERROR } from '../mesh.ts';
import type { Checkpoint } from '../progress.ts';
import { Renumbering } from '../renumber.ts';
import { coarseClusters } from './coarse-clusters.ts';
import { deviationFloor, enclosingSphere, groupBound } from './error-bound.ts';
import { unpackExactLevel } from './exact-level.ts';
import { findOwners, formGroups } from './form-groups.ts';
import type { ClusterLinks, LevelCluster } from './level-cluster.ts';
import { patchOf } from './patch.ts';
import { simplifyPatch } from './simplify-patch.ts';
import { SurfaceIndex } from './surface-index.ts';

const { MAX_CLUSTER_TRIANGLES } = cluster.constants;

const GROUP_TRIANGLES = 16 * MAX_CLUSTER_TRIANGLES;
/** A mesh of no more triangles than this is simplified no further. */
const ROOT_TRIANGLES = 8;
const MAX_ATTEMPTS = 8;
/** A level gets one attempt for each time that the mesh has this many times its triangles. */
const SHRINKAGE_PER_ATTEMPT = 8;
/** If a round keeps more than this share of the triangles, the groups are too small for their borders. */
const STALLED_SHARE = 0.9;

function triangleCountIn(clusters: LevelCluster[]): number {
  return clusters.reduce((sum, { shape }) => sum + triangleCountOf(shape), 0);
}

/** About half, in whole clusters. */
function targetFor(triangleCount: number, attempts: number): number {
  const half = Math.ceil(triangleCount * (attempts >= MAX_ATTEMPTS ? 0.5 : 0.5));
  if (half < 2 * MAX_CLUSTER_TRIANGLES) return half;
  return Math.round(half / MAX_CLUSTER_TRIANGLES) * MAX_CLUSTER_TRIANGLES;
}

/** `links` are those of the exact clusters, and then those of `coarse`. */
function toMeshLevels(links: ClusterLinks[], coarse: PackedCluster[]): MeshLevels {
  const parentErrors = Float32Array.from(links, ({ parent }) => parent?.error ?? ROOT_ERROR);
  const clusters = Uint32Array.from(links.keys()).sort((a, b) => parentErrors[b] - parentErrors[a] || a - b);
  const roots = links.filter(({ parent }) => !parent).map(({ own }) => own.sphere);
  const levels: MeshLevels = {
    coarse: toClusterTable(coarse),
    sphere: roots.length > 0 ? enclosingSphere(roots) : [0, 0, 0, 0],
    clusters,
    depths: new Uint8Array(links.length),
    ownSpheres: new Float32Array(4 * links.length),
    ownErrors: new Float32Array(links.length),
    parentSpheres: new Float32Array(4 * links.length),
    parentErrors: Float32Array.from(clusters, (c) => parentErrors[c]),
  };
  clusters.forEach((c, entry) => {
    const { depth, own, parent = own } = links[c];
    levels.depths[entry] = depth;
    levels.ownSpheres.set(own.sphere, 4 * entry);
    levels.ownErrors[entry] = own.error;
    levels.parentSpheres.set(parent.sphere, 4 * entry);
  });
  return levels;
}

/** Builds the levels of detail from the exact clusters alone, so that a mesh can gain them at any time. */
export async function buildHierarchy(exact: ClusterTable, checkpoint: Checkpoint): Promise<MeshLevels> {
  await checkpoint('levels', 0);
  await Promise.all([MeshoptClusterizer.ready, MeshoptSimplifier.ready]);
  let { clusters: level, positions, indices, sourceTriangles } = unpackExactLevel(exact);
  await checkpoint('levels', 0);
  const source = new SurfaceIndex(positions, indices);
  const renumbering = new Renumbering(positions.length / 3);
  const owners = new Int32Array(positions.length / 3);
  const links = level.map((exactCluster) => exactCluster.links);
  const coarse: PackedCluster[] = [];

  /** The clusters that replace the group, or the group itself if it has to wait for other neighbours. */
  function coarsen(group: LevelCluster[], attempts: number): LevelCluster[] {
    const children = group.map((child) => child.links.own);
    const patch = patchOf(group, positions, owners, renumbering);
    const goal = {
      triangleCount: targetFor(patch.indices.length / 3, attempts),
      floor: deviationFloor(children),
      attempts,
    };
    const deviation = simplifyPatch(patch, source, goal);
    if (!deviation) return group;
    const own = groupBound(children, patch.positions, deviation.distance);
    if (!(own.error + own.sphere[3] < ROOT_ERROR)) return group;

    const depth = 1 + group.reduce((most, child) => Math.max(most, child.links.depth), 0);
    for (const child of group) child.links.parent = own;
    return coarseClusters(patch, deviation, sourceTriangles).map(({ packed, points, witnesses }) => {
      const place = { depth, own };
      links.push(place);
      coarse.push(packed);
      return { links: place, shape: packed.shape, words: packed.words, points, witnesses };
    });
  }

  const exactCount = sourceTriangles.length;
  let groupTriangles = GROUP_TRIANGLES;
  for (let count = exactCount; count > ROOT_TRIANGLES; ) {
    const countBefore = count;
    const attempts = Math.min(MAX_ATTEMPTS, Math.ceil(exactCount / count / SHRINKAGE_PER_ATTEMPT));
    const groups = formGroups(level, groupTriangles, owners);
    findOwners(groups, owners);
    level = [];
    for (const group of groups) {
      const replacement = coarsen(group, attempts);
      for (const next of replacement) level.push(next);
      count -= triangleCountIn(group) - triangleCountIn(replacement);
      await checkpoint('levels', 1 - count / exactCount);
    }
    if (groups.length === 1 && count === countBefore) break;
    if (count > STALLED_SHARE * countBefore) groupTriangles *= 2;
  }

  const levels = toMeshLevels(links, coarse);
  await checkpoint('levels', 1);
  return levels;
}
