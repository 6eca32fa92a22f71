import { concatenate } from '../../mesh/arrays.ts';
import { isPadding } from './bytes.ts';

export type Chunks = AsyncGenerator<Uint8Array, void>;

/** A window that slides over a stream of bytes. Parsers work through it, and await only to move it. */
export class ByteReader {
  /** The bytes that have arrived and are not consumed. */
  window: Uint8Array = new Uint8Array(0);
  /** The number of bytes before the window. */
  offset = 0;
  private readonly chunks: Chunks;

  constructor(chunks: Chunks) {
    this.chunks = chunks;
  }

  /** Widens the window to at least `length` bytes. Returns false if the stream ends first. */
  async fill(length: number): Promise<boolean> {
    const parts = [this.window];
    let total = this.window.length;
    while (total < length) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      parts.push(value);
      total += value.length;
    }
    if (parts.length > 1) this.window = concatenate(Uint8Array, parts);
    return total >= length;
  }

  /** Doubles the window, so that retrying a long record costs linear time. False if no byte is left. */
  async widen(): Promise<boolean> {
    const before = this.window.length;
    await this.fill(2 * before + 1);
    return this.window.length > before;
  }

  /** The next `length` bytes, or all that are left, without consuming them. */
  async peek(length: number): Promise<Uint8Array> {
    await this.fill(length);
    return this.window.subarray(0, length);
  }

  consume(length: number): void {
    this.window = this.window.subarray(length);
    this.offset += length;
  }

  /** Consumes the rest of the stream, and returns whether it held anything but padding. */
  async skipSurplus(): Promise<boolean> {
    let hasSurplus = false;
    for await (const chunk of this.rest(Infinity)) hasSurplus ||= !isPadding(chunk);
    return hasSurplus;
  }

  /** Consumes the rest of the stream, in chunks of at most `longest` bytes. */
  async *rest(longest: number): Chunks {
    while (await this.fill(1)) {
      const chunk = this.window.subarray(0, longest);
      this.consume(chunk.length);
      yield chunk;
    }
  }
}
