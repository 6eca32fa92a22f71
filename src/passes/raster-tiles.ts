import shader from '../../shaders/raster-tiles.wgsl';
import { drain, type Frame } from './frame.ts';
import { sampleWriter } from './variants.ts';

export function rasterTiles(frame: Frame, writer = sampleWriter(frame)): void {
  drain(frame, 'tiles', { shaders: [shader, ...writer] });
}
