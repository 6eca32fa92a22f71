import shader from '../../shaders/cull-triangles.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullTriangles(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
  planWork(frame);
}
