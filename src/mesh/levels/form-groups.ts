import { triangleCountOf } from '../cluster.ts';
import { splitSpatially } from '../kd-tree.ts';
import type { LevelCluster } from './level-cluster.ts';

/** A group may outgrow its target by this factor, so that small ones find a neighbour to join. */
const OVERSIZE = 1.5;

interface Group {
  /** Empty once another group has absorbed it. */
  clusters: LevelCluster[];
  triangleCount: number;
  /** How many points it shares with each group that it touches. */
  neighbours: Map<Group, number>;
}

function connect(a: Group, b: Group, sharedPoints: number): void {
  const sum = (a.neighbours.get(b) ?? 0) + sharedPoints;
  a.neighbours.set(b, sum);
  b.neighbours.set(a, sum);
}

function singleGroups(clusters: LevelCluster[], lastUsers: Int32Array): Group[] {
  const groups = clusters.map(
    (cluster): Group => ({
      clusters: [cluster],
      triangleCount: triangleCountOf(cluster.descriptor),
      neighbours: new Map(),
    }),
  );
  for (const { points } of clusters) for (let i = 0; i < points.length; i++) lastUsers[points[i]] = -1;
  clusters.forEach(({ points }, c) => {
    for (let i = 0; i < points.length; i++) {
      const other = lastUsers[points[i]];
      if (other >= 0 && other !== c) connect(groups[c], groups[other], 1);
      lastUsers[points[i]] = c;
    }
  });
  return groups;
}

function absorb(group: Group, other: Group): void {
  group.clusters.push(...other.clusters.splice(0));
  group.triangleCount += other.triangleCount;
  for (const [neighbour, sharedPoints] of other.neighbours) {
    neighbour.neighbours.delete(other);
    if (neighbour !== group) connect(group, neighbour, sharedPoints);
  }
}

/** The neighbour with the longest common border for its size, among those that fit. */
function bestPartner(group: Group, maxTriangles: number): Group | undefined {
  let best: Group | undefined;
  let bestScore = 0;
  for (const [other, sharedPoints] of group.neighbours) {
    const score = sharedPoints / Math.sqrt(other.triangleCount);
    if (score <= bestScore || group.triangleCount + other.triangleCount > maxTriangles) continue;
    best = other;
    bestScore = score;
  }
  return best;
}

/** Joins groups that lie near each other, whether they touch or not. */
function pool(groups: Group[], maxTriangles: number): LevelCluster[][] {
  const clusters = groups.flatMap((group) => group.clusters);
  if (groups.length === 1 || groups.reduce((sum, group) => sum + group.triangleCount, 0) <= maxTriangles) {
    return clusters.length > 0 ? [clusters] : [];
  }
  const centres = new Float32Array(groups.flatMap((group) => group.clusters[0].links.own.sphere.slice(0, 3)));
  return splitSpatially(centres, groups.length - 1).flatMap((half) =>
    pool(
      Array.from(half, (i) => groups[i]),
      maxTriangles,
    ),
  );
}

/**
 * Partitions clusters into groups with short borders. A border that was locked has kept its many points,
 * so the clusters along it join first, and it is simplified next.
 *
 * @param scratch An entry for each point.
 */
export function formGroups(
  clusters: LevelCluster[],
  targetTriangles: number,
  scratch: Int32Array,
): LevelCluster[][] {
  const maxTriangles = OVERSIZE * targetTriangles;
  let groups = singleGroups(clusters, scratch);
  // Raising the limit by steps makes all groups grow at one pace, and leaves few scraps between them.
  for (let limit = targetTriangles / 8; limit <= targetTriangles; limit *= 2) {
    for (const group of groups.sort((a, b) => a.triangleCount - b.triangleCount)) {
      while (group.clusters.length > 0 && group.triangleCount < 0.75 * limit) {
        const partner = bestPartner(group, OVERSIZE * limit);
        if (!partner) break;
        absorb(group, partner);
      }
    }
    groups = groups.filter((group) => group.clusters.length > 0);
  }

  const isSmall = (group: Group): boolean => group.triangleCount < targetTriangles / 2;
  if (groups.reduce((sum, group) => sum + group.triangleCount, 0) <= maxTriangles) return [clusters];
  return [
    ...groups.filter((group) => !isSmall(group)).map((group) => group.clusters),
    ...pool(groups.filter(isSmall), maxTriangles),
  ];
}

/** The owner of a point that several groups use. */
export const SHARED = -1;

/** Writes to `owners`, for each point in use, the number of its group or `SHARED`. */
export function findOwners(groups: LevelCluster[][], owners: Int32Array): void {
  groups.forEach((group, g) => {
    for (const { points } of group) for (let i = 0; i < points.length; i++) owners[points[i]] = g;
  });
  groups.forEach((group, g) => {
    for (const { points } of group) {
      for (let i = 0; i < points.length; i++) if (owners[points[i]] !== g) owners[points[i]] = SHARED;
    }
  });
}
