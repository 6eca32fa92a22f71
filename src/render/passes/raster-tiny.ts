import shader from '../../../shaders/raster-tiny.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterTiny(frame: Frame): void {
  drain(frame, 'tinyTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
