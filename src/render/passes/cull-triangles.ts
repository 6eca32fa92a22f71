import shader from '../../../shaders/cull-triangles.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';

export function cullTriangles(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
  planWork(frame);
}
