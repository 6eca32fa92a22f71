import shader from '../../shaders/raster-tiles.wgsl';
import { drain, type Frame, sampleWriter } from './frame.ts';

export function rasterTiles(frame: Frame, writes: 'depth' | 'ids'): void {
  const constants = { WRITES_IDS: writes === 'ids' };
  drain(frame, 'tiles', { shaders: [shader, ...sampleWriter(frame)], constants });
}
