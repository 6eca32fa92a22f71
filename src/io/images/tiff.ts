// TIFF 6.0, as photogrammetry tools write it. No strip or tile unpacks to more than its pixels need.

import { concatenate } from '../../mesh/arrays.ts';
import { type DecodedImage, linearToSrgb } from '../../mesh/material.ts';
import { saturate } from '../colors.ts';
import { viewOf } from '../input/bytes.ts';
import { packedSample, UnsupportedImage, type Warn } from './codec.ts';
import { inflateInto } from './inflate.ts';
import { jpeg } from './jpeg.ts';
import { type TiffDirectory, tiffDirectoryOf } from './tiff-directory.ts';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE, Y_CB_CR] = [0, 1, 2, 3, 6];
const JPEG = 7;
const FLOAT_SAMPLES = 3;
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const PREMULTIPLIED = 1;
const MAX_SAMPLES = 8;
/** Writers use tiles of up to this side, however small the image. */
const USUAL_TILE_SIDE = 1024;

const [LZW_CLEAR, LZW_END, LZW_CODES] = [256, 257, 4096];

/** Each string of the table is a run of the output so far, and so is only a place and a length. */
function unpackLzw(output: Uint8Array, input: Uint8Array): void {
  const [starts, lengths] = [new Uint32Array(LZW_CODES), new Uint32Array(LZW_CODES)];
  for (let at = 0, bit = 0, next = LZW_END; at < output.length; ) {
    const width = Math.min(32 - Math.clz32(next + 1), 12);
    const byte = Math.floor(bit / 8);
    const word = (input[byte] << 16) | (input[byte + 1] << 8) | input[byte + 2];
    const code = (word >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === LZW_END || code > next || bit > 8 * input.length) throw new Error('the data ends early');
    if (code === LZW_CLEAR) {
      next = LZW_END;
      continue;
    }
    const length = code < LZW_CLEAR ? 1 : lengths[code];
    if (code < LZW_CLEAR) output[at] = code;
    else for (let i = 0; i < length; i++) output[at + i] = output[starts[code] + i];
    if (next + 1 < LZW_CODES) {
      starts[++next] = at;
      lengths[next] = length + 1;
    }
    at += length;
  }
}

function unpackBits(output: Uint8Array, input: Uint8Array): void {
  const view = viewOf(input);
  for (let at = 0, from = 0; at < output.length; ) {
    const code = view.getInt8(from++);
    if (code >= 0) for (let i = 0; i <= code; i++) output[at++] = view.getUint8(from++);
    else if (code > -128)
      for (let i = 0, value = view.getUint8(from++); i <= -code; i++) output[at++] = value;
  }
}

function copy(output: Uint8Array, input: Uint8Array): void {
  if (input.length < output.length) throw new Error('the data ends early');
  output.set(input.subarray(0, output.length));
}

const inflate = (output: Uint8Array, input: Uint8Array): unknown => inflateInto(output, [input]);

const UNPACKERS: Record<number, (output: Uint8Array, input: Uint8Array) => unknown> = {
  1: copy,
  5: unpackLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
};

/** How the samples of a strip or a tile are stored. */
interface Layout {
  depth: number;
  /** Of a pixel within one block. */
  samples: number;
  predictor: number;
  isLittleEndian: boolean;
}

/** The samples of one row, as numbers. It changes the row. */
function readRow(row: Uint8Array, values: Float32Array, layout: Layout): void {
  const { depth, samples, predictor, isLittleEndian } = layout;
  const { length } = values;
  const view = viewOf(row);
  if (predictor === FLOAT_DIFFERENCES) {
    // The bytes are differences, and are sorted by their significance.
    for (let i = samples; i < row.length; i++) row[i] += row[i - samples];
    const bits = new Uint32Array(values.buffer).fill(0);
    for (let at = 0; at < row.length; at++) bits[at % length] = (bits[at % length] << 8) | row[at];
  } else if (depth === 32)
    for (let i = 0; i < length; i++) values[i] = view.getFloat32(4 * i, isLittleEndian);
  else if (depth === 16) for (let i = 0; i < length; i++) values[i] = view.getUint16(2 * i, isLittleEndian);
  else if (depth === 8) values.set(row);
  else for (let i = 0; i < length; i++) values[i] = packedSample(row, 0, i, depth);
  if (predictor === DIFFERENCES)
    for (let i = samples; i < length; i++) values[i] = (values[i] + values[i - samples]) & ((1 << depth) - 1);
}

