import shader from '../../shaders/cull-objects.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullObjects(frame: Frame): void {
  frame.recorder.encoder.clearBuffer(frame.bindings.candidateSums as GPUBuffer);
  drain(frame, 'leaves', { shaders: [shader] });
  planWork(frame);
}
