import { ZminError } from '../../errors.ts';
import type { DecodedImage } from '../../mesh/material.ts';
import { printable } from '../file-report.ts';
import { hasText, viewOf } from '../input/bytes.ts';
import { bmp } from './bmp.ts';
import { type Codec, UnsupportedImage, type Warn } from './codec.ts';
import { jpeg } from './jpeg.ts';
import { tga } from './tga.ts';
import { tiffDirectoryOf } from './tiff-directory.ts';
import { webp } from './webp.ts';

/** The bytes of an image file. */
export interface EncodedImage {
  /** What messages call the image. */
  name: string;
  bytes: Uint8Array;
}

/** What a reader of models has to say in the decoding of its images. */
interface Supervision {
  warn?: Warn;
  /** Says why so many bytes of pixels may not be made, if so. */
  refusalOf?: (bytes: number) => string | undefined;
}

const png: Codec = {
  name: 'PNG',
  sizeOf: (view) => (hasText(view, 1, 'PNG') ? [view.getUint32(16), view.getUint32(20)] : undefined),
  decode: async (...image) => (await import('./png.ts')).decodePng(...image),
};

const ktx2: Codec = {
  name: 'KTX2',
  sizeOf: (view) =>
    hasText(view, 1, 'KTX 20') ? [view.getUint32(20, true), view.getUint32(24, true)] : undefined,
  decode: async (bytes, width, height) => (await import('./ktx2.ts')).decodeKtx2(bytes, width, height),
};

const tiff: Codec = {
  name: 'TIFF',
  sizeOf(view) {
    const directory = tiffDirectoryOf(view);
    return directory && [directory.valuesOf('width')[0], directory.valuesOf('height')[0]];
  },
  decode: async (...image) => (await import('./tiff.ts')).decodeTiff(...image),
};

// TGA has no signature, and so comes last.
const CODECS = [png, jpeg, webp, ktx2, tiff, bmp, tga];
const SHORTEST_HEADER_BYTES = 18;
const MAX_PIXELS = 16_384 ** 2;

/**
 * Decodes by content, to the same pixels wherever WebAssembly runs. Colour profiles and EXIF orientation
 * are ignored, as glTF asks.
 *
 * @example
 * const { width, height, data } = await decodeImage({ name: 'wood.jpg', bytes });
 */
export async function decodeImage(
  { name, bytes }: EncodedImage,
  { warn = () => {}, refusalOf }: Supervision = {},
): Promise<DecodedImage> {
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
      const refusal = refusalOf?.(4 * width * height || 0);
      if (refusal) throw error(refusal);
      const image = width * height > 0 ? await codec.decode(bytes, width, height, warn) : null;
      if (image?.data.length !== 4 * width * height) throw new Error('the decoder gave no image');
      return { width, height, data: image.data };
    } catch (cause) {
      if (cause instanceof ZminError) throw cause;
      const problem = cause instanceof UnsupportedImage ? cause.message : 'is damaged or cut short';
      throw error(`the ${codec.name} image ${problem}`, cause);
    }
  }
  throw error('this is not a PNG, JPEG, WebP, KTX2, TIFF, BMP or TGA image');
}
