import shader from '../../../shaders/draw-edges.wgsl';
import { planWork } from './plan.ts';
import { drainByPage, type Frame } from './shared/frame.ts';
import { sampleTester } from './shared/variants.ts';

export function drawEdges(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader, sampleTester(frame)] });
  planWork(frame);
}
