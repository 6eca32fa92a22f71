// The pages of an open file. Each is known by a link, and is decoded and checked when it arrives.

import { ClusterRun, type ClusterTable } from '../../mesh/cluster-table.ts';
import type { ImagePages } from '../../mesh/image-pages.ts';
import { IMAGE_TILE_SIDE } from '../../mesh/layout.ts';
import type { ErrorBound } from '../../mesh/levels/error-bound.ts';
import type { Fetchable, GeometryContent, GeometryPage, ImagePage, TileContent } from '../../mesh/pages.ts';
import type { FileReport } from '../file-report.ts';
import { decode } from './decoders.ts';
import {
  Damage,
  type GeometryLink,
  type Link,
  LinkReader,
  MAX_PAGE_TRIANGLES,
  type Section,
} from './format.ts';
import type { MeshCoding } from './geometry-codec.ts';
import { tileCountOf } from './image-codec.ts';
import type { PageOrder, PageQueue } from './page-queue.ts';

/** What a cluster takes on the GPU beside its words: its header, and its entries in the lists beside that. */
const CLUSTER_BYTES = 88;
/** A triangle's word, and three vertices with every attribute. */
const MAX_TRIANGLE_WORDS = 1 + 3 * 13;

export interface OpenFile {
  queue: PageQueue;
  report: FileReport;
  sections: Record<Section, { start: number; length: number }>;
}

abstract class StoredPage<Content> implements Fetchable<Content>, PageOrder {
  content: Content | undefined;
  readonly start: number;
  readonly end: number;
  readonly checksum: number;
  /** Whether it came with the start of the file. */
  readonly isBase: boolean;
  priority = 0;
  protected readonly file: OpenFile;
  #holders = 0;
  #arrival: Promise<void> | undefined;

  constructor(file: OpenFile, { section, offset, length, checksum }: Link) {
    if (offset + length > file.sections[section].length) throw new Damage('a link leads outside its section');
    this.file = file;
    this.start = file.sections[section].start + offset;
    this.end = this.start + length;
    this.checksum = checksum;
    this.isBase = section === 'base';
  }

  get address(): number {
    return this.start;
  }

  get isWanted(): boolean {
    return this.#holders > 0;
  }

  hold(): void {
    this.#holders++;
  }

  release(): void {
    if (--this.#holders === 0) this.content = undefined;
  }

  async fetch(priority: number): Promise<void> {
    this.priority = priority;
    while (this.isWanted && !this.content) {
      this.#arrival ??= this.#arrive();
      await this.#arrival;
    }
  }

  protected abstract decode(bytes: Uint8Array): Promise<Content>;

  async #arrive(): Promise<void> {
    const bytes = await this.file.queue.fetch(this).catch((error: unknown) => {
      this.#arrival = undefined;
      if (this.isWanted) throw error;
    });
    // Bytes with the right checksum will not get better, so this failure is kept.
    const content = await (bytes && this.isWanted ? this.decode(bytes) : undefined)?.catch(
      (cause: unknown) => {
        if (cause instanceof Damage)
          throw this.file.report.error(
            `a page is damaged: ${cause.message}`,
            { place: `byte ${this.start}` },
            { cause },
          );
        this.#arrival = undefined;
        throw cause;
      },
    );
    this.#arrival = undefined;
    if (this.isWanted) this.content = content;
  }
}

class NumbersPage extends StoredPage<Uint32Array> {
  readonly #count: number;

  constructor(file: OpenFile, link: Link, count: number) {
    super(file, link);
    this.#count = count;
  }

