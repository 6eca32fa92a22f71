// The pages of baked meshes on the GPU. A mesh has one list of headers for the clusters of all its pages that are
// there, in the order that levels of detail always have, so culling and all after it treat them as any others.

import shader from '../../../shaders/common/cluster.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StructArray } from '../../gpu/struct.ts';
import { concatenate, lastAtOrBelow } from '../../mesh/arrays.ts';
import { holdsLinesAndPoints } from '../../mesh/cluster.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { type GeometryContent, type GeometryPage, type PagedMesh, refine } from '../../mesh/pages.ts';
import { headerValues, type ListedRange } from '../residency/cluster-headers.ts';
import type * as EdgeBlocks from '../residency/edge-blocks.ts';
import type { StoredWords } from '../residency/heap-store.ts';
import { type MeshStore, wordsIn } from '../residency/mesh-store.ts';

const { Cluster } = shader.structs;
const { CLUSTER_LEVEL_SHIFT } = shader.constants;
const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const HEADER_WORDS = Cluster.size / WORD_BYTES;
const OWN_ERROR_WORD = Cluster.fields.ownError.offset / WORD_BYTES;

interface PlacedPage {
  page: GeometryPage;
  /** The page itself may lose it first. */
  content: GeometryContent;
  holdsLines: boolean;
  words: StoredWords;
  edges: StoredWords | undefined;
  headers: Float32Array;
  /** Its places among the requests, one for each finer page, and its entries in `clusterLinks`. */
  requests: Range;
  links: Uint32Array;
}

interface PlacedMesh {
  pages: Map<GeometryPage, PlacedPage>;
  list: ListedRange | undefined;
}

/** What the pages are to be. */
export interface GeometryOrder {
  /** Each with the place of its record. */
  meshes: ReadonlyMap<Range, Mesh>;
  pages: ReadonlySet<GeometryPage>;
  edgeFinder: typeof EdgeBlocks | undefined;
  /** What may be taken beyond these pages, to spare later growth. */
  spareBytes: number;
}

/** Lines and points come first and run backwards, as in `listedAt`. Ties in depth then go the same way always. */
function inListOrder(a: PlacedPage, b: PlacedPage): number {
  const byError = b.page.bound.error - a.page.bound.error || a.page.address - b.page.address;
  return Number(b.holdsLines) - Number(a.holdsLines) || (a.holdsLines ? -byError : byError);
}

export class GeometryPages {
  /** The page that each place among the requests stands for. It is replaced and never changed. */
  requested: readonly GeometryPage[] = [];
  readonly clusterLinks: GrowingBuffer;
  readonly #queue: GPUQueue;
  readonly #store: MeshStore;
  readonly #meshes = new Map<Range, PlacedMesh>();
  readonly #requestAllocator = new RangeAllocator(0, Number.MAX_SAFE_INTEGER);

  constructor(device: GPUDevice, store: MeshStore) {
    this.#queue = device.queue;
    this.#store = store;
    this.clusterLinks = new GrowingBuffer(device, 'links of clusters', WORD_BYTES);
  }

  /** All that leaves goes first, so that its room is used again. */
  update({ meshes, pages, edgeFinder, spareBytes }: GeometryOrder): void {
    for (const [record, mesh] of this.#meshes) {
      for (const placed of mesh.pages.values()) {
        if (meshes.has(record) && pages.has(placed.page) && (edgeFinder || !placed.edges)) continue;
        this.#dropList(mesh);
        this.#remove(placed);
        mesh.pages.delete(placed.page);
      }
      if (!meshes.has(record)) this.#meshes.delete(record);
    }

    const requested = [...this.requested];
    this.requested = requested;
    const { heaps } = this.#store;
    const store = (blocks: Uint32Array[]): StoredWords =>
      heaps.store(blocks, this.#store.releaseUnused, spareBytes / WORD_BYTES);
    for (const [record, { geometry }] of meshes) {
      const mesh = this.#meshes.get(record) ?? { pages: new Map(), list: undefined };
      this.#meshes.set(record, mesh);
      for (const page of refine(geometry.pages as PagedMesh, (each) => pages.has(each))) {
        let placed = mesh.pages.get(page);
        if (placed && (placed.edges || placed.holdsLines || !edgeFinder)) continue;
        this.#dropList(mesh);
        placed ??= this.#place(page, store, requested);
        mesh.pages.set(page, placed);
        if (edgeFinder && !placed.holdsLines)
          placed.edges = store(edgeFinder.pageEdgeBlocksOf(placed.content));
      }
      if (!mesh.list) this.#writeList(mesh, record, geometry);
    }
    this.#store.flush();
  }

  destroy(): void {
    this.clusterLinks.destroy();
  }

  #dropList(mesh: PlacedMesh): void {
    if (mesh.list) this.#store.headers.release(mesh.list);
    mesh.list = undefined;
  }

