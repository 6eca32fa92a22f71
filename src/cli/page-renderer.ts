import type { Limits } from '../io/limits.ts';
import { createMesh } from '../io/loading/create-mesh.ts';
import type { PictureOrder } from '../render/capture/capture-tile.ts';
import type { PictureRegion } from '../render/capture/region.ts';
import type { Tile } from '../render/capture/tiles.ts';
import type { RenderOptions } from '../render/options/view-options.ts';
import type { ModelPlacement } from '../viewing/camera-files/file-camera.ts';
import type { Backend } from './backends.ts';
import { toError } from './page/failure.ts';
import { pack, unpack } from './page/parcel.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';
import type { Reply, Request } from './page/render-page.ts';

/** A smooth triangle, which needs the shaders that most models do. An empty scene needs hardly any. */
async function standIn(): Promise<PlainModel> {
  const corners = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const mesh = await createMesh({ positions: corners, normals: corners }, { levelsOfDetail: false });
  const root = { name: '', mesh, children: [] };
  return toPlainModel({ name: '', root, mesh, cameras: [], warnings: [] });
}

/** A renderer in a page, or in a process that stands in for one. It lives as long as its back end. */
export class PageRenderer {
  readonly #backend: Backend;

  private constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** The shaders that frames like `options` need are compiled meanwhile. Its environment holds for all of them. */
  static async open(
    backend: Backend,
    options: RenderOptions,
    memoryBudgetBytes: number,
  ): Promise<PageRenderer> {
    const renderer = new PageRenderer(backend);
    await renderer.#ask({ open: options, standIn: await standIn(), memoryBudgetBytes });
    return renderer;
  }

  /** Makes these the models of the frames to come. */
  async show(models: PlainModel[], limits: Limits): Promise<void> {
    await this.#ask({ show: await this.#backend.baked.offer(models, limits) });
  }

  /** Several may be under way. A placement's `model` is its index among those that are shown. */
  async draw(
    order: PictureOrder,
    tile: Tile,
    placements: ModelPlacement[] | undefined,
  ): Promise<PictureRegion> {
    return (await this.#ask({ draw: order, tile, placements })).region as PictureRegion;
  }

  async #ask(request: Request): Promise<Reply> {
    const reply = unpack<Reply>(await this.#backend.link(pack(request)));
    if (reply.failure) throw toError(reply.failure);
    return reply;
  }
}
