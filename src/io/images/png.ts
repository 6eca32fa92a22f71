// PNG, after the W3C's specification. Libraries unpack all that a file holds; this stops at what its size needs.

import type { DecodedImage } from '../../mesh/material.ts';
import { hasText, viewOf } from '../input/bytes.ts';
import { packedSample, type Warn } from './codec.ts';
import { inflateInto } from './inflate.ts';

const SIGNATURE_BYTES = 8;
const INDEXED = 3;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** The first column and row of each pass, and the steps between its pixels. */
const WHOLE = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function chunksOf(bytes: Uint8Array): Record<'IDAT' | 'PLTE' | 'tRNS', Uint8Array[]> {
  const view = viewOf(bytes);
  const chunks = { IDAT: [], PLTE: [], tRNS: [] } as ReturnType<typeof chunksOf>;
  const kept = Object.entries(chunks);
  for (let at = SIGNATURE_BYTES; !hasText(view, at + 4, 'IEND'); at += 12 + view.getUint32(at)) {
    const list = kept.find(([name]) => hasText(view, at + 4, name))?.[1];
    list?.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  return chunks;
}

/** Undoes a row's filter in place. `step` is the distance to the same byte of the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) for (let i = step; i < length; i++) row[i] += row[i - step];
  else if (filter === 2) for (let i = 0; i < length; i++) row[i] += above[i];
  else if (filter === 3)
    for (let i = 0; i < length; i++) row[i] += ((i < step ? 0 : row[i - step]) + above[i]) >> 1;
  else if (filter === 4) {
    for (let i = 0; i < step; i++) row[i] += above[i];
    for (let i = step; i < length; i++) {
      const left = row[i - step];
      const corner = above[i - step];
      const offLeft = Math.abs(above[i] - corner);
      const offAbove = Math.abs(left - corner);
      const offCorner = Math.abs(left + above[i] - 2 * corner);
      row[i] +=
        offLeft <= offAbove && offLeft <= offCorner ? left : offAbove <= offCorner ? above[i] : corner;
    }
  } else if (filter !== 0) throw new Error('a row has an unknown filter');
}

/** Writes the pixels of a row to `rgba`, which is opaque white, from `at` on and `stride` bytes apart. */
type RowWriter = (row: Uint8Array, count: number, rgba: Uint8Array, at: number, stride: number) => void;

function indexedWriter(depth: number, palette: Uint8Array, alphas: Uint8Array | undefined): RowWriter {
  return (row, count, rgba, at, stride) => {
    for (let x = 0; x < count; x++, at += stride) {
      const index = packedSample(row, 0, x, depth);
      if (3 * index >= palette.length) throw new Error('a pixel is not in the palette');
      for (let k = 0; k < 3; k++) rgba[at + k] = palette[3 * index + k];
      rgba[at + 3] = alphas?.[index] ?? 255;
    }
  };
}

/** `key` is the colour that is transparent, in 16 bits a channel. */
function directWriter(depth: number, channels: number, key: Uint8Array | undefined): RowWriter {
  if (depth === 8 && channels >= 3 && !key) {
    return (row, count, rgba, at, stride) => {
      for (let from = 0; from < channels * count; at += stride)
        for (let k = 0; k < channels; k++) rgba[at + k] = row[from++];
    };
  }
  const largest = 2 ** depth - 1;
  const sampleAt = (row: Uint8Array, index: number, bits = depth): number =>
    bits === 16 ? (row[2 * index] << 8) | row[2 * index + 1] : packedSample(row, 0, index, bits);
  return (row, count, rgba, at, stride) => {
    for (let x = 0; x < count; x++, at += stride) {
      let isTransparent = key !== undefined;
      for (let k = 0; k < 3; k++) {
        const channel = channels < 3 ? 0 : k;
        const sample = sampleAt(row, channels * x + channel);
        rgba[at + k] = (255 * sample) / largest + 0.5;
        isTransparent &&= sample === sampleAt(key as Uint8Array, channel, 16);
      }
      if (channels % 2 === 0) rgba[at + 3] = (255 * sampleAt(row, channels * (x + 1) - 1)) / largest + 0.5;
      else if (isTransparent) rgba[at + 3] = 0;
    }
  };
}

export function decodePng(bytes: Uint8Array, width: number, height: number, warn: Warn): DecodedImage {
  const [depth, colorType, , , isInterlaced] = bytes.subarray(24);
  const channels = CHANNELS[colorType];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw new Error('the header is impossible');
  const passes = (isInterlaced ? ADAM7 : WHOLE).map(([left, top, stepX, stepY]) => {
    const columns = Math.ceil((width - left) / stepX);
    const rows = columns > 0 ? Math.ceil((height - top) / stepY) : 0;
    return { left, top, stepX, stepY, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
  });

  const { IDAT, PLTE, tRNS } = chunksOf(bytes);
  const filtered = new Uint8Array(passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0));
  if (inflateInto(filtered, IDAT)) warn(`ignored data beyond the ${width}x${height} pixels of the PNG image`);

  const write =
    colorType === INDEXED ? indexedWriter(depth, PLTE[0], tRNS[0]) : directWriter(depth, channels, tRNS[0]);
  const data = new Uint8Array(4 * width * height).fill(255);
  let at = 0;
  for (const { left, top, stepX, stepY, columns, rows, rowBytes } of passes) {
    let above = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      const row = filtered.subarray(at + 1, at + 1 + rowBytes);
      unfilter(filtered[at], row, above, Math.ceil((channels * depth) / 8));
      write(row, columns, data, 4 * ((top + y * stepY) * width + left), 4 * stepX);
      above = row;
    }
  }
  return { width, height, data };
}
