import type { DecodedImage } from '../../mesh/material.ts';
import { NEEDS_WEBASSEMBLY } from '../../webassembly.ts';
import { UnsupportedImage } from './codec.ts';

/** Through WebGL, since a 2D canvas multiplies by alpha and so loses the colour of transparent pixels. */
function pixelsOf(bitmap: ImageBitmap): Uint8Array {
  const { width, height } = bitmap;
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  if (!gl) throw new UnsupportedImage(NEEDS_WEBASSEMBLY);
  const pixels = new Uint8Array(4 * width * height);
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const hasFailed = gl.getError() !== gl.NO_ERROR;
  // A page may have only a few contexts, and would lose its own oldest to ours.
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  if (hasFailed) throw new UnsupportedImage(NEEDS_WEBASSEMBLY);
  return pixels;
}

/**
 * Stands in for a decoder whose WebAssembly may not run. It is not the first choice, because browsers round
 * lossy images differently. They also obey EXIF orientation, so `bytes` must have none.
 */
export async function decodeInBrowser(bytes: Uint8Array<ArrayBuffer>): Promise<DecodedImage> {
  if (!('OffscreenCanvas' in globalThis)) throw new UnsupportedImage(NEEDS_WEBASSEMBLY);
  const bitmap = await createImageBitmap(new Blob([bytes]), {
    colorSpaceConversion: 'none',
    premultiplyAlpha: 'none',
  });
  try {
    return { width: bitmap.width, height: bitmap.height, data: pixelsOf(bitmap) };
  } finally {
    bitmap.close();
  }
}