  protected decode(bytes: Uint8Array): Promise<Uint32Array> {
    return decode({ kind: 'numbers', bytes, count: this.#count });
  }
}

function numberFetcher(page: NumbersPage, { sourceTriangles }: ClusterTable): () => Promise<void> {
  let fetching: Promise<void> | undefined;
  async function fetchOnce(): Promise<void> {
    page.hold();
    try {
      await page.fetch(Infinity);
      sourceTriangles.set(page.content as Uint32Array);
    } catch (error) {
      fetching = undefined;
      throw error;
    } finally {
      page.release();
    }
  }
  return () => (fetching ??= fetchOnce());
}

/** The pages of one mesh that are known so far. Several pages link to the same one, and must get the same object. */
export class MeshPages {
  readonly file: OpenFile;
  readonly coding: MeshCoding;
  readonly #known = new Map<string, StoredGeometry>();

  constructor(file: OpenFile, coding: MeshCoding) {
    this.file = file;
    this.coding = coding;
  }

  /** Errors fall along every link, so links cannot go round in a circle. */
  pageAt(link: GeometryLink, coarserError: number): StoredGeometry {
    const key = `${link.section} ${link.offset}`;
    const page = this.#known.get(key) ?? new StoredGeometry(this, link);
    if (!(page.bound.error < coarserError)) throw new Damage('a link leads to a page that is no finer');
    this.#known.set(key, page);
    return page;
  }
}

export class StoredGeometry extends StoredPage<GeometryContent> implements GeometryPage {
  readonly bytes: number;
  readonly linkCount: number;
  readonly bound: ErrorBound;
  readonly depth: number;
  readonly #mesh: MeshPages;
  readonly #clusterCount: number;
  readonly #wordCount: number;

  constructor(mesh: MeshPages, link: GeometryLink) {
    super(mesh.file, link);
    const { clusterCount, wordCount, sphere, error } = link;
    if (clusterCount === 0 || clusterCount > wordCount || wordCount > MAX_TRIANGLE_WORDS * MAX_PAGE_TRIANGLES)
      throw new Damage('a link gives an impossible size');
    this.bytes = 4 * wordCount + CLUSTER_BYTES * clusterCount;
    this.linkCount = link.linkCount;
    this.bound = { sphere, error };
    this.depth = Math.min(link.depth, 0xff);
    this.#mesh = mesh;
    this.#clusterCount = clusterCount;
    this.#wordCount = wordCount;
  }

  protected async decode(bytes: Uint8Array): Promise<GeometryContent> {
    const reader = new LinkReader(bytes);
    const numbers = reader.link();
    const linked: StoredGeometry[] = [];
    for (let left = reader.count(); left > 0; left--)
      linked.push(this.#mesh.pageAt(reader.geometryLink(), this.bound.error));

    const [coding, wordCount] = [this.#mesh.coding, this.#wordCount];
    const { table, rims, ...body } = await decode({
      kind: 'geometry',
      bytes: reader.rest,
      coding,
      wordCount,
    });
    if (table.words.length !== wordCount || body.origins.length !== this.#clusterCount)
      throw new Damage('it is not of the size that its link gives');
    if (body.origins.some((origin) => origin > linked.length)) throw new Damage('a cluster names no link');

    const origins = body.origins.map((origin) => (origin > 0 ? linked[origin - 1] : undefined));
    const finer = new Map<GeometryPage, number>();
    for (const page of origins) if (page) finer.set(page, (finer.get(page) ?? 0) + 1);
    const fetchSourceTriangles = numberFetcher(
      new NumbersPage(this.file, numbers, table.sourceTriangles.length),
      table,
    );
    return { clusters: new ClusterRun(table), origins, finer, rims, fetchSourceTriangles };
  }
}

export class StoredTiles extends StoredPage<TileContent> implements ImagePage {
  readonly bytes: number;
  readonly linkCount: number;
  readonly number: number;
  readonly #pages: ImagePages;
  /** Kept when the content goes, since those may still be held. */
  #finer: Map<ImagePage, number> | undefined;

  constructor(file: OpenFile, link: Link, pages: ImagePages, number: number) {
    super(file, link);
    this.bytes = 4 * IMAGE_TILE_SIDE ** 2 * tileCountOf(pages.areaOf(number));
    this.linkCount = number === pages.count - 1 ? 0 : 1;
    this.number = number;
    this.#pages = pages;
  }

  protected async decode(bytes: Uint8Array): Promise<TileContent> {
    const reader = new LinkReader(bytes);
    const pages = this.#pages;
    const linked = pages
      .finerThan(this.number)
      .map((number) => new StoredTiles(this.file, reader.link(), pages, number));
    this.#finer ??= new Map(linked.map((page) => [page, 1]));
    return {
      finer: this.#finer,
      texels: await decode({ kind: 'image', bytes: reader.rest, area: pages.areaOf(this.number) }),
    };
  }
}
