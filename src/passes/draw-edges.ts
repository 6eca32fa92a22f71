import shader from '../../shaders/draw-edges.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';
import { sampleTester } from './variants.ts';

export function drawEdges(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader, sampleTester(frame)] });
  planWork(frame);
}
