import shader from '../../../shaders/change-camera.wgsl';
import { drain, type Frame } from './shared/frame.ts';

export function changeCamera(frame: Frame): void {
  drain(frame, 'leaves', { shaders: [shader] });
}