  #remove({ words, edges, requests }: PlacedPage): void {
    this.#store.heaps.release(words);
    if (edges) this.#store.heaps.release(edges);
    this.#requestAllocator.free(requests);
  }

  #place(
    page: GeometryPage,
    store: (blocks: Uint32Array[]) => StoredWords,
    requested: GeometryPage[],
  ): PlacedPage {
    const content = page.content as GeometryContent;
    const { clusters, origins, finer } = content;
    const words = store(wordsIn(clusters));
    const headers = new StructArray(Cluster, clusters.count);
    origins.forEach((origin, c) => {
      headers.set(headerValues(clusters, c, words.addresses[c]), c).set(
        {
          descriptor: clusters.descriptorOf(c) + (origin?.depth ?? 0) * 2 ** CLUSTER_LEVEL_SHIFT,
          ownSphere: origin?.bound.sphere ?? clusters.sphereOf(c),
          parentSphere: page.bound.sphere,
          parentError: page.bound.error,
        },
        c,
      );
    });

    const requests = this.#requestAllocator.allocate(finer.size) as Range;
    const links = new Uint32Array(clusters.count);
    [...finer.keys()].forEach((origin, i) => {
      requested[requests.start + i] = origin;
      links[origins.indexOf(origin)] = requests.start + i + 1;
    });
    const holdsLines = holdsLinesAndPoints(clusters.descriptorOf(0));
    return {
      page,
      content,
      holdsLines,
      words,
      edges: undefined,
      headers: new Float32Array(headers.bytes),
      requests,
      links,
    };
  }

  #writeList(mesh: PlacedMesh, record: Range, geometry: Geometry): void {
    const pages = [...mesh.pages.values()].sort(inListOrder);
    const starts: number[] = [];
    let [length, lineClusterCount] = [0, 0];
    for (const { content, headers, holdsLines } of pages) {
      content.origins.forEach((origin, c) => {
        // A negative error is always allowed, so the cluster stands in for a page that is not there.
        if (origin)
          headers[HEADER_WORDS * c + OWN_ERROR_WORD] = (mesh.pages.has(origin) ? 1 : -1) * origin.bound.error;
      });
      starts.push(length);
      length += content.clusters.count;
      if (holdsLines) lineClusterCount = length;
    }

    const { headers, edgeBlocks } = this.#store;
    mesh.list = headers.allocate(length, (header) => {
      const i = lastAtOrBelow(starts.length, (place) => starts[place], header);
      return { clusters: pages[i].content.clusters, c: header - starts[i], page: pages[i].content };
    });
    const { start } = mesh.list;

    this.#write(
      headers.buffer,
      start,
      HEADER_WORDS,
      pages.map((placed) => new Uint32Array(placed.headers.buffer)),
    );
    this.#write(
      this.clusterLinks,
      start,
      1,
      pages.map(({ links }) => links),
    );
    if (pages.some(({ edges }) => edges))
      this.#write(
        edgeBlocks,
        start,
        1,
        pages.map(({ edges, links }) => edges?.addresses ?? links),
      );
    this.#store.writeStreamedRecord(record, geometry, [start, length, lineClusterCount]);
  }

  #write(target: GrowingBuffer, first: number, width: number, pieces: ArrayLike<number>[]): void {
    const words = concatenate(Uint32Array, pieces);
    target.reserve(first + words.length / width, 'keep');
    this.#queue.writeBuffer(target.buffer, first * width * WORD_BYTES, words);
  }
}
