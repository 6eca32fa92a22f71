import shader from '../../shaders/plan.wgsl';
import type { Frame } from './frame.ts';

/** Makes what the passes so far have queued ready to be taken. */
export function planWork({ recorder, bindings }: Frame): void {
  recorder.dispatch({ shaders: [shader], entryPoint: 'update' }, bindings, 1);
}

/** Parts are planned in ascending order, from 0. */
export function planPart({ recorder, bindings }: Frame, part: number): void {
  recorder.dispatch({ shaders: [shader], entryPoint: part === 0 ? 'firstPart' : 'nextPart' }, bindings, 1);
}
