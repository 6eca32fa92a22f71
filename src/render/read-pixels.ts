import type { Image } from '../gpu/image.ts';
import type { Readback } from '../gpu/readback.ts';

const COPY_ROW_ALIGNMENT = 256;

/** Red, green, blue and straight alpha, from an image with premultiplied alpha. */
export async function readPixels(
  readback: Readback,
  { texture, width, height }: Image,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const bytesPerRow = Math.ceil((4 * width) / COPY_ROW_ALIGNMENT) * COPY_ROW_ALIGNMENT;
  const [red, blue] = texture.format === 'bgra8unorm' ? [2, 0] : [0, 2];
  const stored = new Uint8Array(
    await readback.copy(bytesPerRow * height, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    ),
  );

  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = y * bytesPerRow; from < y * bytesPerRow + 4 * width; from += 4) {
      const alpha = stored[from + 3];
      const unpremultiply = alpha === 0 ? 0 : 255 / alpha;
      pixels[to++] = stored[from + red] * unpremultiply;
      pixels[to++] = stored[from + 1] * unpremultiply;
      pixels[to++] = stored[from + blue] * unpremultiply;
      pixels[to++] = alpha;
    }
  }
  return pixels;
}
