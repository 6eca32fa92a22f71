import shader from '../../../shaders/cull-clusters.wgsl';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

export function cullClusters(frame: Frame): void {
  drain(frame, 'candidates', { shaders: [shader] });
  planWork(frame);
}
