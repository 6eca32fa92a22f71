// The half of `BrowserRenderer` that runs in the browser.

import { ZminError } from '../../errors.ts';
import type { Size } from '../../gpu/image.ts';
import type { RenderOptions } from '../../render/options/view-options.ts';
import { createRenderer, type Renderer } from '../../render/renderer.ts';
import { Scene } from '../../scene/scene.ts';
import { halvesOf, type Tile } from '../tiles.ts';
import { type Failure, toFailure } from './failure.ts';
import { openModel } from './open-model.ts';
import { pack, unpack } from './parcel.ts';
import { type PictureRegion, regionOf } from './picture-region.ts';
import { type PlainModel, sceneOf } from './plain-model.ts';

export interface PictureOrder {
  /** Of the whole picture. */
  size: Size;
  options: RenderOptions;
  wantsDepth: boolean;
  wantsIds: boolean;
}

/** `open` draws a frame like those to come, whose shaders are so compiled while the models are read. */
export type Request =
  | { open: RenderOptions; standIn: PlainModel; memoryBudgetBytes: number }
  | { show: PlainModel[] }
  | { draw: PictureOrder; tile: Tile };
export type Reply = { region?: PictureRegion; failure?: Failure };

/** Quick to draw, yet not so crowded that occlusion culling, with shaders of its own, is switched on. */
const STAND_IN_SIZE = { width: 64, height: 64 };

let renderer: Renderer;
let scene: Scene;
let isStreamed = false;
/** It is large, and so is sent once. */
let environment: RenderOptions['environment'];

/** Where the pages of baked models do not fit the budget, it draws each half of the tile by itself. */
async function draw(order: PictureOrder, tile: Tile): Promise<PictureRegion> {
  const { drawn, kept } = tile;
  renderer.resize(drawn.width, drawn.height);
  renderer.render(scene, {
    ...order.options,
    environment,
    viewport: { x: -drawn.x, y: -drawn.y, ...order.size },
  });
  const streaming = isStreamed ? (await renderer.stats()).streaming : undefined;
  if (streaming?.isOverBudget) {
    const regions: PictureRegion[] = [];
    for (const half of halvesOf(tile, order.size)) regions.push(await draw(order, half));
    if (regions.length > 0) return regionOf(kept, regions);
    const budget = `the budget of ${streaming.budgetBytes / 1e6} MB`;
    throw new ZminError(
      'limit',
      `not even a few pixels of the picture fit ${budget}: raise --memory-budget or --lod-error`,
    );
  }
  const [pixels, depth, ids] = await Promise.all([
    renderer.readPixels(),
    order.wantsDepth ? renderer.readDepth() : undefined,
    order.wantsIds ? renderer.readIds() : undefined,
  ]);
  return regionOf(kept, [{ area: drawn, pixels, depth, ids }]);
}

async function replyTo(request: Request): Promise<Reply> {
  if ('draw' in request) return { region: await draw(request.draw, request.tile) };
  if ('show' in request) {
    scene = new Scene();
    for (const model of await Promise.all(request.show.map(openModel))) scene.add(model);
    isStreamed = request.show.some(({ baked }) => baked);
  } else {
    renderer = await createRenderer({ ...STAND_IN_SIZE, memoryBudgetBytes: request.memoryBudgetBytes });
    ({ environment } = request.open);
    renderer.render(sceneOf([request.standIn]), {
      ...request.open,
      // One pass alone has shaders of its own, and the second has those of all later ones.
      passes: request.open.look === 'studio' ? Math.min(request.open.passes ?? 2, 2) : undefined,
    });
  }
  return {};
}

/** Takes a packed request, and gives the packed reply. */
export async function answer(request: ArrayBuffer): Promise<Blob> {
  const reply = await replyTo(unpack<Request>(request)).catch(
    (error): Reply => ({ failure: toFailure(error, 'device') }),
  );
  return new Blob(pack(reply));
}
