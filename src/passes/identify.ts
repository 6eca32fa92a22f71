import shader from '../../shaders/identify.wgsl';
import type { Bindings } from '../gpu/pipelines.ts';
import type { Recorder } from '../gpu/recorder.ts';
import { StructArray } from '../gpu/struct.ts';

export interface PixelRun {
  first: number;
  count: number;
}

/** Fills `identities` from its start, for a run of pixels of the frame last drawn. */
export function identify(recorder: Recorder, queue: GPUQueue, bindings: Bindings, pixels: PixelRun): void {
  const { bytes } = new StructArray(shader.structs.PixelRange).set({ ...pixels });
  queue.writeBuffer(bindings.range as GPUBuffer, 0, bytes);
  recorder.dispatch({ shaders: [shader] }, bindings, pixels.count);
  recorder.submit();
}
