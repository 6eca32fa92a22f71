// The hierarchy of clusters, after Karis, Stubbe and Wihlidal, "Nanite: A Deep Dive" (2021): group
// clusters, simplify each group with its border locked, cut it into clusters again, and repeat.

import { concatenate, pickValues, Renumbering } from '../arrays.ts';
import type { PackedCluster } from '../cluster.ts';
import { positionsOf, vertexCountOf } from '../cluster.ts';

import { meshoptimizerSettled } from '../clusters.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { type Clusters, countTriangles, type Levels, packedClusterOf, ROOT_ERROR } from '../geometry.ts';
import type { Checkpoint } from '../slices.ts';
import { coarseClusters } from './coarse-clusters.ts';
import { measureDeviation } from './deviation.ts';
import { deviationFloor, groupBound } from './error-bound.ts';
import { findOwners, formGroups, SHARED } from './form-groups.ts';
import {
  type ClusterLinks,
  exactLevelCluster,
  type LevelCluster,
  type LooseCluster,
  NO_LEVELS,
  toLevels,
  triangleCountIn,
} from './level-cluster.ts';
import { cornerWedgesOf, type Patch, type PointTable, patchOf } from './patch.ts';
import { Schedule } from './schedule.ts';
import { type SimplifiedPatch, simplifyPatch } from './simplify-patch.ts';
import { SurfaceIndex } from './surface-index.ts';

/** A mesh of no more triangles than this is simplified no further. */
const ROOT_TRIANGLES = 8;
/** About this many groups are tried beforehand, to find the first ceiling. */
const PROBES = 9;
/** The source gets fewer searches than it has triangles, so a tree that is quick to build wins. */
const SOURCE_LEAF_TRIANGLES = 16;

/** The clusters that a hierarchy is built on, joined by position. */
export interface Foundation {
  clusters: LevelCluster[];
  /** By point. */
  positions: Float32Array;
  /** The points of every triangle. */
  indices: Uint32Array;
  sourceTriangles: Uint32Array;
  /** If the clusters are only a part of their mesh: the points of the triangles round it. These never move. */
  surroundings: Uint32Array;
}

export function foundationOf(
  loose: LooseCluster[],
  surroundingCorners: Float32Array = new Float32Array(),
): Foundation {
  const positions = concatenate(Float32Array, [
    ...loose.map(({ words, descriptor }) => positionsOf(words, descriptor)),
    surroundingCorners,
  ]);
  const allPoints = firstOccurrences(new Uint32Array(positions.buffer), 3);
  let vertex = 0;
  const clusters = loose.map(({ links, descriptor, words, sourceTriangles, witnesses }): LevelCluster => {
    const points = allPoints.subarray(vertex, vertex + vertexCountOf(descriptor));
    vertex += points.length;
    return { links, descriptor, words, sourceTriangles, witnesses, foundationError: links.own.error, points };
  });
  const sourceTriangles = concatenate(
    Uint32Array,
    clusters.map((cluster) => cluster.sourceTriangles),
  );
  const indices = cornerWedgesOf(clusters);
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = allPoints[indices[corner]];
  return { clusters, positions, indices, sourceTriangles, surroundings: allPoints.subarray(vertex) };
}

/** What became of one group. */
export interface Step {
  /** All clusters of the round that it was formed in. */
  round: LevelCluster[];
  group: LevelCluster[];
  /** Empty if it stays for now. */
  replacement: LevelCluster[];
}

export class Hierarchy {
  /** Of the foundation's clusters, and then of `coarse`. */
  readonly links: ClusterLinks[];
  readonly coarse: PackedCluster[] = [];
  /** The coarsest clusters after the last whole round. */
  level: LevelCluster[];
  triangleCount: number;
  readonly #source: SurfaceIndex;
  readonly #sourceTriangles: Uint32Array;
  readonly #surroundings: Uint32Array;
  readonly #points: PointTable;
  readonly #schedule: Schedule;

