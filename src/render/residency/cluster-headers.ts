// The records by which the GPU culls clusters. A mesh has a list of them for its exact clusters, and others for
// its levels of detail. An object offers a run of one list as candidates.

import shader from '../../../shaders/common/cluster.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import { lastAtOrBelow } from '../../mesh/arrays.ts';
import { type Clusters, type Geometry, type Levels, ROOT_ERROR } from '../../mesh/geometry.ts';
import { CLUSTER_CUT_OUT, CLUSTER_SEE_THROUGH, CLUSTER_SINGLE_SIDED } from '../../mesh/layout.ts';
import type { GeometryContent } from '../../mesh/pages.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { Cluster } = shader.structs;
const { CLUSTER_LEVEL_SHIFT, TRIANGLE_BITS } = shader.constants;
const MATERIAL_FLAGS = CLUSTER_SINGLE_SIDED | CLUSTER_CUT_OUT | CLUSTER_SEE_THROUGH;

/** What a list has levels of detail for. */
export type LevelScope = 'none' | 'surfaces' | 'all';

/** What a header stands for. */
export interface StoredCluster {
  clusters: Clusters;
  c: number;
  /** Of a baked mesh. */
  page?: GeometryContent;
}

export interface ListedRange extends Range {
  /** `header` counts from the start of the range. */
  clusterAt(header: number): StoredCluster;
}

export interface HeaderList extends ListedRange {
  geometry: Geometry;
  levels: Levels | undefined;
  lineAndPointLevels: Levels | undefined;
  /** Lines and points lead every list, so that they win ties with triangles. */
  firstOfTriangles: number;
}

interface ListedCluster extends StoredCluster {
  /** Among the mesh's exact lines and points, its exact triangles, its coarse ones, and its coarse lines and points. */
  number: number;
  levels: Levels | undefined;
  entry: number;
}

/** The levels of lines and points run backwards. So the coarsest of both kinds meet, and all that is needed is one run. */
export function listedAt(list: HeaderList, header: number): ListedCluster {
  const { geometry, firstOfTriangles } = list;
  const isOfTriangles = header >= firstOfTriangles;
  const exact = isOfTriangles ? geometry.exact : geometry.linesAndPoints;
  const levels = isOfTriangles ? list.levels : list.lineAndPointLevels;
  const entry = isOfTriangles ? header - firstOfTriangles : levels ? firstOfTriangles - 1 - header : header;
  const c = levels ? levels.clusters[entry] : entry;
  const exactStart = isOfTriangles ? geometry.linesAndPoints.count : 0;
  if (!levels || c < exact.count) return { clusters: exact, c, number: exactStart + c, levels, entry };
  const coarseStart =
    geometry.linesAndPoints.count +
    geometry.exact.count +
    (isOfTriangles ? 0 : (list.levels?.coarse.count ?? 0));
  return {
    clusters: levels.coarse,
    c: c - exact.count,
    number: coarseStart + c - exact.count,
    levels,
    entry,
  };
}

/** Without a material at each vertex, coarse clusters know nothing of the mesh's only one. */
function commonFlags(exact: Clusters): number {
  let flags = MATERIAL_FLAGS;
  for (let c = 0; c < exact.count; c++) flags &= exact.descriptorOf(c);
  return flags;
}

/** The fields of the shaders' `Cluster` that have nothing to do with levels of detail. */
export function headerValues(clusters: Clusters, c: number, address: number): StructValues {
  const cone = clusters.coneOf(c);
  return {
    boundingSphere: clusters.sphereOf(c),
    coneAxis: [cone[0], cone[1], cone[2]],
    coneCosine: cone[3],
    address,
    descriptor: clusters.descriptorOf(c),
    parentError: ROOT_ERROR,
  };
}

export class ClusterHeaders {
  readonly buffer: StagedBuffer;
  readonly #staging: StructArray;
  readonly #allocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #lists = new Set<ListedRange>();
  #sortedLists: ListedRange[] | undefined;

  constructor(device: GPUDevice) {
    this.buffer = new StagedBuffer(device, 'clusters', Cluster.size, 2 ** (32 - TRIANGLE_BITS) - 1);
    this.#staging = new StructArray(Cluster, this.buffer.staging);
  }

  /** `addresses` are those of the clusters' words, by their `number`. */
  store(geometry: Geometry, scope: LevelScope, addresses: number[]): HeaderList {
    const levels = scope !== 'none' && geometry.levels?.coarse.count ? geometry.levels : undefined;
    const lineAndPointLevels = scope === 'all' ? geometry.lineAndPointLevels : undefined;
    const firstOfTriangles = geometry.linesAndPoints.count + (lineAndPointLevels?.coarse.count ?? 0);
    const length = firstOfTriangles + geometry.exact.count + (levels?.coarse.count ?? 0);
    const range = this.allocate(length, (header) => listedAt(list, header));
    const list: HeaderList = Object.assign(range, { geometry, levels, lineAndPointLevels, firstOfTriangles });
    this.#write(list, addresses);
    return list;
  }

  /** For a list that the caller writes. */
  allocate(length: number, clusterAt: ListedRange['clusterAt']): ListedRange {
    const { start } = this.#allocator.allocate(length) as Range;
    const list = { start, length, clusterAt };
    try {
      this.buffer.reserve(start + length, 'keep');
    } catch (error) {
      this.#allocator.free(list);
      throw error;
    }
    if (length > 0) this.#lists.add(list);
    this.#sortedLists = undefined;
    return list;
  }

  release(list: ListedRange): void {
    this.#allocator.free(list);
    this.#lists.delete(list);
    this.#sortedLists = undefined;
  }

  /** Returns a function from a header's place to what it stands for now. Later changes do not reach it. */
  clusterLookup(): (header: number) => StoredCluster {
    this.#sortedLists ??= [...this.#lists].sort((a, b) => a.start - b.start);
    const lists = this.#sortedLists;
    return (header) => {
      const list = lists[lastAtOrBelow(lists.length, (i) => lists[i].start, header)];
      return list.clusterAt(header - list.start);
    };
  }

  #write(list: HeaderList, addresses: number[]): void {
    const common = list.levels ? commonFlags(list.geometry.exact) : 0;
    for (let header = 0; header < list.length; header++) {
      const { clusters, c, number, levels, entry } = listedAt(list, header);
      const descriptor = clusters.descriptorOf(c);
      const at = this.buffer.stage(list.start + header);
      this.#staging.set(headerValues(clusters, c, addresses[number]), at);
      if (!levels) continue;
      const flags = header < list.firstOfTriangles ? 0 : common;
      this.#staging.set(
        {
          descriptor: (descriptor | flags) + levels.depths[entry] * 2 ** CLUSTER_LEVEL_SHIFT,
          ownSphere: levels.ownSpheres.subarray(4 * entry, 4 * entry + 4),
          parentSphere: levels.parentSpheres.subarray(4 * entry, 4 * entry + 4),
          ownError: levels.ownErrors[entry],
          parentError: levels.parentErrors[entry],
        },
        at,
      );
    }
  }
}
