import cluster from '../../shaders/shared/cluster.wgsl';
import { ZminError } from '../errors.ts';
import type { ClusterTable, Mesh } from '../geometry/mesh.ts';
import { GrowingBuffer, maxBindingBytes } from './buffers.ts';
import { type Range, RangeAllocator } from './range-allocator.ts';
import { StructArray } from './struct.ts';

const { PAGE_BITS, MAX_CLUSTER_TRIANGLES, TRIANGLE_BITS } = cluster.constants;
const { Cluster } = cluster.structs;
const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const MAX_PAGES = 2 ** (32 - PAGE_BITS);
/** A mesh is stored in chunks of up to this share of a page, which bounds what a full page wastes. */
const CHUNKS_PER_PAGE = 16;

interface Page {
  number: number;
  words: GrowingBuffer;
  allocator: RangeAllocator;
}

interface Chunk {
  page: Page;
  range: Range;
}

interface StoredMesh {
  clusters: Range;
  chunks: Chunk[];
}

/** Runs of clusters whose words add up to no more than `maxWords`, or single clusters. */
function splitIntoRuns({ count, starts }: ClusterTable, maxWords: number): [first: number, end: number][] {
  const runs: [number, number][] = [];
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && starts[end + 1] - starts[first] <= maxWords) end++;
    runs.push([first, end]);
  }
  return runs;
}

/**
 * Meshes on the GPU: one buffer of cluster headers, and as many pages of triangles and vertices as
 * they need. A mesh that is no longer drawn stays until its room is wanted.
 */
export class GeometryStore {
  readonly #device: GPUDevice;
  readonly #pageWords: number;
  readonly #pages: Page[] = [];
  readonly #headers: GrowingBuffer;
  readonly #headerAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<Mesh, StoredMesh>();

  constructor(device: GPUDevice, pageBytes = Infinity) {
    this.#device = device;
    this.#pageWords = Math.min(2 ** PAGE_BITS, Math.min(pageBytes, maxBindingBytes(device)) / WORD_BYTES);
    this.#headers = new GrowingBuffer(device, 'clusters', Cluster.size, 2 ** (32 - TRIANGLE_BITS) - 1);
    this.#addPage();
  }

  get clusters(): GPUBuffer {
    return this.#headers.buffer;
  }

  get pages(): GPUBuffer[] {
    return this.#pages.map((page) => page.words.buffer);
  }

  /** Stores the mesh unless it is there, and returns the place of its first cluster. */
  firstCluster(mesh: Mesh, inUse: { has(mesh: Mesh): boolean }): number {
    return (this.#stored.get(mesh) ?? this.#store(mesh, inUse)).clusters.start;
  }

  /** Returns a function from a stored triangle, as the identify pass names it, to its source number. */
  sourceTriangleLookup(): (storedTriangle: number) => number {
    const meshes = [...this.#stored]
      .map(([mesh, { clusters }]) => ({
        first: clusters.start * MAX_CLUSTER_TRIANGLES,
        table: mesh.data.exact.sourceTriangles,
      }))
      .sort((a, b) => a.first - b.first);
    return (storedTriangle) => {
      let [low, high] = [0, meshes.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (meshes[middle].first <= storedTriangle) low = middle;
        else high = middle - 1;
      }
      return meshes[low].table[storedTriangle - meshes[low].first];
    };
  }

  destroy(): void {
    this.#headers.destroy();
    for (const page of this.#pages) page.words.destroy();
  }

  #store(mesh: Mesh, inUse: { has(mesh: Mesh): boolean }): StoredMesh {
    const { count, starts, shapes, spheres, cones, words } = mesh.data.exact;
    const stored: StoredMesh = {
      clusters: this.#headerAllocator.allocate(count) as Range,
      chunks: [],
    };
    try {
      this.#headers.reserve(stored.clusters.start + count, 'keep');
      const headers = new StructArray(Cluster, count);
      for (const [first, end] of splitIntoRuns(mesh.data.exact, this.#pageWords / CHUNKS_PER_PAGE)) {
        const content = words.subarray(starts[first], starts[end]);
        const { page, range } = this.#allocate(content.length, inUse);
        stored.chunks.push({ page, range });
        this.#device.queue.writeBuffer(page.words.buffer, range.start * WORD_BYTES, content);
        for (let c = first; c < end; c++) {
          const address = page.number * 2 ** PAGE_BITS + range.start + starts[c] - starts[first];
          headers.set(
            {
              boundingSphere: spheres.subarray(4 * c, 4 * c + 4),
              coneAxis: cones.subarray(4 * c, 4 * c + 3),
              coneCosine: cones[4 * c + 3],
              address,
              shape: shapes[c],
            },
            c,
          );
        }
      }
      this.#device.queue.writeBuffer(this.clusters, stored.clusters.start * Cluster.size, headers.bytes);
    } catch (error) {
      this.#release(stored);
      throw error;
    }
    this.#stored.set(mesh, stored);
    return stored;
  }

  /** Prefers room that exists, then that of meshes out of use, then a larger page, then a new one. */
  #allocate(length: number, inUse: { has(mesh: Mesh): boolean }): Chunk {
    const search = (mayGrow: boolean): Chunk | undefined => {
      for (const page of this.#pages) {
        const range = page.allocator.allocate(length, mayGrow ? Infinity : page.words.capacity);
        if (!range) continue;
        page.words.reserve(range.start + length, 'keep');
        return { page, range };
      }
      return undefined;
    };
    const existing = search(false);
    if (existing) return existing;

    for (const [mesh, stored] of this.#stored) {
      if (inUse.has(mesh)) continue;
      this.#release(stored);
      this.#stored.delete(mesh);
    }
    const grown = search(false) ?? search(true);
    if (grown) return grown;
    this.#addPage();
    return search(true) as Chunk;
  }

  #addPage(): void {
    const number = this.#pages.length;
    if (number === MAX_PAGES) {
      const limit = (MAX_PAGES * this.#pageWords * WORD_BYTES) / 2 ** 20;
      throw new ZminError(
        'limit',
        `the scene's meshes need more than the ${limit} MiB that a renderer can address`,
      );
    }
    const words = new GrowingBuffer(this.#device, 'words of geometry', WORD_BYTES, this.#pageWords);
    this.#device.queue.writeBuffer(words.buffer, 0, Uint32Array.of(number));
    this.#pages.push({ number, words, allocator: new RangeAllocator(1, this.#pageWords) });
  }

  #release({ clusters, chunks }: StoredMesh): void {
    this.#headerAllocator.free(clusters);
    for (const { page, range } of chunks) page.allocator.free(range);
  }
}
