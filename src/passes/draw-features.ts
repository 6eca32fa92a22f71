import shader from '../../shaders/draw-features.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';
import { sampleTester } from './variants.ts';

export function drawFeatures(frame: Frame): void {
  drain(frame, 'featureEdges', { shaders: [shader, sampleTester(frame)] });
  planWork(frame);
}
