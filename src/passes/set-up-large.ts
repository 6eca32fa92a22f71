import shader from '../../shaders/set-up-large.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function setUpLarge(frame: Frame): void {
  drain(frame, 'otherTriangles', { shaders: [shader] });
  planWork(frame);
}