  /** Await `meshoptimizerSettled` first. Groups grow when they stall, up to about `maxGroupTriangles`. */
  constructor(foundation: Foundation, maxGroupTriangles = Infinity) {
    const { clusters, positions, indices, sourceTriangles } = foundation;
    const pointCount = positions.length / 3;
    this.links = clusters.map(({ links }) => links);
    this.level = clusters;
    this.triangleCount = sourceTriangles.length;
    this.#source = new SurfaceIndex(positions, indices, SOURCE_LEAF_TRIANGLES);
    this.#sourceTriangles = sourceTriangles;
    this.#surroundings = foundation.surroundings;
    this.#points = {
      positions,
      owners: new Int32Array(pointCount),
      pins: new Float32Array(pointCount),
      renumbering: new Renumbering(pointCount),
    };
    const isExact = this.links.every(({ depth }) => depth === 0);
    this.#schedule = new Schedule(sourceTriangles.length, isExact, maxGroupTriangles);
  }

  /** Goes on in whole rounds, until no more than so many triangles are left or no more will go. */
  *coarsenTo(triangleCount = ROOT_TRIANGLES): Generator<Step> {
    for (let isStuck = false; this.triangleCount > triangleCount && !isStuck; ) {
      const round = this.level;
      const groups = this.#startRound(round);
      const level: LevelCluster[] = [];
      isStuck = groups.length === 1 || !this.#schedule.canGrow;
      for (const group of groups) {
        const outcome = this.#coarsen(group);
        isStuck &&= !outcome;
        const next = outcome ?? group;
        for (const cluster of next) level.push(cluster);
        this.triangleCount -= triangleCountIn(group) - triangleCountIn(next);
        yield { round, group, replacement: next === group ? [] : next };
      }
      this.level = level;
    }
  }

  /** Groups the coarsest clusters so far, and locks the borders between the groups. */
  #startRound(level: LevelCluster[]): LevelCluster[][] {
    const schedule = this.#schedule;
    const groups = formGroups(level, schedule.groupTriangles, this.#points.owners);
    findOwners(groups, this.#points.owners);
    for (const point of this.#surroundings) this.#points.owners[point] = SHARED;
    if (schedule.ceiling === Infinity) {
      for (let g = 0; g < groups.length; g += Math.ceil(groups.length / PROBES)) {
        const probe = this.#simplify(groups[g], patchOf(groups[g], this.#points));
        if (probe) schedule.noteWaiting(probe.testimony.distance);
      }
    }
    schedule.startRound(triangleCountIn(level));
    return groups;
  }

  /** The clusters that replace the group; itself if it waits for a higher ceiling; nothing if it stalled. */
  #coarsen(group: LevelCluster[]): LevelCluster[] | undefined {
    const schedule = this.#schedule;
    const patch = patchOf(group, this.#points);
    const simplified = this.#simplify(group, patch);
    if (simplified && simplified.testimony.distance > schedule.ceiling) {
      schedule.noteWaiting(simplified.testimony.distance);
      return group;
    }
    const replacement = simplified && this.#replace(group, patch, simplified);
    if (replacement) schedule.noteSimplified(replacement[0].links.own.error);
    else schedule.noteStalled();
    return replacement;
  }

  #simplify(group: LevelCluster[], patch: Patch): SimplifiedPatch | undefined {
    const { ceiling, trials } = this.#schedule;
    const floor = deviationFloor(group.map(({ links }) => links.own));
    return simplifyPatch(patch, {
      triangleCount: this.#schedule.targetFor(patch.indices.length / 3),
      floor,
      ceiling,
      trials,
    });
  }

  #replace(
    group: LevelCluster[],
    patch: Patch,
    { triangles, testimony, pins }: SimplifiedPatch,
  ): LevelCluster[] | undefined {
    const foundationError = group.reduce((most, cluster) => Math.max(most, cluster.foundationError), 0);
    const { distance, nearbySources } = measureDeviation(
      patch,
      testimony,
      this.#source,
      foundationError,
      this.#schedule.isThorough,
    );
    const own = groupBound(
      group.map(({ links }) => links.own),
      patch.positions,
      distance,
    );
    // Coordinates at the end of f32's range.
    if (!(own.error + own.sphere[3] < ROOT_ERROR)) return undefined;

    const depth = 1 + group.reduce((most, { links }) => Math.max(most, links.depth), 0);
    for (const { links } of group) links.parent = own;
    for (let vertex = 0; vertex < pins.length; vertex++)
      this.#points.pins[patch.points[vertex]] = pins[vertex];

    const clusters = coarseClusters(patch, triangles, pickValues(this.#sourceTriangles, nearbySources));
    const witnesses = testimony.shareAmong(clusters, this.#schedule.isThorough);
    return clusters.map(({ packed, vertices }, c) => {
      const links = { depth, own };
      this.links.push(links);
      this.coarse.push(packed);
      return {
        links,
        descriptor: packed.descriptor,
        words: packed.words,
        sourceTriangles: packed.sourceTriangles,
        foundationError,
        points: vertices,
        witnesses: witnesses[c],
      };
    });
  }
}

async function startHierarchy(exact: Clusters, checkpoint: Checkpoint): Promise<Hierarchy> {
  await meshoptimizerSettled;
  const clusters = Array.from({ length: exact.count }, (_, c) =>
    exactLevelCluster(packedClusterOf(exact, c)),
  );
  const foundation = foundationOf(clusters);
  await checkpoint('levels', 0);
  return new Hierarchy(foundation);
}

/** Builds the levels of detail from the exact clusters alone, so that a mesh can gain them at any time. */
export async function buildHierarchy(exact: Clusters, checkpoint: Checkpoint): Promise<Levels> {
  await checkpoint('levels', 0);
  const exactCount = countTriangles(exact);
  if (exactCount <= ROOT_TRIANGLES) return NO_LEVELS;

  const hierarchy = await startHierarchy(exact, checkpoint);
  for (const _ of hierarchy.coarsenTo()) await checkpoint('levels', 1 - hierarchy.triangleCount / exactCount);
  return hierarchy.coarse.length > 0 ? toLevels(hierarchy.links, hierarchy.coarse) : NO_LEVELS;
}
