import shader from '../../../shaders/merge-caps.wgsl';
import type { Frame } from './shared/frame.ts';
import { sampleTester } from './shared/variants.ts';

export function mergeCaps(frame: Frame): void {
  const { recorder, bindings, grid } = frame;
  // The host has clipped the caps already.
  const sampleTests = frame.sampleTests.filter((name) => name !== 'clipPlanes');
  recorder.dispatch(
    { shaders: [shader, sampleTester({ ...frame, sampleTests })] },
    bindings,
    grid.width * grid.height,
  );
}
