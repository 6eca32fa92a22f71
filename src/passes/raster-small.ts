import shader from '../../shaders/raster-small.wgsl';
import { drain, type Frame, sampleWriter } from './frame.ts';
import { planWork } from './plan.ts';

export function rasterSmall(frame: Frame): void {
  drain(frame, 'survivors', { shaders: [shader, ...sampleWriter(frame)] });
  planWork(frame);
}
