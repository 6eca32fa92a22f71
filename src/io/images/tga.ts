import { viewOf } from '../input/bytes.ts';
import { copyBgra, withoutPaddingAlpha } from './bgra.ts';
import type { Codec } from './codec.ts';

const HEADER_BYTES = 18;
const INDEXED = 1;
const RUN_LENGTH_FLAG = 8;
const RIGHT_TO_LEFT_FLAG = 0x10;
const TOP_DOWN_FLAG = 0x20;

export const tga: Codec = {
  name: 'TGA',
  // TGA has no signature, only fields with few possible values.
  sizeOf: (view) =>
    view.getUint8(1) <= 1 &&
    [1, 2, 3].includes(view.getUint8(2) & ~RUN_LENGTH_FLAG) &&
    [8, 15, 16, 24, 32].includes(view.getUint8(16))
      ? [view.getUint16(12, true), view.getUint16(14, true)]
      : undefined,
  decode(bytes, width, height) {
    const view = viewOf(bytes);
    const [idBytes, hasPalette, type] = bytes;
    const layout = bytes[17];
    const pixelBytes = Math.ceil(bytes[16] / 8);
    const entryBytes = Math.ceil(bytes[7] / 8);
    const paletteAt = HEADER_BYTES + idBytes;
    const data = new Uint8Array(4 * width * height);

    let at = paletteAt + hasPalette * view.getUint16(5, true) * entryBytes;
    let leftInPacket = type & RUN_LENGTH_FLAG ? 0 : Infinity;
    let isRun = false;
    for (let y = 0; y < height; y++) {
      const row = layout & TOP_DOWN_FLAG ? y : height - 1 - y;
      for (let x = 0; x < width; x++) {
        if (leftInPacket === 0) {
          isRun = view.getUint8(at) >= 0x80;
          leftInPacket = (view.getUint8(at++) & 0x7f) + 1;
        }
        const pixel = row * width + (layout & RIGHT_TO_LEFT_FLAG ? width - 1 - x : x);
        if ((type & ~RUN_LENGTH_FLAG) === INDEXED) {
          const entry = view.getUint8(at) - view.getUint16(3, true);
          copyBgra(view, paletteAt + entry * entryBytes, entryBytes, data, pixel);
        } else {
          copyBgra(view, at, pixelBytes, data, pixel);
        }
        if (--leftInPacket === 0 || !isRun) at += pixelBytes;
      }
    }
    return { width, height, data: withoutPaddingAlpha(data) };
  },
};
