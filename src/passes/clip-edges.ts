import shader from '../../shaders/clip-edges.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function clipEdges(frame: Frame): void {
  drainByPage(frame, 'longEdges', { shaders: [shader] });
  planWork(frame);
}
