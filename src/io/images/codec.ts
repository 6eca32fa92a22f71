import type { DecodedImage } from '../../mesh/material.ts';

/** One kind of image file. Either function may throw anything at a damaged one. */
export interface Codec {
  name: string;
  /** Width and height from the header, or nothing if the file is of another kind. */
  sizeOf(view: DataView): [width: number, height: number] | undefined;
  decode(bytes: Uint8Array, width: number, height: number): DecodedImage | Promise<DecodedImage | null>;
}

/** Thrown for a sound file that uses something which is not read. The message says what. */
export class UnsupportedImage extends Error {}
