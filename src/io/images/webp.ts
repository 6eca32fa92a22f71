import { canRunWebAssembly } from '../../webassembly.ts';
import { hasText, viewOf } from '../input/bytes.ts';
import { decodeInBrowser } from './browser-decoder.ts';
import type { Codec } from './codec.ts';

const FLAGS_AT = 20;
const HAS_EXIF = 0x08;

function withoutExif(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes);
  if (hasText(viewOf(bytes), 12, 'VP8X')) copy[FLAGS_AT] &= ~HAS_EXIF;
  return copy;
}

export const webp: Codec = {
  name: 'WebP',
  sizeOf(view) {
    if (!hasText(view, 0, 'RIFF') || !hasText(view, 8, 'WEBP')) return undefined;
    const bits = (at: number, first: number, count: number): number =>
      (view.getUint32(at, true) >>> first) % 2 ** count;
    if (hasText(view, 12, 'VP8L')) return [bits(21, 0, 14) + 1, bits(21, 14, 14) + 1];
    if (hasText(view, 12, 'VP8X')) return [bits(24, 0, 24) + 1, bits(27, 0, 24) + 1];
    return [bits(26, 0, 14), bits(26, 16, 14)];
  },
  async decode(bytes) {
    if (!canRunWebAssembly()) return decodeInBrowser(withoutExif(bytes));
    const { default: start } = await import('virtual:decoder/webp');
    return (await start()).decode(bytes);
  },
};
