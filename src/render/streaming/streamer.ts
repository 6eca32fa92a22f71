// Streams baked meshes and images: each frame asks for the pages that it would draw from, and a later one finds
// them on the GPU. This code is downloaded with the first scene that has any.

import { requestPages } from '../../../shaders/cull/request-pages.wgsl';
import type { Range } from '../../gpu/range-allocator.ts';
import type { Recorder } from '../../gpu/recorder.ts';
import { CLUSTER_CUT_OUT, IMAGE_TILE_SIDE } from '../../mesh/layout.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { type GeometryPage, type ImagePage, isPaged, type Page, type PagedImage } from '../../mesh/pages.ts';
import type { Passes, Resources } from '../passes.ts';
import type * as EdgeBlocks from '../residency/edge-blocks.ts';
import { ATLAS_LAYER_BYTES, type StoredImage } from '../residency/image-store.ts';
import type { MeshStore } from '../residency/mesh-store.ts';
import type { StreamingStats } from '../stats.ts';
import type { View } from '../view.ts';
import { GeometryPages } from './geometry-pages.ts';
import { type ImageInUse, ImagePageStore, imageRequests } from './image-pages.ts';
import { PageCache, type Request } from './page-cache.ts';

/** The rest of a budget is for the gaps that pages leave in their buffers. */
const FILLED_SHARE = { geometry: 0.85, images: 0.97 };
/** The edges of a cluster take up to twice as much as it does. */
const BYTES_WITH_EDGES = 3;
/** Of an image with its mip levels and the borders of its tiles, for each texel. */
const IMAGE_BYTES_PER_TEXEL = 6;
/** A frame waits for more pages at least so long, and this many times as long as the last one took. */
const PATIENCE = { milliseconds: 100, frames: 2 };

/** What a frame needs of streaming, from when it is recorded until its requests have been read. */
export interface StreamedFrame {
  /** Undefined unless there are baked images. */
  imageRequests: GPUBuffer | undefined;
  /** Follows the culling of a view's objects. */
  requestPages(passes: Passes, view: View): void;
  /** The pages that sections are cut from. Unlike all that is there, they do not depend on earlier views. */
  wantedPages(): ReadonlySet<GeometryPage>;
  /**
   * Ends the recording. What it resolves to takes the requests up, in place of the last ones of that requester. It is
   * only for a frame that lost no work.
   */
  finish(): Promise<(requester?: object) => StreamingStats>;
}

function imagesOf(meshes: Iterable<Mesh>, store: MeshStore): ImageInUse[] {
  const images = new Map<PagedImage, ImageInUse>();
  for (const materials of new Set(Array.from(meshes, ({ geometry }) => geometry.materials))) {
    for (const { textures, clusterFlags } of materials) {
      for (const [slot, { image }] of Object.entries(textures)) {
        if (!isPaged(image)) continue;
        const inUse = images.get(image) ?? {
          image,
          stored: store.images.placeOf(image) as StoredImage,
          cutsHoles: false,
        };
        inUse.cutsHoles ||= slot === 'baseColorTexture' && (clusterFlags & CLUSTER_CUT_OUT) !== 0;
        images.set(image, inUse);
      }
    }
  }
  return [...images.values()];
}

function geometryRequests(requested: readonly GeometryPage[], pixels: Float32Array): Request<GeometryPage>[] {
  const priorities = new Map<GeometryPage, number>();
  requested.forEach((page, i) => {
    if (pixels[i] > (priorities.get(page) ?? 0)) priorities.set(page, pixels[i]);
  });
  return Array.from(priorities, ([page, priority]) => ({ page, priority })).sort(
    (a, b) =>
      b.priority - a.priority || b.page.bound.error - a.page.bound.error || a.page.address - b.page.address,
  );
}

/** Each list has the most urgent first, and so has the result. */
function merged<Member>(lists: Request<Member>[][]): Request<Member>[] {
  if (lists.length === 1) return lists[0];
  const firsts = new Map<Member, Request<Member>>();
  for (const request of lists.flat().sort((a, b) => b.priority - a.priority))
    if (!firsts.has(request.page)) firsts.set(request.page, request);
  return [...firsts.values()];
}

function areSame<Item>(a: ReadonlySet<Item>, b: ReadonlySet<Item>): boolean {
  return a.size === b.size && [...a].every((item) => b.has(item));
}

function sumOf<Item>(items: Iterable<Item>, bytesOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += bytesOf(item);
  return sum;
}

/** What a frame has to stream, and the bytes that each kind may fill. */
interface Load {
  meshes: Map<Range, Mesh>;
  images: ImageInUse[];
  edgeFinder: typeof EdgeBlocks | undefined;
  geometryBytes: number;
  imageBytes: number;
}

/** The pages on the GPU. They go with the buffers of the `MeshStore`. */
interface Placed {
  store: MeshStore;
  geometry: GeometryPages;
  images: ImagePageStore;
  /** Buffers never shrink, so these are what they are as large as. */
  peakGeometryBytes: number;
  peakImageBytes: number;
}

