import { closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, destinationOf, isSpecial } from './files.ts';

let draftCount = 0;

/** An output that is being written: beside its place, unless that is a pipe or a device. */
export class Draft {
  readonly #path: string;
  #move: { from: string; to: string } | undefined;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#path = path;
    this.#descriptor = attempt('write', path, () => {
      if (isSpecial(path)) return openSync(path, 'w');
      const to = destinationOf(path);
      this.#move = { from: join(dirname(to), `.zmin-${process.pid}-${draftCount++}`), to };
      return openSync(this.#move.from, 'w', statSync(to, { throwIfNoEntry: false })?.mode);
    });
  }

  write({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    attempt('write', this.#path, () => writeFileSync(this.#descriptor as number, bytes));
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) attempt('write', this.#path, () => closeSync(descriptor));
  }

  publish(): void {
    const move = this.#move;
    if (move) attempt('write', this.#path, () => renameSync(move.from, move.to));
    this.#move = undefined;
  }

  discard(): void {
    this.close();
    if (this.#move) rmSync(this.#move.from, { force: true });
    this.#move = undefined;
  }
}

/** The outputs of one run, which take their places together or not at all. */
export class Drafts {
  readonly #drafts: Draft[] = [];

  /** Publishes what `work` has written, unless it fails or the process exits first. */
  static async publishAfter(work: (drafts: Drafts) => void | Promise<void>): Promise<void> {
    const drafts = new Drafts();
    const discard = (): void => {
      for (const draft of drafts.#drafts) draft.discard();
    };
    process.on('exit', discard);
    try {
      await work(drafts);
      // Being synchronous, this is not cut short by a signal's handler.
      for (const draft of drafts.#drafts) draft.close();
      for (const draft of drafts.#drafts) draft.publish();
    } finally {
      process.off('exit', discard);
      discard();
    }
  }

  open(path: string): Draft {
    const draft = new Draft(path);
    this.#drafts.push(draft);
    return draft;
  }
}
