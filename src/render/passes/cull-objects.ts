import shader from '../../../shaders/cull-objects.wgsl';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

export function cullObjects(frame: Frame): void {
  frame.recorder.encoder.clearBuffer(frame.bindings.candidateSums as GPUBuffer);
  drain(frame, 'leaves', { shaders: [shader] });
  planWork(frame);
}
