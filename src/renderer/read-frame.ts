import depth from '../../shaders/shared/depth.wgsl';
import visibility from '../../shaders/shared/visibility.wgsl';
import { SAMPLE_BYTES } from '../gpu/targets.ts';
import type { Frame } from '../passes/frame.ts';
import { identify } from '../passes/identify.ts';
import { row } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import type { Resources } from './resources.ts';

// Each function submits its copy before it first waits, so the next frame may be drawn at once.

const KEY_OFFSET = visibility.structs.Sample.fields.key.offset;
const COPY_ROW_ALIGNMENT = 256;

export interface PixelRun {
  first: number;
  count: number;
}

export function allPixels({ grid }: Frame): PixelRun {
  return { first: 0, count: grid.width * grid.height };
}

export async function readDepth(
  { readback }: Resources,
  { targets, grid, settings }: Frame,
  { first, count }: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const bytes = await readback.buffer(targets.visibility, first * SAMPLE_BYTES, count * SAMPLE_BYTES);
  const [words, floats] = [new Uint32Array(bytes), new Float32Array(bytes)];
  const [z, w] = [row(settings.clipSpace.viewFromClip, 2), row(settings.clipSpace.viewFromClip, 3)];
  const distances = new Float32Array(count).fill(Infinity);
  for (let i = 0; i < count; i++) {
    const at = (i * SAMPLE_BYTES + KEY_OFFSET) / words.BYTES_PER_ELEMENT;
    const key = words[at];
    if (key === depth.constants.EMPTY) continue;
    // As depthFromKey in the shaders.
    words[at] = key >= 0x80000000 ? key & 0x7fffffff : ~key;
    const d = floats[at];
    const [x, y] = ndcFromPixel(grid, (first + i) % grid.width, Math.floor((first + i) / grid.width));
    distances[i] = -(z[0] * x + z[1] * y + z[2] * d + z[3]) / (w[0] * x + w[1] * y + w[2] * d + w[3]);
  }
  return distances;
}

export function readIds(
  resources: Resources,
  frame: Frame,
  pixels: PixelRun,
): Promise<Int32Array<ArrayBuffer>> {
  const { device, readback, meshes } = resources;
  return identify(device, readback, frame.bindings, meshes.sourceTriangleLookup(), pixels);
}

export async function readPixels(
  { readback }: Resources,
  { targets: { color, width, height } }: Frame,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const bytesPerRow = Math.ceil((4 * width) / COPY_ROW_ALIGNMENT) * COPY_ROW_ALIGNMENT;
  const [red, blue] = color.format === 'bgra8unorm' ? [2, 0] : [0, 2];
  const stored = new Uint8Array(
    await readback.copy(bytesPerRow * height, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture: color }, { buffer, bytesPerRow }, [width, height]),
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
