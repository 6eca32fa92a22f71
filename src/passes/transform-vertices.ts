import shader from '../../shaders/transform-vertices.wgsl';
import { drainByPage, type Frame } from './frame.ts';

export function transformVertices(frame: Frame): void {
  drainByPage(frame, 'visibleClusters', { shaders: [shader] });
}
