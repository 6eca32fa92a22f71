import shader from '../../../shaders/raster-tiles.wgsl';
import { drain, type Frame } from './shared/frame.ts';
import { sampleWriter } from './shared/variants.ts';

export function rasterTiles(frame: Frame, writer = sampleWriter(frame)): void {
  drain(frame, 'tiles', { shaders: [shader, ...writer] });
}
