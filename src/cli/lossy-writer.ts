// JPEG and WebP. Their encoders take the whole picture at once.

import { extname } from 'node:path';
import { defaultOptions as JPEG_OPTIONS } from '@jsquash/jpeg/meta.js';
import { defaultOptions as WEBP_OPTIONS } from '@jsquash/webp/meta.js';
import { ZminError } from '../errors.ts';
import type { Size } from '../gpu/image.ts';
import type { Draft } from './drafts.ts';

const QUALITY = 90;

interface LossyFormat {
  name: string;
  maxSide: number;
  encode(pixels: Uint8ClampedArray, size: Size): Promise<Uint8Array | null>;
}

/** A JPEG has no alpha. */
function onWhite(pixels: Uint8ClampedArray): Uint8ClampedArray {
  for (let at = 0; at < pixels.length; at += 4)
    for (let i = at, alpha = pixels[at + 3] / 255; alpha < 1 && i < at + 3; i++)
      pixels[i] = 255 + (pixels[i] - 255) * alpha;
  return pixels;
}

const JPEG: LossyFormat = {
  name: 'JPEG',
  maxSide: 65_500,
  async encode(pixels, { width, height }) {
    const { default: start } = await import('virtual:decoder/jpeg-encoder');
    return (await start()).encode(onWhite(pixels), width, height, { ...JPEG_OPTIONS, quality: QUALITY });
  },
};

const WEBP: LossyFormat = {
  name: 'WebP',
  maxSide: 16_383,
  async encode(pixels, { width, height }) {
    const { default: start } = await import('virtual:decoder/webp-encoder');
    return (await start()).encode(pixels, width, height, {
      ...WEBP_OPTIONS,
      quality: QUALITY,
      use_sharp_yuv: 1,
    });
  },
};

export const LOSSY_FORMATS = new Map([
  ['.jpg', JPEG],
  ['.jpeg', JPEG],
  ['.webp', WEBP],
]);

export function lossyFormatOf(path: string): LossyFormat | undefined {
  return LOSSY_FORMATS.get(extname(path).toLowerCase());
}

/** Takes rows as a `PngWriter` does. */
export class LossyWriter {
  readonly #draft: Draft;
  readonly #size: Size;
  readonly #format: LossyFormat;
  readonly #pixels: Uint8ClampedArray;
  #length = 0;

  constructor(draft: Draft, size: Size, format: LossyFormat) {
    this.#draft = draft;
    this.#size = size;
    this.#format = format;
    this.#pixels = new Uint8ClampedArray(4 * size.width * size.height);
  }

  async writeRows(pixels: Uint8ClampedArray): Promise<void> {
    this.#pixels.set(pixels, this.#length);
    this.#length += pixels.length;
  }

  async end(): Promise<void> {
    const bytes = await this.#format.encode(this.#pixels, this.#size).catch(() => null);
    if (!bytes) {
      const { width, height } = this.#size;
      throw new ZminError(
        'limit',
        `a picture of ${width}x${height} is too large to encode as ${this.#format.name}: write a PNG`,
      );
    }
    this.#draft.write(bytes);
    this.#draft.close();
  }
}
