// The stages that a plain picture does without. A page downloads each when a frame first needs it.

import { ZminError } from '../errors.ts';
import type { LayerSettings } from './options/layer-settings.ts';
import { layersOf, type PictureSettings } from './options/picture-settings.ts';

class OnDemand<Code> {
  readonly #download: () => Promise<Code>;
  #code: Code | undefined;
  #loading: Promise<void> | undefined;
  #failure: Error | undefined;

  constructor(download: () => Promise<Code>) {
    this.#download = download;
  }

  /** Gives what a frame must wait for, if anything. That never rejects: `code` tells of a failure. */
  load(): Promise<void> | undefined {
    if (this.#code) return undefined;
    this.#loading ??= this.#download().then(
      (code) => {
        this.#code = code;
      },
      (failure) => {
        this.#failure = failure;
        this.#loading = undefined;
      },
    );
    return this.#loading;
  }

  get code(): Code {
    if (this.#code) return this.#code;
    const cause = this.#failure;
    throw new ZminError('file', `a script of zmin could not be loaded: ${cause?.message}`, { cause });
  }
}

export const DRAFTING = new OnDemand(() => import('./overlay/drafting.ts'));
export const STREAMING = new OnDemand(() => import('./streaming/streamer.ts'));

export const STUDIO = new OnDemand(() => import('./studio/studio.ts'));

function isDrafted({ usesInk, drawing }: LayerSettings): boolean {
  return usesInk || drawing.cap !== false;
}

export function needsDrafting({ views }: PictureSettings): boolean {
  return layersOf(views).some(isDrafted);
}

/** Nothing, if the layer does not need it. */
export function draftingFor(settings: LayerSettings): typeof DRAFTING.code | undefined {
  return isDrafted(settings) ? DRAFTING.code : undefined;
}
