// What one thread does for one cell of a mesh: it builds levels of detail, and encodes each group that they
// replace as a page. The coarsest clusters are its frontier. A larger cell goes on from the frontiers within it,
// and so simplifies the borders that were locked between them.

import { deserialize, serialize } from 'node:v8';
import type { GeometryLink, Link } from '../io/baked/format.ts';
import type { MeshCoding } from '../io/baked/geometry-codec.ts';
import { concatenate, numbersBelow, pickCorners, pickPositions, pickValues } from '../mesh/arrays.ts';
import type { Sphere } from '../mesh/cluster-bounds.ts';
import { ClusterRun, toClusterTable } from '../mesh/cluster-table.ts';
import { meshoptimizerSettled } from '../mesh/clusters.ts';
import { ROOT_ERROR } from '../mesh/geometry.ts';
import { foundationOf, Hierarchy } from '../mesh/levels/build-hierarchy.ts';
import { type ErrorBound, enclosingSphere } from '../mesh/levels/error-bound.ts';
import {
  type ClusterLinks,
  exactLevelCluster,
  type LevelCluster,
  type LooseCluster,
} from '../mesh/levels/level-cluster.ts';
import { type Member, Thinning } from '../mesh/levels/lines-and-points.ts';
import type { Rim } from '../mesh/pages.ts';
import { sortIntoBlocks } from '../mesh/sphere-tree.ts';
import { type Halo, type Leaf, leafOf } from './bake-leaf.ts';
import { type EncodedClusters, encodeClusters } from './encode-clusters.ts';
import { cracksIn, Neighbourhood, NO_RIM } from './rims.ts';
import type { RowLayout } from './rows.ts';
import { type Extent, readExtents } from './scratch.ts';

/** A cell has up to this many smaller ones. */
export const CELLS_PER_CELL = 16;
/** A little more than one over that, since a round of simplifying ends just above it. */
const FRONTIER_SHARE = 1 / 12;
/** With the overgrowth of a group and with its rims, that is within what a page may hold. */
const MAX_GROUP_TRIANGLES = 2 ** 14;
const ROOT_CLUSTERS_PER_PAGE = 16;
const PAGES_PER_CELL = 2 ** 24;

/** What all cells of a mesh share. */
export interface MeshPlan {
  layout: RowLayout;
  coding: MeshCoding;
  sphere: Sphere;
  /** The distinct transforms of its instances, without translation. */
  transforms: Float64Array[];
  leafCount: number;
}

export interface CellOrder {
  /** Among all cells of the file. */
  number: number;
  plan: MeshPlan;
  /** Of its leaves. */
  first: number;
  end: number;
  /** The rows of a leaf, in memory or in the scratch file, or the frontiers of the cells within it. */
  input:
    | { rows: Uint32Array }
    | { scratch: number; rows: Extent[] }
    | { scratch: number; frontiers: Extent[] };
}

/** A page that is yet to get its place. Until then, pages name each other by `id`. */
export interface LoosePage extends EncodedClusters, Omit<GeometryLink, keyof Link> {
  id: number;
  finer: number[];
}

export interface BakedCell {
  /** Each after those that it links to. */
  pages: LoosePage[];
  /** Missing for the whole mesh, whose coarsest clusters are in pages too. */
  frontier?: Uint8Array;
  leaf?: Pick<Leaf, 'drawnTriangles' | 'measures'> & { exactClusters: number; isCrackedSolid: boolean };
}

interface Frontier {
  triangles: LooseCluster[];
  linesAndPoints: Member[];
  halo: Halo;
  /** The id of the page that each coarse cluster was simplified from. */
  origins: Map<ClusterLinks, number>;
}

function joined(frontiers: Frontier[], { first, end }: CellOrder): Frontier {
  const halos = frontiers.map(({ halo }) => halo);
  const owners = concatenate(
    Uint32Array,
    halos.map((halo) => halo.owners),
  );
  const outside = numbersBelow(owners.length).filter((t) => owners[t] < first || owners[t] >= end);
  const corners = pickCorners(numbersBelow(3 * owners.length), outside);
  return {
    triangles: frontiers.flatMap(({ triangles }) => triangles),
    linesAndPoints: frontiers.flatMap(({ linesAndPoints }) => linesAndPoints),
    halo: {
      positions: pickPositions(
        concatenate(
          Float32Array,
          halos.map(({ positions }) => positions),
        ),
        corners,
      ),
      materials: pickValues(
        concatenate(
          Uint32Array,
          halos.map(({ materials }) => materials),
        ),
        outside,
      ),
      owners: pickValues(owners, outside),
    },
    origins: new Map(frontiers.flatMap(({ origins }) => [...origins])),
  };
}

/** By level, and within one by place, so that the pages which a view needs lie together. */
function inFileOrder(pages: LoosePage[]): LoosePage[] {
  const spheres = new Float64Array(pages.flatMap(({ sphere }) => sphere));
  const rankOf = ({ error, depth }: LoosePage): number => (error === ROOT_ERROR ? Infinity : depth);
  return [...new Set(pages.map(rankOf))]
    .sort((a, b) => a - b)
    .flatMap((rank) => {
      const members = numbersBelow(pages.length).filter((i) => rankOf(pages[i]) === rank);
      sortIntoBlocks(members, spheres, 1);
      return Array.from(members, (i) => pages[i]);
    });
}

class CellBaker {
  readonly pages: LoosePage[] = [];
  readonly #order: CellOrder;
  readonly #origins: Frontier['origins'];
  readonly #isWhole: boolean;

