import type { DecodedImage } from './material.ts';
import { linearToSrgb, srgbToLinear } from './material.ts';
import { inRowSlices, type Sliced } from './slices.ts';

/** Colours are sRGB and are averaged as light. Where alpha counts, what cannot be seen adds no colour. */
export type ImageContent = 'data' | 'color' | 'color and alpha';

/** Fine enough to tell the darkest sRGB bytes apart. */
const LINEAR_STEPS = 16383;
/** Keeps the colour of a wholly transparent region, which filtering may still reach. */
const LEAST_WEIGHT = 1e-3;

interface Encoding {
  /** From a byte to 0..LINEAR_STEPS, and back. */
  decode: Float32Array;
  encode: Uint8Array;
}

const encodings = new Map<boolean, Encoding>();

function encodingOf(isSrgb: boolean): Encoding {
  const [toLinear, fromLinear] = isSrgb ? [srgbToLinear, linearToSrgb] : [Number, Number];
  const encoding = encodings.get(isSrgb) ?? {
    decode: new Float32Array(256).map((_, byte) => LINEAR_STEPS * toLinear(byte / 255)),
    encode: new Uint8Array(LINEAR_STEPS + 1).map((_, step) => 255 * fromLinear(step / LINEAR_STEPS) + 0.5),
  };
  encodings.set(isSrgb, encoding);
  return encoding;
}

/** For each texel of the half, the shares of the three from twice its number on. The third is for odd sizes. */
function sharesAlong(size: number): Float32Array {
  const half = Math.max(size >> 1, 1);
  return new Float32Array(3 * half).map((_, i) => {
    const texel = Math.floor(i / 3);
    const source = 2 * texel + (i % 3);
    const overlap =
      Math.min(source + 1, ((texel + 1) * size) / half) - Math.max(source, (texel * size) / half);
    return (Math.max(overlap, 0) * half) / size;
  });
}

/** The next mip level: each texel is the mean of the area that it covers. */
export function* halved({ width, height, data }: DecodedImage, content: ImageContent): Sliced<DecodedImage> {
  const { decode, encode } = encodingOf(content !== 'data');
  const weighsByAlpha = content === 'color and alpha';
  const [across, down] = [sharesAlong(width), sharesAlong(height)];
  const [halfWidth, halfHeight] = [across.length / 3, down.length / 3];
  const [columns, rows] = [width, height].map((size) => Math.min(size, 2 + (size % 2)));
  const half = new Uint8Array(4 * halfWidth * halfHeight);

  yield* inRowSlices(halfHeight, 2 * width, (y) => {
    for (let x = 0; x < halfWidth; x++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      let total = 0;
      for (let row = 0; row < rows; row++) {
        let at = 4 * ((2 * y + row) * width + 2 * x);
        for (let column = 0; column < columns; column++, at += 4) {
          const share = down[3 * y + row] * across[3 * x + column];
          const weight = weighsByAlpha ? share * (data[at + 3] + LEAST_WEIGHT) : share;
          red += weight * decode[data[at]];
          green += weight * decode[data[at + 1]];
          blue += weight * decode[data[at + 2]];
          alpha += share * data[at + 3];
          total += weight;
        }
      }
      const at = 4 * (y * halfWidth + x);
      half[at] = encode[(red / total + 0.5) | 0];
      half[at + 1] = encode[(green / total + 0.5) | 0];
      half[at + 2] = encode[(blue / total + 0.5) | 0];
      half[at + 3] = alpha + 0.5;
    }
  });
  return { width: halfWidth, height: halfHeight, data: half };
}
