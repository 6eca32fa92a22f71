import shader from '../../../shaders/raster-cut-outs.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterCutOuts(frame: Frame): void {
  drain(frame, 'largeTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
