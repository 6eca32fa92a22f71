import shader from '../../../shaders/clip-edges.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';

export function clipEdges(frame: Frame): void {
  drainByPage(frame, 'longEdges', { shaders: [shader] });
  planWork(frame);
}
