import shader from '../../../shaders/cull-occluded.wgsl';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

export function cullOccluded(frame: Frame): void {
  drain(frame, 'doubtfulClusters', { shaders: [shader] });
  planWork(frame);
}
