import shader from '../../../shaders/build-pyramid.wgsl';
import type { Frame } from './shared/frame.ts';

export function buildPyramid({ recorder, bindings, targets }: Frame): void {
  targets.pyramid.steps.forEach((texels, step) => {
    recorder.dispatch({ shaders: [shader], constants: { SOURCE_LEVEL: 2 * step } }, bindings, texels);
  });
}
