import shader from '../../../shaders/cull-marks.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';

export function cullMarks(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
  planWork(frame);
}
