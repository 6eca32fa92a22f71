import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { ZminError } from '../errors.ts';
import type { Shelf } from '../io/growing-array.ts';

/** Some bytes of a scratch file. */
export interface Extent {
  position: number;
  length: number;
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function readInto(descriptor: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (count === 0) throw new Error('a scratch file ends too soon');
    done += count;
  }
}

/** One after the other. Any thread may read, since all share the descriptor. */
export function readExtents(descriptor: number, extents: Extent[]): Uint8Array {
  const bytes = new Uint8Array(extents.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const { position, length } of extents) {
    readInto(descriptor, position, bytes.subarray(at, at + length));
    at += length;
  }
  return bytes;
}

/** A file that only grows. It has no name, so nothing is left of it however the process ends. */
export class Scratch implements Shelf {
  readonly descriptor: number;
  length = 0;
  readonly #folder: string;

  constructor(folder: string) {
    const path = join(folder, `.zmin-${randomUUID()}`);
    this.#folder = folder;
    this.descriptor = this.#attempt(() => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
  }

  put(values: ArrayBufferView): number {
    const [position, bytes] = [this.length, bytesOf(values)];
    for (let done = 0; done < bytes.length; )
      done += this.#attempt(() =>
        writeSync(this.descriptor, bytes, done, bytes.length - done, position + done),
      );
    this.length += bytes.length;
    return position;
  }

  putExtent(values: ArrayBufferView): Extent {
    return { position: this.put(values), length: values.byteLength };
  }

  get(position: number, into: ArrayBufferView): void {
    readInto(this.descriptor, position, bytesOf(into));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  #attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      throw new ZminError(
        'file',
        `cannot write a scratch file in ${this.#folder}: ${(cause as Error).message}`,
        { cause },
      );
    }
  }
}
