import object from '../../../shaders/common/object.wgsl';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import { numbersBelow } from '../../mesh/arrays.ts';
import { NO_CLUSTERS } from '../../mesh/cluster-table.ts';
import { type Clusters, type Geometry, withChanges } from '../../mesh/geometry.ts';
import { levelsRevision, type Mesh } from '../../mesh/mesh.ts';
import { enclosingSphere } from '../../mesh/sphere-tree.ts';
import { ClusterHeaders, type HeaderList, type LevelScope, listedAt } from './cluster-headers.ts';
import type * as EdgeBlocks from './edge-blocks.ts';
import { HeapStore, type StoredWords } from './heap-store.ts';
import type { ImageStore } from './image-store.ts';
import { MaterialStore } from './material-store.ts';
import { StagedBuffer } from './staged-buffer.ts';

/** What a frame reads of the meshes beyond their exact clusters. Each is uploaded when first wanted. */
export interface Extras {
  levels: LevelScope;
  edgeFinder?: typeof EdgeBlocks;
}

export interface MeshPlace {
  mesh: number;
  firstMaterial: number;
}

interface StoredMesh {
  record: Range;
  firstMaterial: number;
  /** A scope that adds no levels to the one before has no list of its own. */
  lists: { none: HeaderList } & Partial<Record<LevelScope, HeaderList>>;
  /** Of its exact clusters, then of its coarse triangles, then of its coarse lines and points. It may have a gap. */
  words: StoredWords[];
  /** Of its exact triangles, then of its coarse ones. */
  edges: StoredWords[];
  listsWithEdges: HeaderList[];
}

function addressesIn(stored: StoredWords[]): number[] {
  return stored.flatMap(({ addresses }) => addresses);
}

export function wordsIn(...lists: Clusters[]): Uint32Array[] {
  const blocks = [];
  for (const clusters of lists) for (let c = 0; c < clusters.count; c++) blocks.push(clusters.wordsOf(c));
  return blocks;
}

/**
 * Meshes on the GPU: a record for each, their materials, the headers of their clusters, and the heaps.
 * Levels of detail are uploaded when a frame first needs them. A mesh that is out of use stays until its
 * room is wanted. The pages of a baked mesh are the streamer's, which stores them here too.
 */
export class MeshStore {
  readonly heaps: HeapStore;
  readonly #materials: MaterialStore;
  readonly headers: ClusterHeaders;
  readonly #records: StagedBuffer;
  readonly #stagedRecords: StructArray;
  readonly edgeBlocks: StagedBuffer;
  readonly #stagedEdgeBlocks: Uint32Array;
  /** For each kind of `Extras` that has been wanted, the meshes in use that may still lack them. */
  readonly #lacking = new Map<string, Set<Mesh>>();
  readonly #recordAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);
  readonly #stored = new Map<Mesh, StoredMesh>();
  readonly #uses = new Map<Mesh, number>();
  readonly #unused = new Set<Mesh>();
  readonly #streamed = new Set<Mesh>();
  #levelsRevision = levelsRevision();

  constructor(device: GPUDevice, heapBytes?: number) {
    this.heaps = new HeapStore(device, heapBytes);
    this.#materials = new MaterialStore(device);
    this.headers = new ClusterHeaders(device);
    this.edgeBlocks = new StagedBuffer(device, 'blocks of edges', Uint32Array.BYTES_PER_ELEMENT);
    this.#stagedEdgeBlocks = new Uint32Array(this.edgeBlocks.staging);
    this.#records = new StagedBuffer(device, 'meshes', object.structs.Mesh.size);
    this.#stagedRecords = new StructArray(object.structs.Mesh, this.#records.staging);
  }

  get bindings(): MaterialStore['bindings'] & Record<'edgeBlocks' | 'meshes' | 'clusters', GPUBuffer> {
    return {
      ...this.#materials.bindings,
      edgeBlocks: this.edgeBlocks.buffer,
      meshes: this.#records.buffer,
      clusters: this.headers.buffer.buffer,
    };
  }

  get images(): ImageStore {
    return this.#materials.images;
  }

