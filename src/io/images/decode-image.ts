import { ZminError } from '../../errors.ts';
import type { DecodedImage } from '../../mesh/material.ts';
import { printable } from '../file-report.ts';
import { viewOf } from '../input/bytes.ts';
import { bmp } from './bmp.ts';
import { UnsupportedImage } from './codec.ts';
import { jpeg } from './jpeg.ts';
import { png } from './png.ts';
import { tga } from './tga.ts';
import { webp } from './webp.ts';

/** The bytes of a PNG, JPEG, WebP, BMP or TGA file. */
export interface EncodedImage {
  /** What messages call the image. */
  name: string;
  bytes: Uint8Array;
}

const CODECS = [png, jpeg, webp, bmp, tga];
const SHORTEST_HEADER_BYTES = 18;
const MAX_PIXELS = 16_384 ** 2;

/**
 * Decodes by content, to the same pixels wherever WebAssembly runs. Colour profiles and EXIF orientation
 * are ignored, as glTF asks.
 *
 * @example
 * const { width, height, data } = await decodeImage({ name: 'wood.jpg', bytes });
 */
export async function decodeImage({ name, bytes }: EncodedImage): Promise<DecodedImage> {
  const error = (text: string, cause?: unknown): ZminError =>
    new ZminError('file', `${printable(name)}: ${text}`, { cause });

  for (const codec of bytes.length < SHORTEST_HEADER_BYTES ? [] : CODECS) {
    try {
      const size = codec.sizeOf(viewOf(bytes));
      if (!size) continue;
      const [width, height] = size;
      if (width * height > MAX_PIXELS) {
        throw new UnsupportedImage(`has ${width}x${height} pixels, and the limit is ${MAX_PIXELS}`);
      }
      const image = width * height > 0 ? await codec.decode(bytes, width, height) : null;
      if (image?.data.length !== 4 * width * height) throw new Error('the decoder gave no image');
      return { width, height, data: image.data };
    } catch (cause) {
      const problem = cause instanceof UnsupportedImage ? cause.message : 'is damaged or cut short';
      throw error(`the ${codec.name} image ${problem}`, cause);
    }
  }
  throw error('this is not a PNG, JPEG, WebP, BMP or TGA image');
}
