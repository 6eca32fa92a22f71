import { readFileSync } from 'node:fs';
import createJpegEncoder from '@jsquash/jpeg/codec/enc/mozjpeg_enc.js';
import { defaultOptions as jpegOptions } from '@jsquash/jpeg/meta.js';
import createWebpEncoder from '@jsquash/webp/codec/enc/webp_enc.js';
import { defaultOptions as webpOptions } from '@jsquash/webp/meta.js';
import { encode } from 'fast-png';

/** An image whose pixel at x, y is `colorAt(x, y)`. */
export function paint(width, height, colorAt) {
  const pixels = Array.from({ length: width * height }, (_, at) =>
    colorAt(at % width, Math.floor(at / width)),
  );
  return { width, height, data: Uint8Array.from(pixels.flat()) };
}

export const toPng = (image) => encode(image);

/** A PNG of one pixel. */
export const dot = (...rgba) => toPng(paint(1, 1, () => rgba));

async function encodeWith(create, wasm, { data, width, height }, options) {
  const encoder = await create({ wasmBinary: readFileSync(`node_modules/@jsquash/${wasm}`) });
  return encoder.encode(data, width, height, options).slice();
}

export const toJpeg = (image, options = {}) =>
  encodeWith(createJpegEncoder, 'jpeg/codec/enc/mozjpeg_enc.wasm', image, {
    ...jpegOptions,
    quality: 98,
    ...options,
  });

export const toWebp = (image, options = { lossless: 1, exact: 1 }) =>
  encodeWith(createWebpEncoder, 'webp/codec/enc/webp_enc.wasm', image, { ...webpOptions, ...options });
