import type { DecodedImage } from '../../mesh/material.ts';

/** Hears what is odd about an image that can still be shown. */
export type Warn = (cause: string) => void;

/** One kind of image file. Either function may throw anything at a damaged one. */
export interface Codec {
  name: string;
  /** Width and height from the header, or nothing if the file is of another kind. */
  sizeOf(view: DataView): [width: number, height: number] | undefined;
  decode(
    bytes: Uint8Array,
    width: number,
    height: number,
    warn: Warn,
  ): DecodedImage | Promise<DecodedImage | null>;
}

/** Thrown for a sound file that uses something which is not read. The message says what. */
export class UnsupportedImage extends Error {}

/** A sample of 1, 2, 4 or 8 bits from a row that starts at a byte, and has its first sample in the high bits. */
export function packedSample(bytes: Uint8Array, rowAt: number, index: number, depth: number): number {
  return (bytes[rowAt + ((index * depth) >> 3)] >> (8 - depth - ((index * depth) & 7))) & (2 ** depth - 1);
}
