import shader from '../../../shaders/prepare-cut-outs.wgsl';
import { drainByPage, type Frame } from './shared/frame.ts';

export function prepareCutOuts(frame: Frame): void {
  drainByPage(frame, 'largeTriangles', { shaders: [shader] });
}
