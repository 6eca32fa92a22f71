// Brings a picture's colours, depths and ids back to the host. Each function records all its copies before it
// first waits, so the next picture may be drawn at once.

import clusterShader from '../../shaders/common/cluster.wgsl';
import depth from '../../shaders/common/depth.wgsl';
import visibility from '../../shaders/common/visibility.wgsl';
import identity from '../../shaders/composite/identity.wgsl';
import layerShader from '../../shaders/composite/layer.wgsl';
import type { StructLayout } from '../gpu/shader.ts';
import type { DrawnTriangle } from '../scene/surface-at.ts';
import { row } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import { type DrawnLayer, identifyPixels, type Picture, type PixelRun } from './composite.ts';
import type { Passes } from './passes.ts';
import type { StoredCluster } from './residency/cluster-headers.ts';

const { EMPTY } = depth.constants;
const { TRIANGLE_BITS, MAX_CLUSTER_TRIANGLES } = clusterShader.constants;
const { Identity } = identity.structs;
const COPY_ROW_ALIGNMENT = 256;

type Values = Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

/** Red, green, blue and straight alpha, from an image with premultiplied alpha. */
export async function readPixels(
  { recorder }: Passes,
  { image }: Picture,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const { texture, width, height } = image;
  const bytesPerRow = Math.ceil((4 * width) / COPY_ROW_ALIGNMENT) * COPY_ROW_ALIGNMENT;
  const [red, blue] = texture.format === 'bgra8unorm' ? [2, 0] : [0, 2];
  const stored = new Uint8Array(
    await recorder.read(bytesPerRow * height, (encoder, buffer) =>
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

/** One field of each of a run of structs. */
async function readField<Field extends string>(
  { recorder }: Passes,
  buffer: GPUBuffer,
  { size, fields }: StructLayout<Field>,
  field: NoInfer<Field>,
  { first, count }: PixelRun,
): Promise<Uint32Array<ArrayBuffer>> {
  const words = new Uint32Array(await recorder.readBuffer(buffer, first * size, count * size));
  const [stride, offset] = [size, fields[field].offset].map((bytes) => bytes / words.BYTES_PER_ELEMENT);
  const values = new Uint32Array(count);
  for (let i = 0; i < count; i++) values[i] = words[i * stride + offset];
  return values;
}

async function layerDepth(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const { grid, clipSpace } = drawn.visibility.view;
  const keys = await readField(passes, drawn.visibility.buffer, visibility.structs.Sample, 'key', pixels);
  const depths = new Float32Array(keys.buffer);
  const [z, w] = [row(clipSpace.viewFromClip, 2), row(clipSpace.viewFromClip, 3)];
  for (let i = 0; i < pixels.count; i++) {
    if (keys[i] === EMPTY) {
      depths[i] = Infinity;
      continue;
    }
    // As depthFromKey in the shaders.
    keys[i] = keys[i] >= 0x80000000 ? keys[i] & 0x7fffffff : ~keys[i];
    const pixel = pixels.first + i;
    const [x, y] = ndcFromPixel(grid, pixel % grid.width, Math.floor(pixel / grid.width));
    const d = depths[i];
    depths[i] = -(z[0] * x + z[1] * y + z[2] * d + z[3]) / (w[0] * x + w[1] * y + w[2] * d + w[3]);
  }
  return depths;
}

/** An object's id and a triangle's number for each pixel, and the drawn triangle of the first, if it has one. */
async function identify(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<{ ids: Int32Array<ArrayBuffer>; first: DrawnTriangle | undefined }> {
  const identities = drawn.identities ?? identifyPixels(passes, drawn, pixels);
  const offset = drawn.identities ? pixels.first * Identity.size : 0;
  const clusterAt = passes.resources.residency.clusterLookup();
  const words = new Uint32Array(
    await passes.recorder.readBuffer(identities, offset, pixels.count * Identity.size),
  );

  const seen = new Map<number, StoredCluster & { numbers: Uint32Array }>();
  for (let at = 1; at < words.length; at += 2) {
    const header = words[at] >>> TRIANGLE_BITS;
    if (words[at] === EMPTY || seen.has(header)) continue;
    const stored = clusterAt(header);
    seen.set(header, { ...stored, numbers: stored.clusters.sourceTrianglesOf(stored.c) });
  }
  await Promise.all(Array.from(seen.values(), ({ page }) => page?.fetchSourceTriangles()));

  const cluster = seen.get(words[1] >>> TRIANGLE_BITS);
  const first = cluster && { ...cluster, t: words[1] % MAX_CLUSTER_TRIANGLES };
  for (let at = 1; at < words.length; at += 2) {
    const numbers = seen.get(words[at] >>> TRIANGLE_BITS)?.numbers;
    if (numbers) words[at] = numbers[words[at] % MAX_CLUSTER_TRIANGLES];
  }
  return { ids: new Int32Array(words.buffer), first };
}

async function layerIds(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Int32Array<ArrayBuffer>> {
  return (await identify(passes, drawn, pixels)).ids;
}

function readOwners(passes: Passes, { owners }: Picture, pixels: PixelRun): Promise<Uint32Array> | undefined {
  return owners && readField(passes, owners, layerShader.structs.CompositePixel, 'layer', pixels);
}

/** The pixel of a layer that lies at a pixel of the canvas, if any does. */
function pixelIn({ layer: { view } }: DrawnLayer, x: number, y: number): number | undefined {
  const [column, line] = [x - view.corner[0], y - view.corner[1]];
  const { width, height } = view.grid;
  return column >= 0 && column < width && line >= 0 && line < height ? line * width + column : undefined;
}

/** Takes each pixel from the layer that is seen there. */
async function readAll<Result extends Values>(
  passes: Passes,
  picture: Picture,
  readLayer: (passes: Passes, layer: DrawnLayer, pixels: PixelRun) => Promise<Result>,
  createEmpty: (pixels: number) => Result,
): Promise<Result> {
  const { width, height } = picture.settings;
  const [owners, ...layers] = await Promise.all([
    readOwners(passes, picture, { first: 0, count: width * height }),
    ...picture.layers.map((layer) =>
      readLayer(passes, layer, { first: 0, count: layer.visibility.view.pixels }),
    ),
  ]);
  if (!owners) return layers[0];
  const result = createEmpty(owners.length);
  const stride = result.length / owners.length;
  owners.forEach((owner, pixel) => {
    if (owner === layerShader.constants.NOTHING) return;
    const own = pixelIn(picture.layers[owner], pixel % width, Math.floor(pixel / width)) as number;
    for (let i = 0; i < stride; i++) result[stride * pixel + i] = layers[owner][stride * own + i];
  });
  return result;
}

export function readDepth(passes: Passes, picture: Picture): Promise<Float32Array<ArrayBuffer>> {
  return readAll(passes, picture, layerDepth, (pixels) => new Float32Array(pixels).fill(Infinity));
}

export function readIds(passes: Passes, picture: Picture): Promise<Int32Array<ArrayBuffer>> {
  return readAll(passes, picture, layerIds, (pixels) => new Int32Array(2 * pixels).fill(-1));
}

export interface Surface {
  layer: DrawnLayer;
  objectId: number;
  triangle: number;
  /** Missing on a cap. */
  drawn: DrawnTriangle | undefined;
  depth: number;
}

/** What is seen at one pixel of the canvas. */
export async function readSurface(
  passes: Passes,
  picture: Picture,
  x: number,
  y: number,
): Promise<Surface | undefined> {
  const { width, height } = picture.settings;
  if (x < 0 || x >= width || y < 0 || y >= height) return undefined;
  const surfaceOf = async (layer: DrawnLayer): Promise<Surface | undefined> => {
    const first = pixelIn(layer, x, y);
    if (first === undefined) return undefined;
    const [
      {
        ids: [objectId, triangle],
        first: drawn,
      },
      [depth],
    ] = await Promise.all([
      identify(passes, layer, { first, count: 1 }),
      layerDepth(passes, layer, { first, count: 1 }),
    ]);
    return objectId < 0 ? undefined : { layer, objectId, triangle, drawn, depth };
  };
  const [owners, ...surfaces] = await Promise.all([
    readOwners(passes, picture, { first: y * width + x, count: 1 }),
    ...picture.layers.map(surfaceOf),
  ]);
  return surfaces[owners?.[0] ?? 0];
}