  /** The baked meshes in use, by the places of their records. */
  get streamedMeshes(): Map<Range, Mesh> {
    const stored = [...this.#streamed].filter((mesh) => this.#stored.has(mesh));
    return new Map(stored.map((mesh) => [(this.#stored.get(mesh) as StoredMesh).record, mesh]));
  }

  countUse(mesh: Mesh, change: 1 | -1): void {
    const uses = (this.#uses.get(mesh) ?? 0) + change;
    if (uses === 0) {
      this.#uses.delete(mesh);
      this.#streamed.delete(mesh);
      for (const meshes of this.#lacking.values()) meshes.delete(mesh);
      this.#unused.add(mesh);
      return;
    }
    if (mesh.isStreamed) this.#streamed.add(mesh);
    if (!this.#uses.has(mesh)) for (const meshes of this.#lacking.values()) meshes.add(mesh);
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

  /** For every mesh in use. */
  require({ levels, edgeFinder }: Extras): void {
    if (levels === 'none' && !edgeFinder) return;
    if (this.#levelsRevision !== levelsRevision()) this.#lacking.clear();
    this.#levelsRevision = levelsRevision();
    const kind = `${levels} ${!!edgeFinder}`;
    const lacking = this.#lacking.get(kind) ?? new Set(this.#uses.keys());
    this.#lacking.set(kind, lacking);
    for (const mesh of lacking) {
      const stored = this.#stored.get(mesh);
      const list = stored && !mesh.isStreamed && this.#withLevels(mesh.geometry, stored, levels);
      if (!list || !edgeFinder) continue;
      // An object with a projective transform is drawn exactly at any error.
      this.#storeEdges(stored, stored.lists.none, edgeFinder);
      this.#storeEdges(stored, list, edgeFinder);
    }
    lacking.clear();
    this.flush();
  }

  flush(): void {
    for (const owner of [this.heaps, this.#materials, this.headers.buffer, this.#records, this.edgeBlocks])
      owner.flush();
  }

  /** `clusters` is its list's start and length, and how many of lines and points that begins with. */
  writeStreamedRecord({ start }: Range, { sphere, pages }: Geometry, clusters: number[]): void {
    const values = {
      boundingSphere: sphere,
      allLevelsSphere: pages?.sphere ?? sphere,
      allLevelClusters: clusters,
      isStreamed: 1,
    };
    this.#stagedRecords.set(values, this.#records.stage(start));
  }

  destroy(): void {
    for (const owner of [this.heaps, this.#materials, this.#records, this.headers.buffer, this.edgeBlocks])
      owner.destroy();
  }

  #withExact(mesh: Mesh): StoredMesh {
    let stored = this.#stored.get(mesh);
    if (stored) return stored;
    this.#records.reserve(this.#stored.size + 1, 'keep');
    // A baked mesh is drawn from its pages, even once its exact clusters are loaded.
    const geometry = mesh.isStreamed
      ? withChanges(mesh.geometry, { exact: NO_CLUSTERS, linesAndPoints: NO_CLUSTERS })
      : mesh.geometry;
    const words = this.heaps.store(wordsIn(geometry.linesAndPoints, geometry.exact), this.releaseUnused);
    let list: HeaderList | undefined;
    try {
      list = this.headers.store(geometry, 'none', words.addresses);
      stored = {
        firstMaterial: this.#materials.acquire(geometry.materials, this.releaseUnused),
        record: this.#recordAllocator.allocate(1) as Range,
        lists: { none: list },
        words: [words],
        edges: [],
        listsWithEdges: [],
      };
    } catch (error) {
      this.heaps.release(words);
      if (list) this.headers.release(list);
      throw error;
    }
    this.#stored.set(mesh, stored);
    this.#writeRecord(geometry, stored);
    return stored;
  }

  /** Returns the list that is drawn from in this scope. All lists share the clusters' words. */
  #withLevels(geometry: Geometry, stored: StoredMesh, scope: LevelScope): HeaderList {
    const { lists, words } = stored;
    const known = lists[scope];
    if (known) return known;
    const [narrower, levels, place] =
      scope === 'all'
        ? [this.#withLevels(geometry, stored, 'surfaces'), geometry.lineAndPointLevels, 2]
        : [lists.none, geometry.levels, 1];
    if (!levels?.coarse.count) return narrower;
    words[place] ??= this.heaps.store(wordsIn(levels.coarse), this.releaseUnused);
    const list = this.headers.store(geometry, scope, addressesIn(words));
    lists[scope] = list;
    this.#writeRecord(geometry, stored);
    return list;
  }

  #storeEdges({ edges, listsWithEdges }: StoredMesh, list: HeaderList, finder: typeof EdgeBlocks): void {
    if (listsWithEdges.includes(list)) return;
    const { geometry, levels, start, length, firstOfTriangles } = list;
    this.edgeBlocks.reserve(start + length, 'keep');
    edges[0] ??= this.heaps.store(finder.edgeBlocksOf(geometry), this.releaseUnused);
    if (levels)
      edges[1] ??= this.heaps.store(finder.coarseEdgeBlocksOf(geometry, levels), this.releaseUnused);
    const addresses = addressesIn(edges);
    for (let header = firstOfTriangles; header < length; header++) {
      const address = addresses[listedAt(list, header).number - geometry.linesAndPoints.count];
      this.#stagedEdgeBlocks[this.edgeBlocks.stage(start + header)] = address;
    }
    listsWithEdges.push(list);
  }

  #writeRecord(
    { sphere }: Geometry,
    { record, lists: { none, surfaces, all = surfaces } }: StoredMesh,
  ): void {
    const at = this.#records.stage(record.start);
    this.#stagedRecords.set({ boundingSphere: sphere, exactClusters: [none.start, none.length] }, at);
    if (!all) return;
    const spheres = [all.levels, all.lineAndPointLevels].flatMap((levels) => (levels ? [levels.sphere] : []));
    const levelValues = {
      levelsSphere: surfaces?.levels?.sphere ?? sphere,
      levelClusters: [surfaces?.start ?? 0, surfaces?.length ?? 0],
      allLevelsSphere:
        spheres.length > 1 ? enclosingSphere(Float64Array.from(spheres.flat()), numbersBelow(2)) : spheres[0],
      allLevelClusters: [all.start, all.length, all.firstOfTriangles],
    };
    this.#stagedRecords.set(levelValues, at);
  }

  readonly releaseUnused = (): void => {
    for (const mesh of this.#unused) {
      const stored = this.#stored.get(mesh);
      if (!stored) continue;
      this.#stored.delete(mesh);
      this.#recordAllocator.free(stored.record);
      this.#materials.release(mesh.geometry.materials);
      for (const words of [...stored.words, ...stored.edges]) if (words) this.heaps.release(words);
      for (const list of Object.values(stored.lists)) this.headers.release(list);
    }
    this.#unused.clear();
  };
}
