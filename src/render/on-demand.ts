// The stages that a plain picture does without. A page downloads each when a frame first needs it.

import { ZminError } from '../errors.ts';
import type { LayerSettings } from './options/layer-settings.ts';
import type { PictureSettings, ViewSettings } from './options/picture-settings.ts';

class OnDemand<Code> {
  readonly #isNeeded: (settings: LayerSettings) => boolean;
  readonly #download: () => Promise<Code>;
  #code: Code | undefined;
  #loading: Promise<void> | undefined;
  #failure: Error | undefined;

  constructor(isNeeded: (settings: LayerSettings) => boolean, download: () => Promise<Code>) {
    this.#isNeeded = isNeeded;
    this.#download = download;
  }

  /** Gives what the frame must wait for, if anything. That never rejects: `for` tells of a failure. */
  load({ views }: PictureSettings): Promise<void> | undefined {
    const needs = ({ layers, otherLayers }: ViewSettings): boolean =>
      [...layers, otherLayers].some((layer) => layer && this.#isNeeded(layer.settings));
    if (this.#code || !views.some(needs)) return undefined;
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

  /** Nothing, if the layer does not need it. */
  for(settings: LayerSettings): Code | undefined {
    if (!this.#isNeeded(settings)) return undefined;
    if (this.#code) return this.#code;
    const cause = this.#failure;
    throw new ZminError('file', `a script of zmin could not be loaded: ${cause?.message}`, { cause });
  }
}

export const DRAFTING = new OnDemand(
  ({ usesInk, drawing }) => usesInk || drawing.cap !== false,
  () => import('./overlay/drafting.ts'),
);
