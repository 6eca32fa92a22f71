// Radiance pictures (.hdr), after Ward, "Real Pixels" (1991). A pixel is three mantissas and their exponent.

import type { Environment } from '../../mesh/environment.ts';
import { UnsupportedImage } from './codec.ts';

const MAX_HEADER_BYTES = 2 ** 16;
/** Only rows of these lengths can be stored by channel. */
const RUN_LENGTH_WIDTHS = { least: 8, greatest: 0x7fff };
const FIRST_RUN_CODE = 129;
const EXPONENT_BIAS = 128 + 8;

export interface RgbeHeader {
  width: number;
  height: number;
  isBottomUp: boolean;
  /** What the stored values have been multiplied by. */
  exposure: number;
  length: number;
}

export function rgbeHeaderOf(bytes: Uint8Array): RgbeHeader {
  const text = new TextDecoder('latin1').decode(bytes.subarray(0, MAX_HEADER_BYTES));
  const [header, lines, size] = /^([\s\S]*?)\r?\n\r?\n(.*)\r?\n/.exec(text) ?? [];
  if (!header) throw new Error('its header does not end');
  if (/^FORMAT=32-bit_rle_xyze/m.test(lines)) throw new UnsupportedImage('is in XYZ, and not in RGB');
  const [, way, height, width] = /^([-+])Y +(\d+) +\+X +(\d+)\s*$/.exec(size) ?? [];
  if (!way) throw new UnsupportedImage('is not stored by rows from the left');
  const exposures = Array.from(lines.matchAll(/^EXPOSURE=(.*)$/gm), ([, factor]) => Number(factor));
  const exposure = exposures.reduce((product, factor) => (factor > 0 ? product * factor : product), 1);
  return {
    width: Number(width),
    height: Number(height),
    isBottomUp: way === '+',
    exposure,
    length: header.length,
  };
}

export function decodeRgbe(
  bytes: Uint8Array,
  { width, height, isBottomUp, exposure, length }: RgbeHeader,
): Environment {
  let at = length;
  const take = (): number => {
    if (at >= bytes.length) throw new Error('it is cut short');
    return bytes[at++];
  };
  const row = new Uint8Array(4 * width);
  function readChannels(): void {
    at += 4;
    for (let channel = 0; channel < 4; channel++) {
      for (let x = 0; x < width; ) {
        const code = take();
        const repeated = code >= FIRST_RUN_CODE ? take() : undefined;
        const end = x + (repeated === undefined ? code : code - FIRST_RUN_CODE + 1);
        if (end === x || end > width) throw new Error('a run does not fit its row');
        for (; x < end; x++) row[4 * x + channel] = repeated ?? take();
      }
    }
  }

  const data = new Float32Array(3 * width * height);
  const mayHaveRuns = width >= RUN_LENGTH_WIDTHS.least && width <= RUN_LENGTH_WIDTHS.greatest;
  for (let y = 0; y < height; y++) {
    if (mayHaveRuns && [2, 2, width >> 8, width & 0xff].every((byte, i) => bytes[at + i] === byte))
      readChannels();
    else for (let i = 0; i < row.length; i++) row[i] = take();
    for (let x = 0, to = 3 * width * (isBottomUp ? height - 1 - y : y); x < width; x++) {
      const scale = row[4 * x + 3] === 0 ? 0 : 2 ** (row[4 * x + 3] - EXPONENT_BIAS) / exposure;
      for (let channel = 0; channel < 3; channel++) data[to++] = row[4 * x + channel] * scale;
    }
  }
  return { width, height, data };
}
