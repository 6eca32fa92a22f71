import shader from '../../shaders/cull-clusters.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullClusters(frame: Frame): void {
  drain(frame, 'candidates', { shaders: [shader] });
  planWork(frame);
}
