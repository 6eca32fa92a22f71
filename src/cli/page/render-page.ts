// The half of `PageRenderer` that draws.

import type { Model } from '../../io/model.ts';
import { captureTile, type PictureOrder, type Subject } from '../../render/capture/capture-tile.ts';
import type { PictureRegion } from '../../render/capture/region.ts';
import type { Tile } from '../../render/capture/tiles.ts';
import type { RenderOptions } from '../../render/options/view-options.ts';
import { createRenderer, type Renderer } from '../../render/renderer.ts';
import type { ModelPlacement } from '../../viewing/camera-files/file-camera.ts';
import { type Failure, toFailure } from './failure.ts';
import { openModel } from './open-model.ts';
import { pack, unpack } from './parcel.ts';
import { arranged, type PlainModel, sceneOf } from './plain-model.ts';

/** `open` draws a frame like those to come, whose shaders are so compiled while the models are read. */
export type Request =
  | { open: RenderOptions; standIn: PlainModel; memoryBudgetBytes: number }
  | { show: PlainModel[] }
  | { draw: PictureOrder; tile: Tile; placements?: ModelPlacement[] };
export type Reply = { region?: PictureRegion; failure?: Failure };

/** Quick to draw, yet not so crowded that occlusion culling, with shaders of its own, is switched on. */
const STAND_IN_SIZE = { width: 64, height: 64 };

let renderer: Renderer;
let models: Model[];
let asFiled: Subject;
/** It is large, and so is sent once. */
let environment: RenderOptions['environment'];

async function replyTo(request: Request, base: string): Promise<Reply> {
  if ('draw' in request) {
    const { draw, tile, placements } = request;
    const subject = placements ? arranged(models, placements) : asFiled;
    return {
      region: await captureTile(
        renderer,
        subject,
        { ...draw, options: { ...draw.options, environment } },
        tile,
      ),
    };
  }
  if ('show' in request) {
    models = await Promise.all(request.show.map((model) => openModel(model, base)));
    asFiled = arranged(models);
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

/** Takes a packed request, and gives the packed reply. `base` is the address that baked models are under. */
export async function answer(request: ArrayBuffer, base = location.href): Promise<Uint8Array<ArrayBuffer>[]> {
  const reply = await replyTo(unpack<Request>(request), base).catch(
    (error): Reply => ({ failure: toFailure(error, 'device') }),
  );
  return pack(reply);
}
