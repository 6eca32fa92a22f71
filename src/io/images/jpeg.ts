import { canRunWebAssembly } from '../../webassembly.ts';
import { viewOf } from '../input/bytes.ts';
import { decodeInBrowser } from './browser-decoder.ts';
import { type Codec, UnsupportedImage } from './codec.ts';

/** The markers from 0xc0 to 0xcf start a frame, but for these. */
const TABLE_MARKERS = [0xc4, 0xc8, 0xcc];
const SCAN_MARKER = 0xda;
const EXIF_MARKER = 0xe1;
const COMMENT_MARKER = 0xfe;

/** The marker of each segment before the first scan, and where the segment starts. */
function* segmentsOf(view: DataView): Generator<[marker: number, at: number]> {
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    if (view.getUint8(at) !== 0xff || marker === 0xff) at++;
    else if (marker === SCAN_MARKER) return;
    else {
      yield [marker, at];
      at += 2 + view.getUint16(at + 2);
    }
  }
}

function withoutExif(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes);
  for (const [marker, at] of segmentsOf(viewOf(bytes)))
    if (marker === EXIF_MARKER) copy[at + 1] = COMMENT_MARKER;
  return copy;
}

export const jpeg: Codec = {
  name: 'JPEG',
  sizeOf(view) {
    if (view.getUint16(0) !== 0xffd8) return undefined;
    for (const [marker, at] of segmentsOf(view)) {
      if (marker >> 4 !== 0xc || TABLE_MARKERS.includes(marker)) continue;
      if (view.getUint8(at + 9) === 4) throw new UnsupportedImage('is in CMYK');
      return [view.getUint16(at + 7), view.getUint16(at + 5)];
    }
    throw new Error('a scan comes before the frame');
  },
  async decode(bytes) {
    if (!canRunWebAssembly()) return decodeInBrowser(withoutExif(bytes));
    const { default: start } = await import('virtual:decoder/jpeg');
    return (await start()).decode(bytes, false);
  },
};
