// Brings a picture's colours, depths and ids back to the host. Each function records all its copies before it
// first waits, so the next picture may be drawn at once.

import clusterShader from '../../shaders/common/cluster.wgsl';
import depth from '../../shaders/common/depth.wgsl';
import visibility from '../../shaders/common/visibility.wgsl';
import identity from '../../shaders/composite/identity.wgsl';
import layerShader from '../../shaders/composite/layer.wgsl';

import type { DrawnTriangle } from '../scene/surface-at.ts';
import { mixed, row, scaled, type Vector4 } from '../viewing/matrix.ts';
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
  const stored = new Uint8ClampedArray(
    await recorder.read(bytesPerRow * height, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    ),
  );
  const isPadded = bytesPerRow > 4 * width;
  for (let y = 1; isPadded && y < height; y++)
    stored.copyWithin(4 * width * y, y * bytesPerRow, y * bytesPerRow + 4 * width);
  const pixels = isPadded ? stored.slice(0, 4 * width * height) : stored;
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha === 255 && red === 0) continue;
    const unpremultiply = alpha === 0 ? 0 : 255 / alpha;
    const first = pixels[at + red] * unpremultiply;
    pixels[at + 2] = pixels[at + blue] * unpremultiply;
    pixels[at + 1] *= unpremultiply;
    pixels[at] = first;
  }
  return pixels;
}

/** Each value is the ratio of two planes of clip space, at the pixel's sample. The last plane is the divisor of all. */
async function unproject(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
  planes: Vector4[],
  blank: number,
): Promise<Float32Array<ArrayBuffer>> {
  const { grid } = drawn.visibility.view;
  const { size, fields } = visibility.structs.Sample;
  const samples = await passes.recorder.readBuffer(
    drawn.visibility.buffer,
    pixels.first * size,
    pixels.count * size,
  );
  const [keys, depths, stride] = [new Uint32Array(samples), new Float32Array(samples), planes.length - 1];
  const values = new Float32Array(stride * pixels.count).fill(blank);
  const w = planes[stride];
  for (let i = 0, at = fields.key.offset / 4; i < pixels.count; i++, at += size / 4) {
    if (keys[at] === EMPTY) continue;
    // As depthFromKey in the shaders.
    keys[at] = keys[at] >= 0x80000000 ? keys[at] & 0x7fffffff : ~keys[at];
    const pixel = pixels.first + i;
    const [x, y] = ndcFromPixel(grid, pixel % grid.width, Math.floor(pixel / grid.width));
    const d = depths[at];
    for (let k = 0; k < stride; k++) {
      const z = planes[k];
      values[stride * i + k] =
        (z[0] * x + z[1] * y + z[2] * d + z[3]) / (w[0] * x + w[1] * y + w[2] * d + w[3]);
    }
  }
  return values;
}

export function layerDepth(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const { viewFromClip } = drawn.visibility.view.clipSpace;
  return unproject(passes, drawn, pixels, [row(viewFromClip, 2), scaled(row(viewFromClip, 3), -1)], Infinity);
}

function layerPositions(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const { relativeFromClip, origin } = drawn.visibility.view.clipSpace;
  const w = row(relativeFromClip, 3);
  const planes = origin.map((shift, axis) => mixed(row(relativeFromClip, axis), 1, w, shift));
  return unproject(passes, drawn, pixels, [...planes, w], Number.NaN);
}

/** For each pixel an object's id, and a word for the triangle that was drawn. A cap's has no cluster. */
export async function drawnClusters(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<{ words: Uint32Array<ArrayBuffer>; clusterOf(word: number): StoredCluster | undefined }> {
  const identities = drawn.identities ?? identifyPixels(passes, drawn, pixels);
  const offset = drawn.identities ? pixels.first * Identity.size : 0;
  const clusterAt = passes.resources.residency.clusterLookup();
  const words = new Uint32Array(
    await passes.recorder.readBuffer(identities, offset, pixels.count * Identity.size),
  );
  const seen = new Map<number, StoredCluster>();
  return {
    words,
    clusterOf(word) {
      if (word === EMPTY) return undefined;
      const header = word >>> TRIANGLE_BITS;
      return seen.get(header) ?? seen.set(header, clusterAt(header)).get(header);
    },
  };
}

/** An object's id and a triangle's number for each pixel, and the drawn triangle of the first, if it has one. */
async function identify(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<{ ids: Int32Array<ArrayBuffer>; first: DrawnTriangle | undefined }> {
  const { words, clusterOf } = await drawnClusters(passes, drawn, pixels);
  const numbers = new Map<StoredCluster | undefined, Uint32Array>();
  for (let at = 1; at < words.length; at += 2) {
    const stored = clusterOf(words[at]);
    if (stored && !numbers.has(stored)) numbers.set(stored, stored.clusters.sourceTrianglesOf(stored.c));
  }
  await Promise.all(Array.from(numbers.keys(), (stored) => stored?.page?.fetchSourceTriangles()));

  const cluster = clusterOf(words[1]);
  const first = cluster && { ...cluster, t: words[1] % MAX_CLUSTER_TRIANGLES };
  for (let at = 1; at < words.length; at += 2)
    if (words[at] !== EMPTY)
      words[at] = (numbers.get(clusterOf(words[at])) as Uint32Array)[words[at] % MAX_CLUSTER_TRIANGLES];
  return { ids: new Int32Array(words.buffer), first };
}

async function layerIds(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Int32Array<ArrayBuffer>> {
  return (await identify(passes, drawn, pixels)).ids;
}

async function readOwners(
  { recorder }: Passes,
  { owners }: Picture,
  { first, count }: PixelRun,
): Promise<Uint32Array | undefined> {
  if (!owners) return undefined;
  const { size, fields } = layerShader.structs.CompositePixel;
  const words = new Uint32Array(await recorder.readBuffer(owners, first * size, count * size));
  return new Uint32Array(count).map((_, i) => words[(i * size + fields.layer.offset) / 4]);
}

/** The pixel of a layer that lies at a pixel of the canvas, if any does. */
function pixelIn({ layer: { view } }: DrawnLayer, x: number, y: number): number | undefined {
  const [column, line] = [x - view.corner[0], y - view.corner[1]];
  const { width, height } = view.grid;
  return column >= 0 && column < width && line >= 0 && line < height ? line * width + column : undefined;
}

/** Takes each pixel from the layer that is seen there. */
export async function readAll<Result extends Values>(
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

export function readPositions(passes: Passes, picture: Picture): Promise<Float32Array<ArrayBuffer>> {
  return readAll(passes, picture, layerPositions, (pixels) => new Float32Array(3 * pixels).fill(Number.NaN));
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
