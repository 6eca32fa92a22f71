// The records by which the GPU culls clusters. A mesh has a list of them for its exact clusters, and another for
// all its levels of detail. An object offers some of one list as candidates.

import shader from '../../../shaders/common/cluster.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import { type Clusters, type Geometry, type Levels, ROOT_ERROR } from '../../mesh/geometry.ts';
import {
  CLUSTER_CUT_OUT,
  CLUSTER_SEE_THROUGH,
  CLUSTER_SINGLE_SIDED,
  MAX_CLUSTER_TRIANGLES,
} from '../../mesh/layout.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { Cluster } = shader.structs;
const { CLUSTER_LEVEL_SHIFT, TRIANGLE_BITS } = shader.constants;
const MATERIAL_FLAGS = CLUSTER_SINGLE_SIDED | CLUSTER_CUT_OUT | CLUSTER_SEE_THROUGH;

export interface HeaderList extends Range {
  geometry: Geometry;
  /** Missing in the list of exact clusters. */
  levels: Levels | undefined;
}

/**
 * The cluster that a header stands for, in a numbering of the mesh's lines and points, then its exact clusters,
 * then its coarse ones. Lines and points lead every list: each level has them, and they win ties with triangles.
 */
function numberOf({ geometry, levels }: HeaderList, header: number): number {
  const { count } = geometry.linesAndPoints;
  return levels && header >= count ? count + levels.clusters[header - count] : header;
}

function clusterOf(
  { geometry: { linesAndPoints, exact }, levels }: HeaderList,
  number: number,
): [Clusters, number] {
  if (number < linesAndPoints.count) return [linesAndPoints, number];
  const c = number - linesAndPoints.count;
  return levels && c >= exact.count ? [levels.coarse, c - exact.count] : [exact, c];
}

/** Without a material at each vertex, coarse clusters know nothing of the mesh's only one. */
function commonFlags(exact: Clusters): number {
  let flags = MATERIAL_FLAGS;
  for (let c = 0; c < exact.count; c++) flags &= exact.descriptorOf(c);
  return flags;
}

export class ClusterHeaders {
  readonly buffer: StagedBuffer;
  readonly #staging: StructArray;
  readonly #allocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #lists = new Set<HeaderList>();
  #sortedLists: HeaderList[] | undefined;

  constructor(device: GPUDevice) {
    this.buffer = new StagedBuffer(device, 'clusters', Cluster.size, 2 ** (32 - TRIANGLE_BITS) - 1);
    this.#staging = new StructArray(Cluster, this.buffer.staging);
  }

  /** `addresses` are those of the clusters' words, in the order of `numberOf`. */
  store(geometry: Geometry, levels: Levels | undefined, addresses: number[]): HeaderList {
    const range = this.#allocator.allocate(addresses.length) as Range;
    const list = { start: range.start, length: range.length, geometry, levels };
    try {
      this.buffer.reserve(list.start + list.length, 'keep');
    } catch (error) {
      this.#allocator.free(list);
      throw error;
    }
    this.#write(list, addresses);
    this.#lists.add(list);
    this.#sortedLists = undefined;
    return list;
  }

  release(list: HeaderList): void {
    this.#allocator.free(list);
    this.#lists.delete(list);
    this.#sortedLists = undefined;
  }

  /** Returns a function from a header's place and `TRIANGLE_BITS` of a triangle's, to that triangle's source number. */
  sourceTriangleLookup(): (storedTriangle: number) => number {
    this.#sortedLists ??= [...this.#lists].sort((a, b) => a.start - b.start);
    const lists = this.#sortedLists;
    const sourceTrianglesAt = (header: number): Uint32Array => {
      let [low, high] = [0, lists.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (lists[middle].start <= header) low = middle;
        else high = middle - 1;
      }
      const [clusters, c] = clusterOf(lists[low], numberOf(lists[low], header - lists[low].start));
      return clusters.sourceTrianglesOf(c);
    };
    const known = new Map<number, Uint32Array>();
    return (storedTriangle) => {
      const header = storedTriangle >>> TRIANGLE_BITS;
      if (!known.has(header)) known.set(header, sourceTrianglesAt(header));
      return (known.get(header) as Uint32Array)[storedTriangle % MAX_CLUSTER_TRIANGLES];
    };
  }

  #write(list: HeaderList, addresses: number[]): void {
    const { geometry, levels } = list;
    const common = levels ? commonFlags(geometry.exact) : 0;
    for (let header = 0; header < list.length; header++) {
      const number = numberOf(list, header);
      const [clusters, c] = clusterOf(list, number);
      const cone = clusters.coneOf(c);
      const descriptor = clusters.descriptorOf(c);
      const at = this.buffer.stage(list.start + header);
      this.#staging.set(
        {
          boundingSphere: clusters.sphereOf(c),
          coneAxis: [cone[0], cone[1], cone[2]],
          coneCosine: cone[3],
          address: addresses[number],
          descriptor,
          parentError: ROOT_ERROR,
        },
        at,
      );
      const entry = header - geometry.linesAndPoints.count;
      if (!levels || entry < 0) continue;
      this.#staging.set(
        {
          descriptor: (descriptor | common) + levels.depths[entry] * 2 ** CLUSTER_LEVEL_SHIFT,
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
