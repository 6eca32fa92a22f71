import shader from '../../../shaders/identify.wgsl';
import type { Bindings } from '../../gpu/pipelines.ts';
import type { Recorder } from '../../gpu/recorder.ts';
import { StructArray } from '../../gpu/struct.ts';
import type { Frame } from './shared/frame.ts';

export interface PixelRun {
  first: number;
  count: number;
}

/** Fills `identities` from its start, for a run of pixels of the frame last drawn. */
export function identify(recorder: Recorder, queue: GPUQueue, bindings: Bindings, pixels: PixelRun): void {
  const { bytes } = new StructArray(shader.structs.PixelRange).set({ ...pixels });
  queue.writeBuffer(bindings.range as GPUBuffer, 0, bytes);
  recorder.dispatch({ shaders: [shader], constants: { TAKES_COVERED: false } }, bindings, pixels.count);
  recorder.submit();
}

/** Fills `identities` for all pixels of a frame that has just been drawn. */
export function identifyAll({ recorder, bindings, targets, queues }: Frame): void {
  targets.clearVisibility(recorder.encoder, bindings.identities as GPUBuffer);
  recorder.dispatch(
    { shaders: [shader], constants: { TAKES_COVERED: true } },
    bindings,
    queues.coveredPixels,
  );
}
