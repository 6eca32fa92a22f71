// The half of `BrowserRenderer` that runs in the browser.

import type { Size } from '../../gpu/image.ts';
import { createRenderer, type Renderer } from '../../renderer/renderer.ts';
import type { RenderOptions } from '../../scene/view-options.ts';
import { type Failure, toFailure } from './failure.ts';
import { pack, unpack } from './parcel.ts';
import { type PlainModel, sceneOf } from './plain-model.ts';

export interface Setup {
  size: Size;
  /** Like those of the frames to come, whose shaders are so compiled in advance. */
  options: RenderOptions;
}

export interface FrameOrder {
  models: PlainModel[];
  options: RenderOptions;
  wantsDepth: boolean;
  wantsIds: boolean;
}

export interface FrameContents {
  pixels: Uint8ClampedArray;
  depth?: Float32Array;
  ids?: Int32Array;
}

export type Request = { open: Setup } | { draw: FrameOrder };
export type Reply = { frame?: FrameContents; failure?: Failure };

let renderer: Renderer;

async function open({ size, options }: Setup): Promise<void> {
  renderer = await createRenderer(size);
  renderer.resize(1, 1);
  renderer.render(sceneOf([]), options);
  renderer.resize(size.width, size.height);
}

async function draw({ models, options, wantsDepth, wantsIds }: FrameOrder): Promise<FrameContents> {
  renderer.render(sceneOf(models), options);
  const [pixels, depth, ids] = await Promise.all([
    renderer.readPixels(),
    wantsDepth ? renderer.readDepth() : undefined,
    wantsIds ? renderer.readIds() : undefined,
  ]);
  return { pixels, depth, ids };
}

async function replyTo(request: Request): Promise<Reply> {
  if ('draw' in request) return { frame: await draw(request.draw) };
  await open(request.open);
  return {};
}

/** Fetches the request that is waiting on the server, and posts the reply. */
export async function answer(): Promise<void> {
  const request = unpack<Request>(await (await fetch('request')).arrayBuffer());
  const reply = await replyTo(request).catch((error): Reply => ({ failure: toFailure(error, 'device') }));
  await fetch('reply', { method: 'POST', body: new Blob(pack(reply)) });
}
