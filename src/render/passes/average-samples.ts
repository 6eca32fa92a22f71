import shader from '../../../shaders/average-samples.wgsl';
import type { Image } from '../../gpu/image.ts';
import type { Recorder } from '../../gpu/recorder.ts';

export function averageSamples(recorder: Recorder, samples: Image, output: Image): void {
  recorder.drawRectangles(output, [{ program: { shaders: [shader] }, bindings: { samples: samples.view } }]);
}
