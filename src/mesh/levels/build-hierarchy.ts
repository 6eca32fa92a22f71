// The hierarchy of clusters, after Karis, Stubbe and Wihlidal, "Nanite: A Deep Dive" (2021): group
// clusters, simplify each group with its border locked, cut it into clusters again, and repeat.

import { concatenate, pickValues, Renumbering } from '../arrays.ts';
import type { PackedCluster } from '../cluster.ts';
import { vertexCountOf } from '../cluster.ts';
import type { Sphere } from '../cluster-bounds.ts';
import { meshoptimizerSettled } from '../clusters.ts';
import { firstOccurrences } from '../deduplicate.ts';
import { allPositions, type Clusters, countTriangles, type Levels, ROOT_ERROR } from '../geometry.ts';
import type { Checkpoint } from '../slices.ts';
import { coarseClusters } from './coarse-clusters.ts';
import { measureDeviation } from './deviation.ts';
import { deviationFloor, groupBound } from './error-bound.ts';
import { findOwners, formGroups } from './form-groups.ts';
import {
  type ClusterLinks,
  type LevelCluster,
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

/** The exact clusters, joined again by position. */
interface ExactLevel {
  clusters: LevelCluster[];
  /** By point. */
  positions: Float32Array;
  /** The points of every triangle. */
  indices: Uint32Array;
  sourceTriangles: Uint32Array;
}

function unpackExactLevel(exact: Clusters): ExactLevel {
  const positions = allPositions(exact);
  const allPoints = firstOccurrences(new Uint32Array(positions.buffer), 3);
  let vertex = 0;
  const clusters = Array.from({ length: exact.count }, (_, c): LevelCluster => {
    const descriptor = exact.descriptorOf(c);
    const points = allPoints.subarray(vertex, vertex + vertexCountOf(descriptor));
    vertex += points.length;
    const own = { sphere: [...exact.sphereOf(c)] as Sphere, error: 0 };
    return { links: { depth: 0, own }, descriptor, words: exact.wordsOf(c), points, witnesses: [] };
  });
  const sourceTriangles = concatenate(
    Uint32Array,
    clusters.map((_, c) => exact.sourceTrianglesOf(c)),
  );
  const indices = cornerWedgesOf(clusters);
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = allPoints[indices[corner]];
  return { clusters, positions, indices, sourceTriangles };
}

class Hierarchy {
  /** Of the exact clusters, and then of `coarse`. */
  readonly links: ClusterLinks[];
  readonly coarse: PackedCluster[] = [];
  readonly #source: SurfaceIndex;
  readonly #sourceTriangles: Uint32Array;
  readonly #points: PointTable;
  readonly #schedule: Schedule;

  constructor({ clusters, positions, indices, sourceTriangles }: ExactLevel) {
    const pointCount = positions.length / 3;
    this.links = clusters.map(({ links }) => links);
    this.#source = new SurfaceIndex(positions, indices, SOURCE_LEAF_TRIANGLES);
    this.#sourceTriangles = sourceTriangles;
    this.#points = {
      positions,
      owners: new Int32Array(pointCount),
      pins: new Float32Array(pointCount),
      renumbering: new Renumbering(pointCount),
    };
    this.#schedule = new Schedule(sourceTriangles.length);
  }

  /** Groups the coarsest clusters so far, and locks the borders between the groups. */
  startRound(level: LevelCluster[]): LevelCluster[][] {
    const schedule = this.#schedule;
    const groups = formGroups(level, schedule.groupTriangles, this.#points.owners);
    findOwners(groups, this.#points.owners);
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
  coarsen(group: LevelCluster[]): LevelCluster[] | undefined {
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
    const { distance, nearbySources } = measureDeviation(
      patch,
      testimony,
      this.#source,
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
        points: vertices,
        witnesses: witnesses[c],
      };
    });
  }
}

async function startHierarchy(
  clusters: Clusters,
  checkpoint: Checkpoint,
): Promise<[Hierarchy, LevelCluster[]]> {
  await meshoptimizerSettled;
  const exact = unpackExactLevel(clusters);
  await checkpoint('levels', 0);
  return [new Hierarchy(exact), exact.clusters];
}

/** Builds the levels of detail from the exact clusters alone, so that a mesh can gain them at any time. */
export async function buildHierarchy(exact: Clusters, checkpoint: Checkpoint): Promise<Levels> {
  await checkpoint('levels', 0);
  const exactCount = countTriangles(exact);
  if (exactCount <= ROOT_TRIANGLES) return NO_LEVELS;
  let [hierarchy, level] = await startHierarchy(exact, checkpoint);
  let count = exactCount;
  let isStuck = false;
  while (count > ROOT_TRIANGLES && !isStuck) {
    const groups = hierarchy.startRound(level);
    level = [];
    for (const group of groups) {
      const replacement = hierarchy.coarsen(group);
      isStuck = !replacement && groups.length === 1;
      for (const next of replacement ?? group) level.push(next);
      if (replacement) count -= triangleCountIn(group) - triangleCountIn(replacement);
      await checkpoint('levels', 1 - count / exactCount);
    }
  }
  return hierarchy.coarse.length > 0 ? toLevels(hierarchy.links, hierarchy.coarse) : NO_LEVELS;
}
