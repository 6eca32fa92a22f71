import shader from '../../shaders/cull-occluded.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullOccluded(frame: Frame): void {
  drain(frame, 'doubtfulClusters', { shaders: [shader] });
  planWork(frame);
}
