// The pages of baked images on the GPU. An image has a table in the atlas, with the first tile of each of its pages.

import { ImagePages } from '../../mesh/image-pages.ts';
import { ABSENT_PAGE, type ImagePage, type PagedImage, type TileContent } from '../../mesh/pages.ts';
import type { ImageStore, StoredImage } from '../residency/image-store.ts';
import type { Request } from './page-cache.ts';

/** Above that of any page that shading asks for. */
const CUT_OUT_PRIORITY = 2 ** 32;

/** A baked image of a frame, as it was stored then. */
export interface ImageInUse {
  image: PagedImage;
  stored: StoredImage;
  /** The rasterizer reads it in full size, and asks for nothing. */
  cutsHoles: boolean;
}

/** The pages that are known, from the root down, as far as they pass. */
function* descend({ base }: PagedImage, passes: (page: ImagePage) => boolean): Iterable<ImagePage> {
  const pages = [base[0]];
  for (const page of pages) {
    if (!passes(page)) continue;
    yield page;
    pages.push(...(page.content?.finer.keys() ?? []));
  }
}

/**
 * From a bit for each page that shading would have read. A page is as urgent as the picture is blurred without it:
 * twice as much for each level that it lies above one of those.
 */
export function imageRequests(images: readonly ImageInUse[], bits: Uint32Array): Request<ImagePage>[] {
  const requests = images.flatMap(({ image, stored, cutsHoles }) => {
    const pages = new ImagePages(image);
    const blurs = new Map<number, number>();
    for (let number = 0; number < pages.count; number++) {
      const bit = stored.requests.start + number;
      if (!cutsHoles && !(bits[bit >>> 5] & (1 << bit))) continue;
      let blur = cutsHoles ? CUT_OUT_PRIORITY : 1;
      for (
        let page: number | undefined = number;
        page !== undefined;
        page = pages.coarserThan(page), blur *= 2
      ) {
        if ((blurs.get(page) ?? 0) >= blur) break;
        blurs.set(page, blur);
      }
    }
    return Array.from(
      descend(image, ({ number }) => blurs.has(number)),
      (page) => ({ page, priority: blurs.get(page.number) as number }),
    );
  });
  return requests.sort((a, b) => b.priority - a.priority || a.page.address - b.page.address);
}

export class ImagePageStore {
  readonly #store: ImageStore;
  readonly #placed = new Map<ImagePage, { table: StoredImage; image: PagedImage; content: TileContent }>();

  constructor(store: ImageStore) {
    this.#store = store;
  }

  /** `spareBytes` may be taken beyond these pages, to spare later growth. */
  update(
    images: readonly ImageInUse[],
    pages: ReadonlySet<ImagePage>,
    spareBytes: number,
    makeRoom: () => void,
  ): void {
    const store = this.#store;
    const tables = new Set(images.map(({ stored }) => stored));
    for (const [page, { table, image, content }] of this.#placed) {
      if (pages.has(page) && tables.has(table)) continue;
      this.#placed.delete(page);
      store.release(new Set([content]));
      if (store.placeOf(image) === table) store.writeTexel(table, page.number, ABSENT_PAGE);
    }

    const arrivals = images.flatMap(({ image, stored: table }) =>
      [...descend(image, (page) => pages.has(page))]
        .filter((page) => !this.#placed.has(page))
        .map((page) => ({ page, table, image, content: page.content as TileContent })),
    );
    store.acquire(new Set(arrivals.map(({ content }) => content)), makeRoom, spareBytes);
    for (const { page, ...placed } of arrivals) {
      this.#placed.set(page, placed);
      store.writeTexel(placed.table, page.number, (store.placeOf(placed.content) as StoredImage).tiles.start);
    }
  }
}
