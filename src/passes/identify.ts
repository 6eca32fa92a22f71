import shader from '../../shaders/identify.wgsl';
import depth from '../../shaders/shared/depth.wgsl';
import { createStorageBuffer, createUniformBuffer } from '../gpu/buffers.ts';
import type { Bindings } from '../gpu/pipelines.ts';
import type { Readback } from '../gpu/readback.ts';
import { Recorder } from '../gpu/recorder.ts';
import { StructArray } from '../gpu/struct.ts';

const { PixelRange, Identity } = shader.structs;

/** The object's id and the source triangle at each of a run of pixels of the last frame, or -1 twice. */
export async function identify(
  device: GPUDevice,
  readback: Readback,
  bindings: Bindings,
  sourceTriangleOf: (storedTriangle: number) => number,
  pixels: { first: number; count: number },
): Promise<Int32Array<ArrayBuffer>> {
  const range = createUniformBuffer(device, 'pixel range', PixelRange.size);
  const identities = createStorageBuffer(device, 'identities', pixels.count * Identity.size);
  device.queue.writeBuffer(range, 0, new StructArray(PixelRange).set(pixels).bytes);
  const recorder = new Recorder(device);
  recorder.dispatch({ shaders: [shader] }, { ...bindings, range, identities }, pixels.count);
  recorder.submit();
  const reading = readback.buffer(identities);
  range.destroy();
  identities.destroy();

  const words = new Uint32Array(await reading);
  for (let at = 1; at < words.length; at += 2) {
    if (words[at] !== depth.constants.EMPTY) words[at] = sourceTriangleOf(words[at]);
  }
  return new Int32Array(words.buffer);
}
