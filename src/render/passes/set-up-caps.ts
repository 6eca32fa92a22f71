import shader from '../../../shaders/set-up-caps.wgsl';
import { planWork } from './plan.ts';
import type { Frame } from './shared/frame.ts';

export function setUpCaps(frame: Frame): void {
  frame.recorder.dispatch(
    { shaders: [shader], constants: frame.variant },
    frame.bindings,
    frame.capTriangleCount,
  );
  planWork(frame);
}
