import shader from '../../../shaders/plan.wgsl';
import type { Frame } from './shared/frame.ts';

/** Makes what the passes so far have queued ready to be taken. */
export function planWork({ recorder, bindings }: Frame): void {
  recorder.dispatch({ shaders: [shader], entryPoint: 'update' }, bindings, 1);
}

export function planPart({ recorder, bindings, variant }: Frame, entryPoint: 'firstPart' | 'nextPart'): void {
  recorder.dispatch({ shaders: [shader], entryPoint, constants: variant }, bindings, 1);
}

export function planResolve({ recorder, bindings }: Frame): void {
  recorder.dispatch({ shaders: [shader], entryPoint: 'finish' }, bindings, 1);
}

export function planNextFrame({ recorder, bindings }: Frame): void {
  recorder.dispatch({ shaders: [shader], entryPoint: 'nextFrame' }, bindings, 1);
}
