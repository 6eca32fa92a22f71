import shader from '../../shaders/raster-small.wgsl';
import { drain, type Frame, sampleWriter } from './frame.ts';

export function rasterSmall(frame: Frame): void {
  drain(frame, 'smallTriangles', { shaders: [shader, ...sampleWriter(frame)] });
}
