import shader from '../../shaders/raster-tiny.wgsl';
import { drain, type Frame, sampleWriter } from './frame.ts';

export function rasterTiny(frame: Frame): void {
  drain(frame, 'tinyTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
