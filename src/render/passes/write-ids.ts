import shader from '../../../shaders/write-ids.wgsl';
import { drain, type Frame } from './shared/frame.ts';

export function writeIds(frame: Frame, of: 'winners' | 'ties'): void {
  const constants = { SETTLES_TIES: of === 'ties' };
  drain(frame, of === 'ties' ? 'tiedFragments' : 'fragments', { shaders: [shader], constants });
}
