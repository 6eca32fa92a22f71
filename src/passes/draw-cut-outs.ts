import prepareCutOuts from '../../shaders/prepare-cut-outs.wgsl';
import rasterCutOuts from '../../shaders/raster-cut-outs.wgsl';
import { drain, drainByPage, type Frame } from './frame.ts';
import { sampleWriter } from './variants.ts';

/** Prepares the triangles that have holes and draws the small ones. The others are left to the tiles. */
export function drawCutOuts(frame: Frame): void {
  drainByPage(frame, 'largeTriangles', { shaders: [prepareCutOuts] });
  drain(frame, 'largeTriangles', { shaders: [rasterCutOuts, ...sampleWriter(frame)] });
}
