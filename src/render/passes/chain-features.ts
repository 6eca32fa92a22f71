import shader from '../../../shaders/chain-features.wgsl';
import { drain, type Frame } from './shared/frame.ts';

/** After an even number of jumps, the result is in `walks`. */
export function chainFeatures(frame: Frame): void {
  const { bindings, recorder } = frame;
  const swapped = { ...bindings, walks: bindings.nextWalks, nextWalks: bindings.walks };
  recorder.encoder.clearBuffer(bindings.joints as GPUBuffer);
  for (const entryPoint of ['join', 'link'])
    drain(frame, 'featureEdges', { shaders: [shader], entryPoint }, swapped);
  for (let jump = 0; jump < shader.constants.JUMPS; jump++) {
    drain(
      frame,
      'featureEdges',
      { shaders: [shader], entryPoint: 'jump' },
      jump % 2 === 0 ? bindings : swapped,
    );
  }
}
