import shader from '../../../shaders/raster-marks.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterMarks(frame: Frame): void {
  drain(frame, 'shortMarks', { shaders: [shader, ...sampleWriter(frame)] });
}
