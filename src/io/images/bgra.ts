/** Copies a pixel as BMP and TGA store it: grey, five bits a channel, or blue, green, red and maybe alpha. */
export function copyBgra(from: DataView, at: number, bytes: number, to: Uint8Array, pixel: number): void {
  for (let k = 0; k < 3; k++) {
    to[4 * pixel + k] =
      bytes === 2
        ? (((from.getUint16(at, true) >> (10 - 5 * k)) & 31) * 255) / 31 + 0.5
        : from.getUint8(bytes === 1 ? at : at + 2 - k);
  }
  to[4 * pixel + 3] = bytes === 4 ? from.getUint8(at + 3) : 255;
}

/** Many writers use a fourth byte as padding, and leave it zero. */
export function withoutPaddingAlpha(rgba: Uint8Array): Uint8Array {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 0) return rgba;
  for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
  return rgba;
}
