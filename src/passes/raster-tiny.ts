import shader from '../../shaders/raster-tiny.wgsl';
import { drain, type Frame } from './frame.ts';
import { sampleWriter } from './variants.ts';

export function rasterTiny(frame: Frame): void {
  drain(frame, 'tinyTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
