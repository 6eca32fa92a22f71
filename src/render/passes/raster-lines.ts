import shader from '../../../shaders/raster-lines.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleTester } from './shared/variants.ts';

export function rasterLines(frame: Frame): void {
  drain(frame, 'linePieces', { shaders: [shader, sampleTester(frame)] });
}