  constructor(order: CellOrder, origins: Frontier['origins']) {
    this.#order = order;
    this.#origins = origins;
    this.#isWhole = order.end - order.first === order.plan.leafCount;
  }

  /** Returns the coarsest clusters that are in no page. */
  bakeTriangles(clusters: LooseCluster[], halo: Halo, cracks?: Map<number, number>): LooseCluster[] {
    if (clusters.length === 0) return [];
    const foundation = foundationOf(clusters, halo.positions);
    const hierarchy = new Hierarchy(foundation, MAX_GROUP_TRIANGLES);
    const first = new Neighbourhood(foundation.clusters, foundation, halo.materials, cracks);
    let latest = { round: foundation.clusters, neighbourhood: first };
    const rimsOf = (group: LevelCluster[], round: LevelCluster[]): [Rim, Rim] => {
      if (round !== latest.round)
        latest = { round, neighbourhood: new Neighbourhood(round, foundation, halo.materials) };
      const [exact, coarse] = [true, false].map((side) =>
        group.filter(({ links }) => (links.depth === 0) === side),
      );
      return [first.rimOf(exact), latest.neighbourhood.rimOf(coarse, exact)];
    };

    const steps = hierarchy.coarsenTo(this.#isWhole ? undefined : FRONTIER_SHARE * hierarchy.triangleCount);
    for (const { round, group, replacement } of steps)
      if (replacement.length > 0) this.#addPage(group, replacement, rimsOf(group, round));
    return this.#finish(hierarchy.level, (group) => rimsOf(group, hierarchy.level));
  }

  bakeLinesAndPoints(members: Member[]): Member[] {
    const thinning = new Thinning(members, this.#order.plan.sphere);
    for (const { group, replacement } of thinning.thinTo(this.#isWhole ? 0 : FRONTIER_SHARE))
      this.#addPage(group, replacement, [NO_RIM, NO_RIM]);
    return thinning.kinds.flatMap((kind) => this.#finish(kind, () => [NO_RIM, NO_RIM]));
  }

  #finish<Cluster extends Member>(coarsest: Cluster[], rimsOf: (group: Cluster[]) => [Rim, Rim]): Cluster[] {
    if (!this.#isWhole) return coarsest;
    for (let first = 0; first < coarsest.length; first += ROOT_CLUSTERS_PER_PAGE) {
      const group = coarsest.slice(first, first + ROOT_CLUSTERS_PER_PAGE);
      this.#addPage(group, [], rimsOf(group));
    }
    return [];
  }

  /** Without a replacement, it is a root. */
  #addPage(group: Member[], replacement: Member[], rims: [Rim, Rim]): void {
    const id = this.#order.number * PAGES_PER_CELL + this.pages.length;
    const origins = group.map(({ links }) => this.#origins.get(links));
    const finer = [...new Set(origins)].filter((origin) => origin !== undefined);
    const bound: ErrorBound = replacement[0]?.links.own ?? {
      sphere: enclosingSphere(group.map(({ links }) => links.own.sphere)),
      error: ROOT_ERROR,
    };
    const linkNumbers = origins.map((origin) => (origin === undefined ? 0 : 1 + finer.indexOf(origin)));
    this.pages.push({
      ...encodeClusters(group, linkNumbers, rims, this.#order.plan.coding),
      ...bound,
      id,
      finer,
      clusterCount: group.length,
      linkCount: replacement.length,
      depth: replacement[0]?.links.depth ?? 0,
    });
    for (const { links } of group) this.#origins.delete(links);
    for (const { links } of replacement) this.#origins.set(links, id);
  }
}

async function startOf(order: CellOrder): Promise<{ start: Frontier; leaf?: Leaf }> {
  const { input, plan } = order;
  if ('frontiers' in input)
    return {
      start: joined(
        input.frontiers.map((extent) => deserialize(readExtents(input.scratch, [extent]))),
        order,
      ),
    };
  const rows =
    'scratch' in input ? new Uint32Array(readExtents(input.scratch, input.rows).buffer) : input.rows;
  const leaf = await leafOf(rows, order.first, plan.layout, plan.coding, plan.transforms);
  const [triangles, linesAndPoints] = [leaf.triangles, leaf.linesAndPoints].map((list) =>
    list.map(exactLevelCluster),
  );
  return { start: { triangles, linesAndPoints, halo: leaf.halo, origins: new Map() }, leaf };
}

export async function bakeCell(order: CellOrder): Promise<BakedCell> {
  await meshoptimizerSettled;
  const { start, leaf } = await startOf(order);
  const { halo, origins } = start;
  // What counts as a crack depends on the whole mesh. One that has several leaves is a scan, and has none.
  const cracked =
    leaf && order.plan.leafCount === 1 ? cracksIn(new ClusterRun(toClusterTable(leaf.triangles))) : undefined;
  const baker = new CellBaker(order, origins);
  const triangles = baker.bakeTriangles(start.triangles, halo, cracked?.sides);
  const linesAndPoints = baker.bakeLinesAndPoints(start.linesAndPoints);
  const frontier: Frontier = { triangles, linesAndPoints, halo, origins };
  return {
    pages: inFileOrder(baker.pages),
    frontier: order.end - order.first < order.plan.leafCount ? serialize(frontier) : undefined,
    leaf: leaf && {
      drawnTriangles: leaf.drawnTriangles,
      measures: leaf.measures,
      isCrackedSolid: cracked?.isSolid ?? false,
      exactClusters: leaf.triangles.length + leaf.linesAndPoints.length,
    },
  };
}
