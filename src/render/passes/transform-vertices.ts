import shader from '../../../shaders/transform-vertices.wgsl';
import { drainByPage, type Frame } from './shared/frame.ts';

export function transformVertices(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
}
