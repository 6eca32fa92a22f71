// The work that goes to other threads. Results are taken in the order in which it was handed out, so a file does
// not depend on how many threads there are, or on which is quickest.

import { constants, deflateSync } from 'node:zlib';
import { residualsOf } from '../io/baked/image-codec.ts';
import { runSliced } from '../io/loading/pacing.ts';
import { ImagePages } from '../mesh/image-pages.ts';
import type { DecodedImage } from '../mesh/material.ts';
import { halved, type ImageContent } from '../mesh/mip-level.ts';
import { type BakedCell, bakeCell, type CellOrder } from './bake-cell.ts';

/** Plain data. Small meshes go several at a time. */
export type Task = { cells: CellOrder[] } | { image: DecodedImage; content: ImageContent };
/** An image gives the body of each of its pages. */
export type Outcome<Of extends Task = Task> = Of extends { cells: unknown } ? BakedCell[] : Uint8Array[];

async function bakeImage(image: DecodedImage, content: ImageContent): Promise<Uint8Array[]> {
  const pages = new ImagePages(image);
  const bodies: Uint8Array[] = [];
  let level = image;
  for (const { columns, rows, firstPage } of pages.levels) {
    if (firstPage > 0) level = await runSliced(halved(level, content), undefined);
    // Residuals seldom repeat but in runs, and searching for more would take ten times as long.
    for (let page = firstPage; page < firstPage + columns * rows; page++)
      bodies.push(
        new Uint8Array(deflateSync(residualsOf(level, pages.areaOf(page)), { strategy: constants.Z_RLE })),
      );
  }
  return bodies;
}

export async function carryOut(task: Task): Promise<Outcome> {
  if ('image' in task) return bakeImage(task.image, task.content);
  const baked: BakedCell[] = [];
  for (const cell of task.cells) baked.push(await bakeCell(cell));
  return baked;
}

export interface Threads {
  readonly count: number;
  /** It waits for a free thread. */
  run(task: Task): Promise<Outcome>;
}

/** Large images wait rather than take more memory than this. */
const MAX_BYTES_IN_HAND = 2 ** 29;

export class TaskLine {
  readonly #threads: Threads;
  readonly #inHand: { done: Promise<void>; bytes: number }[] = [];

  constructor(threads: Threads) {
    this.#threads = threads;
  }

  /** Resolves once the task is handed out. `make` is called only when there is room for so many bytes. */
  async add<Of extends Task>(
    bytes: number,
    make: () => Of,
    take: (outcome: Outcome<Of>) => void,
  ): Promise<void> {
    const inHand = this.#inHand;
    const isFull = (): boolean =>
      inHand.length >= 2 * this.#threads.count ||
      inHand.reduce((sum, task) => sum + task.bytes, bytes) > MAX_BYTES_IN_HAND;
    while (inHand.length > 0 && isFull()) await inHand.shift()?.done;
    const both = Promise.all([inHand.at(-1)?.done, this.#threads.run(make())]);
    const done = both.then(([, outcome]) => take(outcome as Outcome<Of>));
    // A failure is thrown by whichever call waits for it.
    done.catch(() => {});
    inHand.push({ done, bytes });
  }

  async finish(): Promise<void> {
    await this.#inHand.splice(0).at(-1)?.done;
  }
}
