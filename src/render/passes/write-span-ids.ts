import shader from '../../../shaders/write-span-ids.wgsl';
import { drain, type Frame } from './shared/frame.ts';

export function writeSpanIds(frame: Frame, of: 'winners' | 'ties'): void {
  const constants = { SETTLES_TIES: of === 'ties' };
  drain(frame, of === 'ties' ? 'tiedSpans' : 'spans', { shaders: [shader], constants });
}
