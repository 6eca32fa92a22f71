import shader from '../../shaders/raster-lines.wgsl';
import { drain, type Frame, lineConstants } from './frame.ts';

export function rasterLines(frame: Frame): void {
  drain(frame, 'linePieces', { shaders: [shader], constants: lineConstants(frame.settings) });
}