/** A strip or a tile. One at the right or the bottom may reach past the image. */
interface Block {
  bytes: Uint8Array;
  /** The first sample that it has of each pixel. */
  plane: number;
  left: number;
  top: number;
  columns: number;
  rows: number;
}

function* blocksOf(
  bytes: Uint8Array,
  { valuesOf }: TiffDirectory,
  { width, height }: DecodedImage,
  planeCount: number,
): Generator<Block> {
  const kind = valuesOf('tileWidth').length > 0 ? 'tile' : 'strip';
  const [columns = width] = valuesOf('tileWidth');
  const [rows = Math.min(valuesOf('rowsPerStrip')[0] || height, height)] = valuesOf('tileHeight');
  const fits = (side: number, whole: number): boolean =>
    side > 0 && side <= Math.max(2 * whole, USUAL_TILE_SIDE);
  const unpackedPixels = Math.ceil(width / columns) * columns * height;
  if (
    !fits(columns, width) ||
    !fits(rows, height) ||
    unpackedPixels > 4 * width * height + USUAL_TILE_SIDE ** 2
  )
    throw new Error('the tiles are impossible');
  const [offsets, lengths] = [valuesOf(`${kind}Offsets`), valuesOf(`${kind}ByteCounts`)];
  for (let plane = 0, i = 0; plane < planeCount; plane++) {
    for (let top = 0; top < height; top += rows) {
      for (let left = 0; left < width; left += columns, i++) {
        if (i >= offsets.length) throw new Error('a block is missing');
        const own = bytes.subarray(offsets[i], offsets[i] + (lengths[i] ?? bytes.length));
        yield { bytes: own, plane, left, top, columns, rows: Math.min(rows, height - top) };
      }
    }
  }
}

/** Each block is a JPEG, without the tables that all share. Markers at its start and at their end are dropped. */
async function paintJpeg(image: DecodedImage, block: Block, tables: Uint8Array, warn: Warn): Promise<void> {
  const { left, top, columns, rows } = block;
  const whole =
    tables.length > 4
      ? concatenate(Uint8Array, [tables.subarray(0, -2), block.bytes.subarray(2)])
      : block.bytes;
  const [width, height] = jpeg.sizeOf(viewOf(whole)) ?? [];
  if (width !== columns || !height || height < rows || height > rows + USUAL_TILE_SIDE)
    throw new Error('a block has the wrong size');
  const { data } = (await jpeg.decode(whole, width, height, warn)) as DecodedImage;
  const rowBytes = 4 * Math.min(columns, image.width - left);
  for (let y = 0; y < rows; y++)
    image.data.set(
      data.subarray(4 * width * y, 4 * width * y + rowBytes),
      4 * ((top + y) * image.width + left),
    );
}

/** Writes one sample of the pixel at `at`. */
type Painter = (data: DecodedImage['data'], at: number, sample: number, value: number) => void;

