import object from '../../../shaders/common/object.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import type { Clusters, Geometry, Levels } from '../../mesh/geometry.ts';
import { levelsRevision, type Mesh } from '../../mesh/mesh.ts';
import { ClusterHeaders, type HeaderList } from './cluster-headers.ts';
import { edgeBlocksOf } from './edge-blocks.ts';
import { MaterialStore } from './material-store.ts';
import { PageStore, type StoredWords } from './page-store.ts';
import { StagedBuffer } from './staged-buffer.ts';

interface StoredClusters {
  words: StoredWords;
  headers: HeaderList;
}

export interface MeshPlace {
  mesh: number;
  firstMaterial: number;
}

interface StoredMesh {
  record: Range;
  firstMaterial: number;
  /** With its lines and points. */
  exact: StoredClusters;
  levels?: StoredClusters;
  edges?: StoredWords;
}

function wordsIn(...lists: Clusters[]): Uint32Array[] {
  const blocks = [];
  for (const clusters of lists) for (let c = 0; c < clusters.count; c++) blocks.push(clusters.wordsOf(c));
  return blocks;
}

/**
 * Meshes on the GPU: a record for each, their materials, the headers of their clusters, and the pages.
 * Levels of detail are uploaded when a frame first needs them. A mesh that is out of use stays until its
 * room is wanted.
 */
export class MeshStore {
  readonly #pages: PageStore;
  readonly #materials: MaterialStore;
  readonly #headers: ClusterHeaders;
  readonly #records: StagedBuffer;
  readonly #stagedRecords: StructArray;
  readonly #edgeBlocks: StagedBuffer;
  /** Meshes in use whose edges may not be stored yet. */
  readonly #newcomers = new Set<Mesh>();
  readonly #recordAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<Mesh, StoredMesh>();
  readonly #uses = new Map<Mesh, number>();
  readonly #unused = new Set<Mesh>();
  #levelsRevision: number | undefined;

  constructor(device: GPUDevice, pageBytes?: number) {
    this.#pages = new PageStore(device, pageBytes);
    this.#materials = new MaterialStore(device);
    this.#headers = new ClusterHeaders(device);
    this.#edgeBlocks = new StagedBuffer(device, 'blocks of edges', Uint32Array.BYTES_PER_ELEMENT);
    this.#records = new StagedBuffer(device, 'meshes', object.structs.Mesh.size);
    this.#stagedRecords = new StructArray(object.structs.Mesh, this.#records.staging);
  }

  get bindings(): MaterialStore['bindings'] & Record<'edgeBlocks' | 'meshes' | 'clusters', GPUBuffer> {
    return {
      ...this.#materials.bindings,
      edgeBlocks: this.#edgeBlocks.buffer,
      meshes: this.#records.buffer,
      clusters: this.#headers.buffer.buffer,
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

  /**
   * Stores the mesh unless it is there, and returns the places of its record and of its first material. It is
   * on the GPU after the next `flush`.
   */
  placeOf(mesh: Mesh): MeshPlace {
    const { record, firstMaterial } = this.#withExact(mesh);
    return { mesh: record.start, firstMaterial };
  }

  /** For every mesh in use that has them. */
  storeLevels(): void {
    if (this.#levelsRevision === levelsRevision()) return;
    for (const mesh of this.#uses.keys()) {
      const { geometry } = mesh;
      if (!geometry.levels?.coarse.count) continue;
      const stored = this.#withExact(mesh);
      if (stored.levels) continue;
      stored.levels = this.#store(geometry, geometry.levels, stored.exact.words.addresses);
      this.#writeRecord(geometry, stored);
    }
    this.#levelsRevision = levelsRevision();
    this.flush();
  }

  /** For every mesh in use. */
  storeEdges(): void {
    const addresses = new Uint32Array(this.#edgeBlocks.staging);
    for (const mesh of this.#newcomers) {
      const stored = this.#stored.get(mesh);
      if (!stored || stored.edges) continue;
      const { start, length } = stored.exact.headers;
      this.#edgeBlocks.reserve(start + length, 'keep');
      stored.edges = this.#pages.store(edgeBlocksOf(mesh.geometry), this.#releaseUnused);
      stored.edges.addresses.forEach((address, c) => {
        addresses[this.#edgeBlocks.stage(start + mesh.geometry.linesAndPoints.count + c)] = address;
      });
    }
    this.#newcomers.clear();
    this.flush();
  }

  flush(): void {
    for (const owner of [this.#pages, this.#materials, this.#headers.buffer, this.#records, this.#edgeBlocks])
      owner.flush();
  }

  sourceTriangleLookup(): (storedTriangle: number) => number {
    return this.#headers.sourceTriangleLookup();
  }

  destroy(): void {
    for (const owner of [this.#pages, this.#materials, this.#records, this.#headers.buffer, this.#edgeBlocks])
      owner.destroy();
  }

  #withExact(mesh: Mesh): StoredMesh {
    let stored = this.#stored.get(mesh);
    if (!stored) {
      this.#records.reserve(this.#stored.size + 1, 'keep');
      const { geometry } = mesh;
      const exact = this.#store(geometry);
      try {
        const firstMaterial = this.#materials.acquire(geometry.materials, this.#releaseUnused);
        stored = { exact, firstMaterial, record: this.#recordAllocator.allocate(1) as Range };
      } catch (error) {
        this.#release(exact);
        throw error;
      }
      this.#stored.set(mesh, stored);
      this.#writeRecord(geometry, stored);
    }
    return stored;
  }

  /** The levels share the words of the exact clusters, which are at `exactAddresses`. */
  #store(geometry: Geometry, levels?: Levels, exactAddresses: number[] = []): StoredClusters {
    const blocks = levels ? wordsIn(levels.coarse) : wordsIn(geometry.linesAndPoints, geometry.exact);
    const words = this.#pages.store(blocks, this.#releaseUnused);
    try {
      return {
        words,
        headers: this.#headers.store(geometry, levels, exactAddresses.concat(words.addresses)),
      };
    } catch (error) {
      this.#pages.release(words);
      throw error;
    }
  }

  #writeRecord(geometry: Geometry, { record, exact, levels }: StoredMesh): void {
    this.#stagedRecords.set(
      {
        boundingSphere: geometry.sphere,
        levelsSphere: levels?.headers.levels?.sphere ?? geometry.sphere,
        exactClusters: [exact.headers.start, exact.headers.length],
        levelClusters: levels ? [levels.headers.start, levels.headers.length] : [0, 0],
      },
      this.#records.stage(record.start),
    );
  }

  readonly #releaseUnused = (): void => {
    for (const mesh of this.#unused) {
      const stored = this.#stored.get(mesh);
      if (!stored) continue;
      this.#stored.delete(mesh);
      this.#recordAllocator.free(stored.record);
      this.#materials.release(mesh.geometry.materials);
      this.#release(stored.exact);
      if (stored.levels) this.#release(stored.levels);
      if (stored.edges) this.#pages.release(stored.edges);
    }
    this.#unused.clear();
  };

  #release({ words, headers }: StoredClusters): void {
    this.#pages.release(words);
    this.#headers.release(headers);
  }
}
