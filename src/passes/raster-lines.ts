import shader from '../../shaders/raster-lines.wgsl';
import { drain, type Frame } from './frame.ts';

export function rasterLines(frame: Frame): void {
  drain(frame, 'linePieces', { shaders: [shader, frame.sampleTests] });
}
