import shader from '../../shaders/set-up-caps.wgsl';
import type { Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function setUpCaps(frame: Frame): void {
  frame.recorder.dispatch(
    { shaders: [shader], constants: frame.variant },
    frame.bindings,
    frame.capTriangleCount,
  );
  planWork(frame);
}
