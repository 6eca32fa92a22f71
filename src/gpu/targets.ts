import queues from '../../shaders/common/queues.wgsl';
import visibility from '../../shaders/common/visibility.wgsl';
import { badArgument, describe } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { checkBindable, createStorageBuffer, GrowingBuffer } from './buffers.ts';
import type { Size } from './image.ts';
import { Peels } from './peels.ts';
import { Pyramid } from './pyramid.ts';

export const SAMPLE_BYTES = visibility.structs.Sample.size;
/** Small enough to stay in a cache while it is copied over and over. */
const EMPTY_SAMPLES_BYTES = 1 << 21;

export function checkedSize(device: GPUDevice, width: number | undefined, height: number | undefined): Size {
  const maxSide = Math.min(queues.constants.MAX_PICTURE_SIDE, device.limits.maxTextureDimension2D);
  const side = (value: number | undefined, name: string): number => {
    if (value === undefined || !Number.isInteger(value) || value < 1) {
      throw badArgument(`${name} must be a whole number of pixels, at least 1, not ${describe(value)}`);
    }
    if (value > maxSide)
      throw new ZminError('limit', `${name} is ${value} pixels, but the device's limit is ${maxSide}`);
    return value;
  };
  const size = { width: side(width, 'width'), height: side(height, 'height') };
  const bytes = size.width * size.height * SAMPLE_BYTES;
  checkBindable(device, `a picture of ${width}x${height}`, bytes);
  return size;
}

/** For the picture of twice the size that four samples a pixel are drawn as. */
export function checkSampleCount(device: GPUDevice, { width, height }: Size): void {
  try {
    checkedSize(device, width, height);
  } catch (cause) {
    const message = `four samples a pixel take a picture of twice the size: ${(cause as Error).message}`;
    throw new ZminError('limit', message, { cause });
  }
}

/** The buffers that a frame of one size is rasterized into. */
export class Targets implements Size {
  readonly width: number;
  readonly height: number;
  readonly visibility: GPUBuffer;
  readonly ink: GrowingBuffer;
  readonly capCoverage: GrowingBuffer;
  readonly triangleColors: GrowingBuffer;
  readonly pyramid: Pyramid;
  /** `clearBuffer` writes only zeros, and a copy is faster than a shader that stores ones. */
  readonly #emptySamples: GPUBuffer;
  readonly #device: GPUDevice;
  #peels: Peels | undefined;

  constructor(device: GPUDevice, { width, height }: Size) {
    this.width = width;
    this.height = height;
    this.#device = device;
    this.visibility = createStorageBuffer(device, 'visibility', width * height * SAMPLE_BYTES);
    this.ink = new GrowingBuffer(device, 'pixels of ink', Uint32Array.BYTES_PER_ELEMENT);
    this.capCoverage = new GrowingBuffer(device, 'pixels of caps', Uint32Array.BYTES_PER_ELEMENT);
    this.triangleColors = new GrowingBuffer(
      device,
      'colours of triangles',
      4 * Float32Array.BYTES_PER_ELEMENT,
    );
    this.pyramid = new Pyramid(device, width, height);
    this.#emptySamples = createStorageBuffer(
      device,
      'empty samples',
      Math.min(EMPTY_SAMPLES_BYTES, this.visibility.size),
    );
    device.queue.writeBuffer(this.#emptySamples, 0, new Uint8Array(this.#emptySamples.size).fill(0xff));
  }

  /** They take no memory until a frame asks for them. */
  get peels(): Peels {
    this.#peels ??= new Peels(this.#device, this, this.visibility.size);
    return this.#peels;
  }

  clearVisibility(encoder: GPUCommandEncoder, visibility = this.visibility): void {
    const { size } = visibility;
    for (let offset = 0; offset < size; offset += EMPTY_SAMPLES_BYTES) {
      encoder.copyBufferToBuffer(
        this.#emptySamples,
        0,
        visibility,
        offset,
        Math.min(EMPTY_SAMPLES_BYTES, size - offset),
      );
    }
  }

  destroy(): void {
    for (const resource of [
      this.visibility,
      this.ink,
      this.capCoverage,
      this.triangleColors,
      this.pyramid,
      this.#emptySamples,
      this.#peels,
    ])
      resource?.destroy();
  }
}
