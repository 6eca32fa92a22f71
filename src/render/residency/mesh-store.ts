import cluster from '../../../shaders/common/cluster.wgsl';
import object from '../../../shaders/common/object.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import { type ClusterTable, levelsRevision, type Mesh } from '../../mesh/mesh.ts';
import { type ClusterHeaders, exactHeaders, levelHeaders, type PlacedClusters } from './cluster-headers.ts';
import { edgeBlocksOf } from './edge-blocks.ts';
import { MaterialStore, type StoredMaterials } from './material-store.ts';
import { PageStore, type StoredWords } from './page-store.ts';

const { MAX_CLUSTER_TRIANGLES, TRIANGLE_BITS } = cluster.constants;
const { Cluster } = cluster.structs;

interface StoredClusters {
  /** Each of the tables that were stored. */
  placed: (PlacedClusters & StoredWords)[];
  headers: ClusterHeaders;
  range: Range;
}

export interface MeshPlace {
  mesh: number;
  firstMaterial: number;
}

interface StoredMesh {
  record: Range;
  materials: StoredMaterials;
  /** Its triangles, and then any lines and points. */
  exact: StoredClusters;
  levels?: StoredClusters;
  edges?: StoredWords;
}

/**
 * Meshes on the GPU: a record for each, their materials, the headers of their clusters, and the pages.
 * Levels of detail are uploaded when a frame first needs them. A mesh that is out of use stays until its
 * room is wanted.
 */
export class MeshStore {
  readonly #queue: GPUQueue;
  readonly #pages: PageStore;
  readonly #materials: MaterialStore;
  readonly #records: GrowingBuffer;
  readonly #headers: GrowingBuffer;
  readonly #edgeBlocks: GrowingBuffer;
  /** Meshes in use whose edges may not be stored yet. */
  readonly #newcomers = new Set<Mesh>();
  readonly #recordAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #headerAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<Mesh, StoredMesh>();
  readonly #uses = new Map<Mesh, number>();
  readonly #unused = new Set<Mesh>();
  #levelsRevision: number | undefined;

  constructor(device: GPUDevice, pageBytes?: number) {
    this.#queue = device.queue;
    this.#pages = new PageStore(device, pageBytes);
    this.#materials = new MaterialStore(device);
    this.#edgeBlocks = new GrowingBuffer(device, 'blocks of edges', Uint32Array.BYTES_PER_ELEMENT);
    this.#records = new GrowingBuffer(device, 'meshes', object.structs.Mesh.size);
    this.#headers = new GrowingBuffer(device, 'clusters', Cluster.size, 2 ** (32 - TRIANGLE_BITS) - 1);
  }

  get bindings(): MaterialStore['bindings'] & Record<'edgeBlocks' | 'meshes' | 'clusters', GPUBuffer> {
    return {
      ...this.#materials.bindings,
      edgeBlocks: this.#edgeBlocks.buffer,
      meshes: this.#records.buffer,
      clusters: this.#headers.buffer,
    };
  }

  get pages(): GPUBuffer[] {
    return this.#pages.buffers;
  }

