// KTX 2.0: Basis Universal's ETC1S and UASTC, or plain bytes. Only the largest level of the first image is read.

import type { DecodedImage } from '../../mesh/material.ts';
import { viewOf } from '../input/bytes.ts';
import { UnsupportedImage } from './codec.ts';
import { inflateInto } from './inflate.ts';

const [FORMAT_AT, PACKING_AT, LEVEL_AT] = [12, 44, 80];
const BASIS_FORMAT = 0;
const ZLIB_PACKING = 3;
/** Of the Vulkan formats that have a byte a channel, linear and sRGB. */
const CHANNELS: Record<number, number> = { 9: 1, 15: 1, 23: 3, 29: 3, 37: 4, 43: 4 };
/** As the transcoder numbers its targets. */
const RGBA32 = 13;

async function transcode(bytes: Uint8Array, data: Uint8Array): Promise<void> {
  // The transcoder makes its bindings from text, and would fail outside any promise of ours.
  try {
    Function('');
  } catch {
    throw new UnsupportedImage(
      "needs a transcoder that a Content-Security-Policy allows only with 'unsafe-eval'",
    );
  }
  const { default: start } = await import('virtual:decoder/basis');
  const basis = await start();
  basis.initializeBasis();
  const file = new basis.KTX2File(bytes);
  if (file.isValid() && file.isHDR()) throw new UnsupportedImage('has a high dynamic range');
  if (!(file.isValid() && file.startTranscoding() && file.transcodeImage(data, 0, 0, 0, RGBA32, 0, -1, -1)))
    throw new Error('the transcoder failed');
}

export async function decodeKtx2(bytes: Uint8Array, width: number, height: number): Promise<DecodedImage> {
  const view = viewOf(bytes);
  const [format, packing] = [FORMAT_AT, PACKING_AT].map((at) => view.getUint32(at, true));
  const [start, length, unpackedLength] = [0, 8, 16].map((at) =>
    Number(view.getBigUint64(LEVEL_AT + at, true)),
  );
  const data = new Uint8Array(4 * width * height);
  // The transcoder would allocate what the level claims. Blocks of 4x4 pixels take 16 bytes, in a few layers.
  if (unpackedLength > 16 * (width + 3) * (height + 3)) throw new Error('a level is larger than its pixels');
  if (format === BASIS_FORMAT) {
    await transcode(bytes, data);
    return { width, height, data };
  }

  const channels = CHANNELS[format];
  if (!channels || ![0, ZLIB_PACKING].includes(packing))
    throw new UnsupportedImage(
      `is neither Basis Universal nor plain bytes (format ${format}, packing ${packing})`,
    );
  const stored = bytes.subarray(start, start + length);
  const samples = packing === ZLIB_PACKING ? new Uint8Array(channels * width * height) : stored;
  if (packing === ZLIB_PACKING) inflateInto(samples, [stored]);
  if (samples.length < channels * width * height) throw new Error('the data ends early');
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let k = 0; k < 3; k++) data[4 * pixel + k] = samples[channels * pixel + (k % channels)];
    data[4 * pixel + 3] = channels === 4 ? samples[4 * pixel + 3] : 255;
  }
  return { width, height, data };
}
