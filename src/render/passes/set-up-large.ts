import shader from '../../../shaders/set-up-large.wgsl';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

export function setUpLarge(frame: Frame): void {
  drain(frame, 'otherTriangles', { shaders: [shader] });
  planWork(frame);
}
