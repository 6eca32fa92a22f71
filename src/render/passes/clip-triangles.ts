import shader from '../../../shaders/clip-triangles.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';

export function clipTriangles(frame: Frame): void {
  drainByPage(frame, 'crossingTriangles', { shaders: [shader] });
  planWork(frame);
}
