import shader from '../../../shaders/raster-small.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterSmall(frame: Frame): void {
  drain(frame, 'smallTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
