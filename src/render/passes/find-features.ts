import shader from '../../../shaders/find-features.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';

export function findFeatures(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
  planWork(frame);
}
