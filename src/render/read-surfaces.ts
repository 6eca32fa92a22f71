import depth from '../../shaders/common/depth.wgsl';
import identity from '../../shaders/common/identity.wgsl';
import layerShader from '../../shaders/common/layer.wgsl';
import visibility from '../../shaders/common/visibility.wgsl';
import { Recorder } from '../gpu/recorder.ts';
import type { StructLayout } from '../gpu/shader.ts';
import { row } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import type { Picture, PictureLayer } from './draw-picture.ts';
import { identify, type PixelRun } from './passes/identify.ts';
import type { Resources } from './resources.ts';

// Each function submits all its copies before it first waits, so the next picture may be drawn at once.

const { EMPTY } = depth.constants;
const { Identity } = identity.structs;

type Values = Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

/** One field of each of a run of structs. */
async function readField(
  { readback }: Resources,
  buffer: GPUBuffer,
  { size, fields }: StructLayout,
  field: string,
  { first, count }: PixelRun,
): Promise<Uint32Array<ArrayBuffer>> {
  const words = new Uint32Array(await readback.buffer(buffer, first * size, count * size));
  const [stride, offset] = [size, fields[field].offset].map((bytes) => bytes / words.BYTES_PER_ELEMENT);
  const values = new Uint32Array(count);
  for (let i = 0; i < count; i++) values[i] = words[i * stride + offset];
  return values;
}

async function layerDepth(
  resources: Resources,
  { frame }: PictureLayer,
  pixels: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const { targets, grid, settings } = frame;
  const keys = await readField(resources, targets.visibility, visibility.structs.Sample, 'key', pixels);
  const depths = new Float32Array(keys.buffer);
  const [z, w] = [row(settings.clipSpace.viewFromClip, 2), row(settings.clipSpace.viewFromClip, 3)];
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

async function layerIds(
  resources: Resources,
  { frame, buffers }: PictureLayer,
  pixels: PixelRun,
): Promise<Int32Array<ArrayBuffer>> {
  const { device, readback, meshes } = resources;
  const { identities } = buffers;
  // The layers of a composite were identified as they were drawn.
  if (!buffers.kept) {
    identities.reserve(pixels.count);
    identify(
      new Recorder(device),
      device.queue,
      { ...frame.bindings, identities: identities.buffer },
      pixels,
    );
  }
  const sourceTriangleOf = meshes.sourceTriangleLookup();
  const offset = buffers.kept ? pixels.first * Identity.size : 0;
  const words = new Uint32Array(
    await readback.buffer(identities.buffer, offset, pixels.count * Identity.size),
  );
  for (let at = 1; at < words.length; at += 2) {
    if (words[at] !== EMPTY) words[at] = sourceTriangleOf(words[at]);
  }
  return new Int32Array(words.buffer);
}

function readOwners(
  resources: Resources,
  { composite }: Picture,
  pixels: PixelRun,
): Promise<Uint32Array> | undefined {
  const { CompositePixel } = layerShader.structs;
  return composite && readField(resources, composite.bindings.composite, CompositePixel, 'layer', pixels);
}

/** The pixel of a layer that lies at a pixel of the canvas, if any does. */
function pixelIn({ layer: { view } }: PictureLayer, x: number, y: number): number | undefined {
  const [column, line] = [x - view.corner[0], y - view.corner[1]];
  const { width, height } = view.grid;
  return column >= 0 && column < width && line >= 0 && line < height ? line * width + column : undefined;
}

/** Takes each pixel from the layer that is seen there. */
async function readAll<Result extends Values>(
  resources: Resources,
  picture: Picture,
  readLayer: (resources: Resources, layer: PictureLayer, pixels: PixelRun) => Promise<Result>,
  createEmpty: (pixels: number) => Result,
): Promise<Result> {
  const { width, height } = picture.settings;
  const [owners, ...layers] = await Promise.all([
    readOwners(resources, picture, { first: 0, count: width * height }),
    ...picture.layers.map((layer) =>
      readLayer(resources, layer, { first: 0, count: layer.buffers.width * layer.buffers.height }),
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

export function readDepth(resources: Resources, picture: Picture): Promise<Float32Array<ArrayBuffer>> {
  return readAll(resources, picture, layerDepth, (pixels) => new Float32Array(pixels).fill(Infinity));
}

export function readIds(resources: Resources, picture: Picture): Promise<Int32Array<ArrayBuffer>> {
  return readAll(resources, picture, layerIds, (pixels) => new Int32Array(2 * pixels).fill(-1));
}

export interface Surface {
  layer: PictureLayer;
  objectId: number;
  triangle: number;
  depth: number;
}

/** What is seen at one pixel of the canvas. */
export async function readSurface(
  resources: Resources,
  picture: Picture,
  x: number,
  y: number,
): Promise<Surface | undefined> {
  const { width, height } = picture.settings;
  if (x < 0 || x >= width || y < 0 || y >= height) return undefined;
  const surfaceOf = async (layer: PictureLayer): Promise<Surface | undefined> => {
    const first = pixelIn(layer, x, y);
    if (first === undefined) return undefined;
    const [[objectId, triangle], [depth]] = await Promise.all([
      layerIds(resources, layer, { first, count: 1 }),
      layerDepth(resources, layer, { first, count: 1 }),
    ]);
    return objectId < 0 ? undefined : { layer, objectId, triangle, depth };
  };
  const [owners, ...surfaces] = await Promise.all([
    readOwners(resources, picture, { first: y * width + x, count: 1 }),
    ...picture.layers.map(surfaceOf),
  ]);
  return surfaces[owners?.[0] ?? 0];
}
