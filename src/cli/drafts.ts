import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, destinationOf, isSpecial } from './files.ts';

/** Gives a new file the owner, the group and the mode of the one that it replaces, as far as that is allowed. */
function takeOver(descriptor: number, { uid, gid, mode }: Stats): void {
  const steps = [
    () => fchownSync(descriptor, -1, gid),
    () => fchmodSync(descriptor, mode & 0o777),
    () => fchownSync(descriptor, uid, -1),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and some file systems have no modes.
    }
  }
}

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
      mkdirSync(dirname(to), { recursive: true });
      // Processes in containers share their numbers, and may share a folder.
      this.#move = { from: join(dirname(to), `.zmin-${randomUUID()}`), to };
      const replaced = statSync(to, { throwIfNoEntry: false });
      const descriptor = openSync(this.#move.from, 'w', replaced?.mode);
      if (replaced) takeOver(descriptor, replaced);
      return descriptor;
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

/** Outputs that take their places together or not at all. */
export class Drafts {
  readonly #members = new Set<Draft | Drafts>();
  #parent: Drafts | undefined;

  /** Publishes what `work` has written, unless it fails or the process exits first. */
  static async publishAfter(work: (drafts: Drafts) => void | Promise<void>): Promise<void> {
    const drafts = new Drafts();
    const discard = (): void => drafts.discard();
    process.on('exit', discard);
    try {
      await work(drafts);
      drafts.publish();
    } finally {
      process.off('exit', discard);
      discard();
    }
  }

  open(path: string): Draft {
    const draft = new Draft(path);
    this.#members.add(draft);
    return draft;
  }

  /** Some of these, which may also be published or discarded by themselves. */
  child(): Drafts {
    const child = new Drafts();
    child.#parent = this;
    this.#members.add(child);
    return child;
  }

  /** What `work` writes is discarded if it fails. Otherwise it is published with the rest, or else at once. */
  async part<Result>(work: (drafts: Drafts) => Promise<Result>, publishesAtOnce: boolean): Promise<Result> {
    const child = this.child();
    try {
      const result = await work(child);
      if (publishesAtOnce) child.publish();
      return result;
    } catch (error) {
      child.discard();
      throw error;
    }
  }

  close(): void {
    for (const member of this.#members) member.close();
  }

  /** Being synchronous, this is not cut short by a signal's handler. */
  publish(): void {
    this.close();
    for (const member of this.#members) member.publish();
    if (this.#parent) this.#parent.#members.delete(this);
  }

  discard(): void {
    for (const member of this.#members) member.discard();
    if (this.#parent) this.#parent.#members.delete(this);
  }
}