export class Streamer {
  readonly #budgetBytes: number;
  readonly #geometry = new PageCache<GeometryPage>((page, priority) => this.#fetch(page, priority));
  readonly #images = new PageCache<ImagePage>((page, priority) => this.#fetch(page, priority));
  readonly #requests = new Map<object, { geometry: Request<GeometryPage>[]; images: Request<ImagePage>[] }>();
  #load: Load | undefined;
  #placed: Placed | undefined;
  readonly #fetching = new Set<Page>();
  /** Since the last frame that was asked for. */
  readonly #failures = new Map<Page, unknown>();
  #hasNews = false;
  #isStopped = false;
  readonly #listeners = new Set<() => void>();

  constructor(budgetBytes: number) {
    this.#budgetBytes = budgetBytes;
  }

  /** Brings the pages that have arrived onto the GPU. Returns nothing if the scene has no baked mesh now.  */
  beginFrame(
    recorder: Recorder,
    { residency, memory }: Resources,
    edgeFinder: typeof EdgeBlocks | undefined,
  ): StreamedFrame | undefined {
    let load = this.#loadOf(residency.meshes, edgeFinder);
    const { peakGeometryBytes = 0, peakImageBytes = 0 } = this.#placed ?? {};
    const hasNewShares = this.#load && this.#load.imageBytes !== load.imageBytes;
    if (
      hasNewShares &&
      (peakGeometryBytes > load.geometryBytes ||
        peakImageBytes > Math.max(load.imageBytes, ATLAS_LAYER_BYTES))
    ) {
      residency.repack();
      load = this.#loadOf(residency.meshes, edgeFinder);
    }
    this.#load = load;
    this.#choose(load);
    this.#hasNews = false;

    const drawnFrom = { geometry: this.#geometry.arrived, images: this.#images.arrived };
    const wanted = this.#geometry.wanted;
    const { geometry, residentBytes } = this.#place(memory.device, residency.meshes, load, drawnFrom);
    if (load.meshes.size === 0) return undefined;
    const { requested } = geometry;
    const imageWords = load.images.reduce(
      (most, { stored: { requests } }) => Math.max(most, Math.ceil((requests.start + requests.length) / 32)),
      0,
    );
    const [pageRequests, imageBits] = [requested.length, imageWords].map((count, i) => {
      const buffer = memory.growing(
        i === 0 ? 'requests for pages' : 'requests for pages of images',
        4,
        count,
      );
      recorder.clear(buffer);
      return {
        buffer,
        read: async () => (count > 0 ? recorder.readBuffer(buffer, 0, 4 * count) : new ArrayBuffer(0)),
      };
    });
    let usesWanted = false;

    return {
      imageRequests: imageWords > 0 ? imageBits.buffer : undefined,
      requestPages(passes, view) {
        const { objectViews, candidateSums, clusters } = passes.scene;
        passes.dispatch(passes.queues.candidates, requestPages, {
          reads: { view, objectViews, candidateSums, clusters, clusterLinks: geometry.clusterLinks },
          writes: { pageRequests },
          constants: { HAS_CLIP_PLANES: view.hasClipPlanes },
        });
      },
      wantedPages() {
        usesWanted = true;
        return wanted;
      },
      finish: async () => {
        const [pixels, bits] = await Promise.all([pageRequests.read(), imageBits.read()]);
        return (requester = this) => {
          this.#requests.set(requester, {
            geometry: geometryRequests(requested, new Float32Array(pixels)),
            images: imageRequests(load.images, new Uint32Array(bits)),
          });
          const all = [...this.#requests.values()];
          this.#choose(
            this.#load as Load,
            merged(all.map((each) => each.geometry)),
            merged(all.map((each) => each.images)),
          );
          const [surfaces, images] = [
            this.#geometry.shortfallOf(drawnFrom.geometry),
            this.#images.shortfallOf(drawnFrom.images),
          ];
          return {
            isFinal:
              surfaces.isFinal && images.isFinal && (!usesWanted || areSame(wanted, this.#geometry.wanted)),
            missingPages: surfaces.missingPages + images.missingPages,
            errorPixels: surfaces.priority,
            isOverBudget: surfaces.isOverBudget || images.isOverBudget,
            residentPages: drawnFrom.geometry.size + drawnFrom.images.size,
            residentBytes,
            budgetBytes: this.#budgetBytes,
          };
        };
      },
    };
  }

  /** Its requests count no more. */
  forget(requester: object): void {
    this.#requests.delete(requester);
  }

  /** Lets the pages that have failed be asked for again. */
  forgetFailures(): void {
    this.#failures.clear();
  }

  /**
   * Resolves when it is worth drawing again after a frame that was not final, and took so long. If all that it lacks
   * has failed, it resolves to the reason.
   */
  async progress(frameMilliseconds: number): Promise<unknown> {
    let isImpatient = false;
    await new Promise<void>((resolve) => {
      const check = (): void => {
        if (this.#fetching.size > 0 && !this.#isStopped && !(isImpatient && this.#hasNews)) return;
        clearTimeout(timer);
        this.#listeners.delete(check);
        resolve();
      };
      const timer = setTimeout(
        () => {
          isImpatient = true;
          check();
        },
        Math.max(PATIENCE.milliseconds, PATIENCE.frames * frameMilliseconds),
      );
      this.#listeners.add(check);
      check();
    });
    if (this.#hasNews || this.#fetching.size > 0) return undefined;
    for (const [page, failure] of this.#failures)
      if (this.#geometry.wanted.has(page as GeometryPage) || this.#images.wanted.has(page as ImagePage))
        return failure;
    return undefined;
  }

  /** Lets go of all pages, for good. */
  stop(): void {
    this.#isStopped = true;
    this.#geometry.clear();
    this.#images.clear();
    this.#placed?.geometry.destroy();
    this.#placed = undefined;
    this.#tell();
  }

  #tell(): void {
    for (const listener of [...this.#listeners]) listener();
  }

  #fetch(page: Page, priority: number): void {
    if (this.#failures.has(page)) return;
    // Asking again tells the page its new priority.
    const arrival = page.fetch(priority);
    if (this.#fetching.has(page)) return void arrival.catch(() => {});
    this.#fetching.add(page);
    arrival
      .then(
        () => (this.#hasNews ||= page.content !== undefined),
        (failure: unknown) => this.#failures.set(page, failure),
      )
      .finally(() => {
        this.#fetching.delete(page);
        this.#tell();
      });
  }

  /** Images get what they could ever need, up to half of the budget, in whole layers of their atlas. */
  #loadOf(store: MeshStore, edgeFinder: typeof EdgeBlocks | undefined): Load {
    const inUse = store.streamedMeshes;
    const images = imagesOf(inUse.values(), store);
    const wholeBytes = sumOf(
      images,
      ({ image: { width, height } }) =>
        IMAGE_BYTES_PER_TEXEL * (width + IMAGE_TILE_SIDE) * (height + IMAGE_TILE_SIDE) + 2 ** 16,
    );
    const half = this.#budgetBytes / 2;
    const layers = Math.min(
      Math.ceil(wholeBytes / FILLED_SHARE.images / ATLAS_LAYER_BYTES),
      Math.floor(half / ATLAS_LAYER_BYTES),
    );
    const imageBytes = layers * ATLAS_LAYER_BYTES || Math.min(wholeBytes, half);
    return {
      meshes: inUse,
      images,
      edgeFinder,
      geometryBytes: FILLED_SHARE.geometry * (this.#budgetBytes - imageBytes),
      imageBytes: FILLED_SHARE.images * imageBytes,
    };
  }

  #choose(load: Load, geometry?: Request<GeometryPage>[], images?: Request<ImagePage>[]): void {
    if (this.#isStopped) return;
    const factor = load.edgeFinder ? BYTES_WITH_EDGES : 1;
    const base = [...load.meshes.values()].flatMap(({ geometry }) => geometry.pages?.base ?? []);
    this.#geometry.choose(base, load.geometryBytes, ({ bytes }) => factor * bytes, geometry);
    const tableBytes = sumOf(load.images, ({ image }) => image.texels.byteLength);
    this.#images.choose(
      load.images.flatMap(({ image }) => image.base),
      load.imageBytes - tableBytes,
      ({ bytes }) => bytes,
      images,
    );
  }

  #place(
    device: GPUDevice,
    store: MeshStore,
    { meshes, images, edgeFinder, geometryBytes, imageBytes }: Load,
    pages: { geometry: Set<GeometryPage>; images: Set<ImagePage> },
  ): { geometry: GeometryPages; residentBytes: number } {
    if (this.#placed?.store !== store) {
      this.#placed?.geometry.destroy();
      const [geometry, tiles] = [new GeometryPages(device, store), new ImagePageStore(store.images)];
      this.#placed = { store, geometry, images: tiles, peakGeometryBytes: 0, peakImageBytes: 0 };
    }
    const placed = this.#placed;
    const ofGeometry = (edgeFinder ? BYTES_WITH_EDGES : 1) * sumOf(pages.geometry, ({ bytes }) => bytes);
    const ofImages = sumOf(pages.images, ({ bytes }) => bytes);
    placed.peakGeometryBytes = Math.max(placed.peakGeometryBytes, ofGeometry);
    placed.peakImageBytes = Math.max(placed.peakImageBytes, ofImages);
    placed.geometry.update({
      meshes,
      pages: pages.geometry,
      edgeFinder,
      spareBytes: Math.max(geometryBytes - ofGeometry, 0),
    });
    placed.images.update(images, pages.images, Math.max(imageBytes - ofImages, 0), store.releaseUnused);
    return { geometry: placed.geometry, residentBytes: ofGeometry + ofImages };
  }
}
