import type { DecodedPng } from 'fast-png';
import { hasText } from '../input/bytes.ts';
import { type Codec, UnsupportedImage } from './codec.ts';

const DEPTH_AT = 24;
const INTERLACE_AT = 28;

/** Expands any depth, grey, a palette or a transparent colour. */
function toRgba({ width, height, data, depth, channels, palette, transparency }: DecodedPng): Uint8Array {
  const rgba = new Uint8Array(4 * width * height).fill(255);
  const largest = 2 ** depth - 1;
  const rowLength = data.length / height;
  const isIndexed = palette !== undefined && channels === 1;
  const sampleAt = (row: number, index: number): number =>
    depth >= 8
      ? data[row * rowLength + index]
      : (data[row * rowLength + ((index * depth) >> 3)] >> (8 - depth - ((index * depth) & 7))) & largest;

  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (isIndexed) {
        rgba.set(palette[sampleAt(y, x)], at);
        continue;
      }
      let isTransparent = transparency !== undefined;
      for (let k = 0; k < 3; k++) {
        const channel = channels < 3 ? 0 : k;
        const sample = sampleAt(y, channels * x + channel);
        rgba[at + k] = (255 * sample) / largest + 0.5;
        isTransparent &&= sample === transparency?.[channel];
      }
      if (channels % 2 === 0) rgba[at + 3] = (255 * sampleAt(y, channels * (x + 1) - 1)) / largest + 0.5;
      else if (isTransparent) rgba[at + 3] = 0;
    }
  }
  return rgba;
}

export const png: Codec = {
  name: 'PNG',
  sizeOf: (view) => (hasText(view, 1, 'PNG') ? [view.getUint32(16), view.getUint32(20)] : undefined),
  async decode(bytes, width, height) {
    if (bytes[DEPTH_AT] < 8 && bytes[INTERLACE_AT]) {
      throw new UnsupportedImage('is interlaced with fewer than 8 bits a pixel');
    }
    const { decode } = await import('fast-png');
    const image = decode(bytes);
    const isRgba = image.depth === 8 && image.channels === 4;
    return { width, height, data: isRgba ? (image.data as Uint8Array) : toRgba(image) };
  },
};
