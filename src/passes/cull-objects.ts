import shader from '../../shaders/cull-objects.wgsl';
import type { Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullObjects(frame: Frame): void {
  const { recorder, bindings, objectSlots } = frame;
  recorder.encoder.clearBuffer(bindings.candidateSums);
  if (objectSlots > 0) recorder.dispatch({ shaders: [shader] }, bindings, objectSlots);
  planWork(frame);
}