  countUse(mesh: Mesh, change: 1 | -1): void {
    const uses = (this.#uses.get(mesh) ?? 0) + change;
    if (uses === 0) {
      this.#uses.delete(mesh);
      this.#newcomers.delete(mesh);
      this.#unused.add(mesh);
      return;
    }
    if (!this.#uses.has(mesh)) this.#levelsRevision = undefined;
    this.#newcomers.add(mesh);
    this.#uses.set(mesh, uses);
    this.#unused.delete(mesh);
  }

  /** Stores the mesh unless it is there, and returns the places of its record and of its first material. */
  placeOf(mesh: Mesh): MeshPlace {
    const { record, materials } = this.#withExact(mesh);
    return { mesh: record.start, firstMaterial: materials.range.start };
  }

  /** For every mesh in use that has them. */
  storeLevels(): void {
    if (this.#levelsRevision === levelsRevision()) return;
    for (const mesh of this.#uses.keys()) {
      const { levels } = mesh;
      if (!levels || mesh.data.exact.count === 0) continue;
      const stored = this.#withExact(mesh);
      if (stored.levels) continue;
      const [exact, marks] = stored.exact.placed;
      stored.levels = this.#store([levels.coarse], ([coarse]) => levelHeaders(exact, marks, coarse, levels));
      this.#writeRecord(mesh, stored);
    }
    this.#levelsRevision = levelsRevision();
  }

  /** For every mesh in use. */
  storeEdges(): void {
    for (const mesh of this.#newcomers) {
      const stored = this.#stored.get(mesh);
      if (!stored || stored.edges) continue;
      const { start, length } = stored.exact.range;
      this.#edgeBlocks.reserve(start + length, 'keep');
      stored.edges = this.#pages.store(edgeBlocksOf(mesh), () => this.#releaseUnused());
      this.#queue.writeBuffer(
        this.#edgeBlocks.buffer,
        (start + length - mesh.data.exact.count) * Uint32Array.BYTES_PER_ELEMENT,
        stored.edges.addresses,
      );
    }
    this.#newcomers.clear();
  }

  /** Returns a function from a stored triangle, as the identify pass names it, to its source number. */
  sourceTriangleLookup(): (storedTriangle: number) => number {
    const runs = [...this.#stored.values()]
      .flatMap(({ exact, levels }) => (levels ? [exact, levels] : [exact]))
      .sort((a, b) => a.range.start - b.range.start);
    return (storedTriangle) => {
      const header = storedTriangle >>> TRIANGLE_BITS;
      let [low, high] = [0, runs.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (runs[middle].range.start <= header) low = middle;
        else high = middle - 1;
      }
      const { headers, range } = runs[low];
      return headers.sourceTriangle(header - range.start, storedTriangle % MAX_CLUSTER_TRIANGLES);
    };
  }

  destroy(): void {
    for (const owner of [this.#pages, this.#materials, this.#records, this.#headers, this.#edgeBlocks])
      owner.destroy();
  }

  #withExact(mesh: Mesh): StoredMesh {
    let stored = this.#stored.get(mesh);
    if (!stored) {
      this.#records.reserve(this.#stored.size + 1, 'keep');
      const { data } = mesh;
      const tables = data.marks ? [data.exact, data.marks] : [data.exact];
      const exact = this.#store(tables, ([triangles, marks]) => exactHeaders(triangles, marks));
      try {
        const materials = this.#materials.store(data.materials, () => this.#releaseUnused());
        stored = { exact, materials, record: this.#recordAllocator.allocate(1) as Range };
      } catch (error) {
        this.#release(exact);
        throw error;
      }
      this.#stored.set(mesh, stored);
      this.#writeRecord(mesh, stored);
    }
    return stored;
  }

  #store(tables: ClusterTable[], headersOf: (placed: PlacedClusters[]) => ClusterHeaders): StoredClusters {
    const placed: StoredClusters['placed'] = [];
    let range: Range = { start: 0, length: 0 };
    try {
      for (const table of tables)
        placed.push({ table, ...this.#pages.store(table, () => this.#releaseUnused()) });
      const headers = headersOf(placed);
      range = this.#headerAllocator.allocate(headers.count) as Range;
      this.#headers.reserve(range.start + headers.count, 'keep');
      this.#queue.writeBuffer(this.#headers.buffer, range.start * Cluster.size, headers.encode());
      return { placed, headers, range };
    } catch (error) {
      this.#release({ placed, range });
      throw error;
    }
  }

  #writeRecord(mesh: Mesh, { record, exact, levels }: StoredMesh): void {
    const { bytes } = new StructArray(object.structs.Mesh).set({
      boundingSphere: mesh.data.sphere,
      levelsSphere: mesh.levels?.sphere ?? mesh.data.sphere,
      exactClusters: [exact.range.start, exact.range.length],
      levelClusters: levels ? [levels.range.start, levels.range.length] : [0, 0],
    });
    this.#queue.writeBuffer(this.#records.buffer, record.start * bytes.byteLength, bytes);
  }

  #releaseUnused(): void {
    for (const mesh of this.#unused) {
      const stored = this.#stored.get(mesh);
      if (!stored) continue;
      this.#stored.delete(mesh);
      this.#recordAllocator.free(stored.record);
      this.#materials.release(stored.materials);
      this.#release(stored.exact);
      if (stored.levels) this.#release(stored.levels);
      if (stored.edges) this.#pages.release(stored.edges);
    }
    this.#unused.clear();
  }

  #release({ placed, range }: Omit<StoredClusters, 'headers'>): void {
    for (const words of placed) this.#pages.release(words);
    this.#headerAllocator.free(range);
  }
}
