import { hasText, viewOf } from '../input/bytes.ts';
import { copyBgra, withoutPaddingAlpha } from './bgra.ts';
import { type Codec, UnsupportedImage } from './codec.ts';

const FILE_HEADER_BYTES = 14;
const BIT_FIELDS = 3;

export const bmp: Codec = {
  name: 'BMP',
  sizeOf: (view) =>
    hasText(view, 0, 'BM') ? [view.getUint32(18, true), Math.abs(view.getInt32(22, true))] : undefined,
  decode(bytes, width, height) {
    const view = viewOf(bytes);
    const bits = view.getUint16(28, true);
    const compression = view.getUint32(30, true);
    const isBgra = compression === BIT_FIELDS && bits === 32 && view.getUint32(54, true) === 0xff0000;
    if (compression !== 0 && !isBgra) throw new UnsupportedImage('is compressed or has unusual channels');

    const paletteAt = FILE_HEADER_BYTES + view.getUint32(FILE_HEADER_BYTES, true);
    const isTopDown = view.getInt32(22, true) < 0;
    const rowBytes = 4 * Math.ceil((width * bits) / 32);
    const data = new Uint8Array(4 * width * height);
    for (let y = 0; y < height; y++) {
      const rowAt = view.getUint32(10, true) + rowBytes * (isTopDown ? y : height - 1 - y);
      for (let x = 0; x < width; x++) {
        const at = rowAt + ((x * bits) >> 3);
        if (bits > 8) {
          copyBgra(view, at, bits / 8, data, y * width + x);
        } else {
          const index = (view.getUint8(at) >> (8 - bits - ((x * bits) & 7))) % 2 ** bits;
          copyBgra(view, paletteAt + 4 * index, 3, data, y * width + x);
        }
      }
    }
    return { width, height, data: withoutPaddingAlpha(data) };
  },
};
