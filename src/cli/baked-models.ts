// A baked model stays where it is, and a page streams it through this process. So a page reaches no disk, and a
// host need not allow the page's origin.

import { fileURLToPath } from 'node:url';
import { blobRanges } from '../io/files/blob-ranges.ts';
import { diskRanges } from '../io/files/disk-file.ts';
import { WebRanges } from '../io/files/web-ranges.ts';
import { type ByteRanges, Interrupted, Unreachable } from '../io/input/input-file.ts';
import type { Limits } from '../io/limits.ts';
import { isUrl } from './files.ts';
import type { PlainModel } from './page/plain-model.ts';

export interface RangeReply {
  status: number;
  /** Only what a status line can hold. */
  reason?: string;
  body?: Uint8Array;
}

/** Hands out the baked files that it was given, by the names under which a page asks for them. */
export class BakedFiles {
  readonly #files = new Map<string, ByteRanges | undefined>();
  #count = 0;

  /** In place of the earlier ones. Returns the models as a page is to get them. */
  async offer(models: PlainModel[], limits: Limits): Promise<PlainModel[]> {
    this.#files.clear();
    const offered: PlainModel[] = [];
    for (const model of models) {
      const source = model.baked;
      const name = `baked/${this.#count++}`;
      offered.push(source ? { ...model, baked: name } : model);
      if (!source) continue;
      // Whatever there is to warn of was said when the model was read.
      if (typeof source !== 'string') this.#files.set(name, blobRanges(new Blob([source])));
      else if (isUrl(source)) this.#files.set(name, new WebRanges(source, limits, () => {}));
      else this.#files.set(name, await diskRanges(fileURLToPath(source)));
    }
    return offered;
  }

  async answer(name: string, rangeHeader = ''): Promise<RangeReply> {
    const file = this.#files.get(name);
    const [, first, last] = (/^bytes=(\d{1,15})-(\d{1,15})$/.exec(rangeHeader) ?? []).map(Number);
    if (!file) return { status: 404 };
    if (!(first <= last)) return { status: 400 };
    try {
      return {
        status: 206,
        body: await file.read(first, Math.min(last + 1, Math.max(first, file.size ?? Infinity))),
      };
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      return {
        status: error instanceof Interrupted ? 502 : 404,
        reason: `(${error.message.replace(/[^ -~]/g, '?')})`,
      };
    }
  }
}
