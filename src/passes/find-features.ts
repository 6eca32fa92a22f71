import shader from '../../shaders/find-features.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function findFeatures(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
  planWork(frame);
}
