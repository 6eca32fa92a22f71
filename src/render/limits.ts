// What the shaders and the device have room for.

import queues from '../../shaders/common/queues.wgsl';
import visibility from '../../shaders/common/visibility.wgsl';
import lighting from '../../shaders/shade/lighting.wgsl';
import { badArgument, describe } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { checkBindable } from '../gpu/buffers.ts';
import type { Size } from '../gpu/image.ts';

export const { MAX_LIGHTS } = lighting.constants;
/** Counted in samples, so four samples a pixel halve it. */
export const { MAX_PICTURE_SIDE } = queues.constants;

export function checkedSize(device: GPUDevice, width: number | undefined, height: number | undefined): Size {
  const maxSide = Math.min(MAX_PICTURE_SIDE, device.limits.maxTextureDimension2D);
  const side = (value: number | undefined, name: string): number => {
    if (value === undefined || !Number.isInteger(value) || value < 1) {
      throw badArgument(`${name} must be a whole number of pixels, at least 1, not ${describe(value)}`);
    }
    if (value > maxSide)
      throw new ZminError('limit', `${name} is ${value} pixels, but the device's limit is ${maxSide}`);
    return value;
  };
  const size = { width: side(width, 'width'), height: side(height, 'height') };
  checkBindable(
    device,
    `a picture of ${width}x${height}`,
    size.width * size.height * visibility.structs.Sample.size,
  );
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
