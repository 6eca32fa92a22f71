// PNG codecs want the whole picture at once, and a poster is a gigabyte. This takes it in bands.

import { crc32, createDeflate } from 'node:zlib';
import type { Size } from '../gpu/image.ts';
import type { Draft } from './drafts.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** The bit depth and the colour type, by the bytes of a pixel. */
const FORMATS = { 1: [8, 0], 2: [16, 0], 4: [8, 6] };

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Writes 8-bit RGBA, or grey of one or two bytes, the high one first. */
export class PngWriter {
  readonly #draft: Draft;
  readonly #rowBytes: number;
  readonly #deflate = createDeflate({ level: 3, chunkSize: 1 << 18 });
  readonly #deflated: Buffer[] = [];

  constructor(draft: Draft, { width, height }: Size, pixelBytes: keyof typeof FORMATS = 4) {
    this.#draft = draft;
    this.#rowBytes = pixelBytes * width;
    this.#deflate.on('data', (piece) => this.#deflated.push(piece));
    draft.write(SIGNATURE);
    this.#writeChunk('IHDR', [word(width), word(height), Buffer.of(...FORMATS[pixelBytes], 0, 0, 0)]);
  }

  async writeRows(pixels: Uint8ClampedArray): Promise<void> {
    const rowBytes = this.#rowBytes;
    const rowCount = pixels.length / rowBytes;
    // Each row follows a byte that names its filter, and 0 is none.
    const rows = Buffer.alloc(rowCount * (1 + rowBytes));
    for (let y = 0; y < rowCount; y++) {
      rows.set(pixels.subarray(y * rowBytes, (y + 1) * rowBytes), y * (1 + rowBytes) + 1);
    }
    await new Promise((resolve) => this.#deflate.write(rows, resolve));
    this.#writeChunk('IDAT', this.#deflated.splice(0));
  }

  async end(): Promise<void> {
    await new Promise((resolve) => this.#deflate.end().on('end', resolve));
    this.#writeChunk('IDAT', this.#deflated.splice(0));
    this.#writeChunk('IEND', []);
    this.#draft.close();
  }

  #writeChunk(type: string, pieces: Buffer[]): void {
    const body = Buffer.concat([Buffer.from(type), ...pieces]);
    for (const field of [word(body.length - type.length), body, word(crc32(body))]) this.#draft.write(field);
  }
}
