import shader from '../../shaders/raster-tiles.wgsl';
import { drain, type Frame, sampleWriter } from './frame.ts';

export function rasterTiles(frame: Frame): void {
  drain(frame, 'tiles', { shaders: [shader, ...sampleWriter(frame)] });
}
