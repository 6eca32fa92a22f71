import shader from '../../../shaders/raster-mark-pieces.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterMarkPieces(frame: Frame): void {
  drain(frame, 'linePieces', { shaders: [shader, ...sampleWriter(frame)] });
}
