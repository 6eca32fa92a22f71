import type { Browser, Page } from 'playwright-core';
import { ZminError } from '../errors.ts';
import type { Limits } from '../io/limits.ts';
import { createMesh } from '../io/loading/create-mesh.ts';
import type { RenderOptions } from '../render/options/view-options.ts';
import { BakedFiles } from './baked-models.ts';
import { reasonOf } from './launch-browser.ts';
import { toError } from './page/failure.ts';
import { pack, unpack } from './page/parcel.ts';
import { type PictureRegion, regionOf } from './page/picture-region.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';
import type { PictureOrder, Reply, Request } from './page/render-page.ts';
import type { PageLink } from './page-links.ts';
import type { Tile } from './tiles.ts';

function rejectAsBrowserFailure(cause: Error): never {
  throw new ZminError('device', `the browser failed: ${reasonOf(cause)}`, { cause });
}

/** A smooth triangle, which needs the shaders that most models do. An empty scene needs hardly any. */
async function standIn(): Promise<PlainModel> {
  const corners = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const mesh = await createMesh({ positions: corners, normals: corners }, { levelsOfDetail: false });
  const root = { name: '', mesh, children: [] };
  return toPlainModel({ name: '', root, mesh, cameras: [], warnings: [] });
}

/** A renderer in a page, driven from Node. It lives as long as its browser. */
export class BrowserRenderer {
  readonly #link: PageLink;
  readonly #baked: BakedFiles;

  private constructor(link: PageLink, baked: BakedFiles) {
    this.#link = link;
    this.#baked = baked;
  }

  /** The shaders that frames like `options` need are compiled meanwhile. Its environment holds for all of them. */
  static async open(
    browser: Browser,
    linkTo: (page: Page, baked: BakedFiles) => Promise<PageLink>,
    options: RenderOptions,
    memoryBudgetBytes: number,
  ): Promise<BrowserRenderer> {
    const baked = new BakedFiles();
    const linking = browser.newPage().then((page) => linkTo(page, baked));
    const renderer = new BrowserRenderer(await linking.catch(rejectAsBrowserFailure), baked);
    await renderer.#ask({ open: options, standIn: await standIn(), memoryBudgetBytes });
    return renderer;
  }

  /** Makes these the scene of the frames to come. */
  async show(models: PlainModel[], limits: Limits): Promise<void> {
    await this.#ask({ show: await this.#baked.offer(models, limits) });
  }

  /** Gives a band of the picture for each row of tiles. `onTile` hears of each before it is drawn. */
  async *draw(order: PictureOrder, tiles: Tile[][], onTile: () => void): AsyncIterable<PictureRegion> {
    for (const row of tiles) {
      const regions: PictureRegion[] = [];
      for (const tile of row) {
        onTile();
        regions.push((await this.#ask({ draw: order, tile })).region as PictureRegion);
      }
      yield regionOf({ ...row[0].kept, width: order.size.width }, regions.splice(0));
    }
  }

  async #ask(request: Request): Promise<Reply> {
    const reply = unpack<Reply>(await this.#link(pack(request)).catch(rejectAsBrowserFailure));
    if (reply.failure) throw toError(reply.failure);
    return reply;
  }
}