function painterOf({ valuesOf }: TiffDirectory, photometric: number, depth: number): Painter {
  const colorMap = valuesOf('colorMap');
  const colorCount = photometric === RGB ? 3 : 1;
  // An extra sample of no stated meaning is not alpha. Some writers state nothing at all of their alpha.
  const hasAlpha = valuesOf('extraSamples')[0] !== 0;
  const scale = 255 / (2 ** depth - 1);
  return (data, at, sample, value) => {
    const isColor = sample < colorCount;
    const byte =
      0.5 + (depth < 32 ? scale * value : 255 * (isColor ? linearToSrgb(saturate(value)) : saturate(value)));
    if (!isColor) {
      if (hasAlpha && sample === colorCount) data[at + 3] = byte;
    } else if (photometric === RGB) data[at + sample] = byte;
    else if (photometric === PALETTE)
      for (let k = 0; k < 3; k++) data[at + k] = colorMap[k * 2 ** depth + value] / 257 + 0.5;
    else data[at] = data[at + 1] = data[at + 2] = photometric === WHITE_IS_ZERO ? 256 - byte : byte;
  };
}

function divideByAlpha({ data }: DecodedImage): void {
  for (let at = 0; at < data.length; at += 4)
    for (let k = 0; k < 3 && data[at + 3] > 0; k++)
      data[at + k] = Math.min((255 * data[at + k]) / data[at + 3] + 0.5, 255);
}

export async function decodeTiff(
  bytes: Uint8Array,
  width: number,
  height: number,
  warn: Warn,
): Promise<DecodedImage> {
  const directory = tiffDirectoryOf(viewOf(bytes)) as TiffDirectory;
  const { valuesOf, isLittleEndian } = directory;
  const [compression = 1] = valuesOf('compression');
  const [samplesPerPixel = 1] = valuesOf('samplesPerPixel');
  const [photometric = samplesPerPixel < 3 ? BLACK_IS_ZERO : RGB] = valuesOf('photometric');
  const [depth = 1] = valuesOf('bitsPerSample');
  const planeCount = valuesOf('planarConfiguration')[0] === 2 ? samplesPerPixel : 1;
  const image = { width, height, data: new Uint8Array(4 * width * height).fill(255) };

  if (photometric > PALETTE && !(photometric === Y_CB_CR && compression === JPEG))
    throw new UnsupportedImage('is not in RGB, grey or a palette');
  if (compression === JPEG) {
    if (planeCount > 1 || ![1, 3].includes(samplesPerPixel))
      throw new UnsupportedImage('has JPEG data with alpha, or in separate planes');
    const tables = Uint8Array.from(valuesOf('jpegTables'));
    for (const block of blocksOf(bytes, directory, image, 1)) await paintJpeg(image, block, tables, warn);
    return image;
  }

  const unpack = UNPACKERS[compression];
  if (!unpack)
    throw new UnsupportedImage(`has compression ${compression}; LZW, Deflate, PackBits and JPEG are read`);
  const depths = valuesOf('sampleFormat')[0] === FLOAT_SAMPLES ? [32] : [1, 2, 4, 8, 16];
  if (!depths.includes(depth) || !(samplesPerPixel > 0 && samplesPerPixel <= MAX_SAMPLES))
    throw new UnsupportedImage(`has ${samplesPerPixel} samples of ${depth} bits in a pixel`);

  const paint = painterOf(directory, photometric, depth);
  const [samples, [predictor]] = [samplesPerPixel / planeCount, valuesOf('predictor')];
  for (const { bytes: packed, plane, left, top, columns, rows } of blocksOf(
    bytes,
    directory,
    image,
    planeCount,
  )) {
    const rowBytes = Math.ceil((columns * samples * depth) / 8);
    const [block, values] = [new Uint8Array(rows * rowBytes), new Float32Array(columns * samples)];
    unpack(block, packed);
    const count = samples * Math.min(columns, width - left);
    for (let y = 0; y < rows; y++) {
      readRow(block.subarray(y * rowBytes, (y + 1) * rowBytes), values, {
        depth,
        samples,
        predictor,
        isLittleEndian,
      });
      for (let i = 0, at = 4 * ((top + y) * width + left); i < count; at += 4)
        for (let k = 0; k < samples; k++) paint(image.data, at, plane + k, values[i++]);
    }
  }
  if (valuesOf('extraSamples')[0] === PREMULTIPLIED) divideByAlpha(image);
  return image;
}
