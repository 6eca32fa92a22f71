// Tells the two kinds of environment apart, and holds each to a size before it is decoded.

import type { Environment } from '../../mesh/environment.ts';
import { type FileReport, printable } from '../file-report.ts';
import { hasText, viewOf } from '../input/bytes.ts';
import { UnsupportedImage } from './codec.ts';
import { decodeRgbe, rgbeHeaderOf } from './rgbe.ts';

/** That of the largest usual environments, 16384 by 8192. */
const MAX_PIXELS = 2 ** 27;
/** No run is long enough to hold more, nor is any block of an EXR. */
const MAX_PIXELS_PER_BYTE = 2 ** 12;
const EXR_SIGNATURE = 0x762f3101;
const EXR_WINDOW = 'dataWindow\0box2i\0';
const MAX_EXR_HEADER_BYTES = 2 ** 20;
/** As three.js numbers its types of texel. */
const FLOAT_TYPE = 1015;

function checkSize(width: number, height: number, bytes: Uint8Array): void {
  if (!(width > 0 && height > 0)) throw new Error('it has no pixels');
  if (width * height > MAX_PIXELS)
    throw new UnsupportedImage(`has ${width}x${height} pixels, but the limit is 16384x8192`);
  if (width * height > MAX_PIXELS_PER_BYTE * bytes.length) throw new Error('it is cut short');
}

async function decodeExr(bytes: Uint8Array): Promise<Environment> {
  const place = new TextDecoder('latin1').decode(bytes.subarray(0, MAX_EXR_HEADER_BYTES)).indexOf(EXR_WINDOW);
  if (place < 0) throw new Error('its header gives no size');
  const [left, top, right, bottom] = [1, 2, 3, 4].map((i) =>
    viewOf(bytes).getInt32(place + EXR_WINDOW.length + 4 * i, true),
  );
  checkSize(right - left + 1, bottom - top + 1, bytes);

  const { default: parseExr } = await import('parse-exr');
  const { width, height, data: stored } = parseExr(bytes.slice().buffer, FLOAT_TYPE);
  const channels = stored.length / (width * height);
  const data = new Float32Array(3 * width * height);
  // Its rows come from the bottom, and a grey picture has one channel.
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0, from = channels * width * (height - 1 - y); x < width; x++, from += channels)
      for (let channel = 0; channel < 3; channel++) data[to++] = stored[from + (channel % channels)];
  return { width, height, data };
}

export async function decodeEnvironment(bytes: Uint8Array, report: FileReport): Promise<Environment> {
  const view = viewOf(bytes);
  const isExr = bytes.length >= 4 && view.getUint32(0) === EXR_SIGNATURE;
  if (!isExr && !(bytes.length >= 2 && hasText(view, 0, '#?')))
    throw report.error('an environment must be a Radiance .hdr or an OpenEXR .exr file');
  try {
    if (isExr) return await decodeExr(bytes);
    const header = rgbeHeaderOf(bytes);
    checkSize(header.width, header.height, bytes);
    return decodeRgbe(bytes, header);
  } catch (cause) {
    const reason =
      cause instanceof RangeError ? 'it is cut short or damaged' : printable((cause as Error).message);
    const problem = cause instanceof UnsupportedImage ? reason : `cannot be read: ${reason}`;
    throw report.error(`the environment ${problem}`, undefined, { cause });
  }
}
