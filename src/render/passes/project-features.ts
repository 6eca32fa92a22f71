import shader from '../../../shaders/project-features.wgsl';
import { drain, type Frame } from './shared/frame.ts';

export function projectFeatures(frame: Frame): void {
  drain(frame, 'featureEdges', { shaders: [shader] });
}
