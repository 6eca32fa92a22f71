import shader from '../../shaders/clip-triangles.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function clipTriangles(frame: Frame): void {
  drainByPage(frame, 'crossingTriangles', { shaders: [shader] });
  planWork(frame);
}
