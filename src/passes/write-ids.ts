import shader from '../../shaders/write-ids.wgsl';
import { drain, type Frame } from './frame.ts';

export function writeIds(frame: Frame): void {
  drain(frame, 'fragments', { shaders: [shader] });
}
