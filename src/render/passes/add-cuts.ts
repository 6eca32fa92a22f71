import shader from '../../../shaders/add-cuts.wgsl';
import type { Frame } from './shared/frame.ts';

export function addCuts({ recorder, bindings, cutEdgeCount }: Frame): void {
  recorder.dispatch({ shaders: [shader] }, bindings, cutEdgeCount);
}
