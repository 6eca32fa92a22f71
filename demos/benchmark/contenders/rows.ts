import type { Size } from '../scene.ts';

/** WebGPU copies a texture's rows to multiples of 256 bytes. */
export function paddedRowBytes(width: number): number {
  return Math.ceil((4 * width) / 256) * 256;
}

export function withoutPadding(rows: Uint8Array, { width, height }: Size): Uint8ClampedArray {
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    const start = y * paddedRowBytes(width);
    pixels.set(rows.subarray(start, start + 4 * width), 4 * width * y);
  }
  return pixels;
}
