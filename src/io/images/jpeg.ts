import { type Codec, UnsupportedImage } from './codec.ts';

/** The markers from 0xc0 to 0xcf start a frame, but for these. */
const TABLE_MARKERS = [0xc4, 0xc8, 0xcc];

export const jpeg: Codec = {
  name: 'JPEG',
  sizeOf(view) {
    if (view.getUint16(0) !== 0xffd8) return undefined;
    for (let at = 2; ; ) {
      const marker = view.getUint8(at + 1);
      if (view.getUint8(at) !== 0xff || marker === 0xff) at++;
      else if (marker >> 4 !== 0xc || TABLE_MARKERS.includes(marker)) at += 2 + view.getUint16(at + 2);
      else if (view.getUint8(at + 9) === 4) throw new UnsupportedImage('is in CMYK');
      else return [view.getUint16(at + 7), view.getUint16(at + 5)];
    }
  },
  async decode(bytes) {
    const { default: start } = await import('virtual:decoder/jpeg');
    return (await start()).decode(bytes, false);
  },
};
