import shader from '../../../shaders/draw-features.wgsl';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';
import { sampleTester } from './shared/variants.ts';

export function drawFeatures(frame: Frame): void {
  drain(frame, 'featureEdges', { shaders: [shader, sampleTester(frame)] });
  planWork(frame);
}
