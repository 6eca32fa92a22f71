import chainFeatures from '../../shaders/chain-features.wgsl';
import chain from '../../shaders/common/chain.wgsl';
import feature from '../../shaders/common/feature.wgsl';
import { GrowingBuffer } from './buffers.ts';

/** Each buffer by its name, with the bytes that it has for one feature edge. */
const BYTES_PER_EDGE = {
  featureLines: feature.structs.FeatureLine.size,
  joints: chainFeatures.constants.JOINTS_PER_LINE * chainFeatures.structs.Joint.size,
  walks: 2 * chain.structs.Walk.size,
  nextWalks: 2 * chain.structs.Walk.size,
};

/** What becomes of the items of the queue of feature edges. None is larger than that queue, so all fit if it does. */
export class FeatureBuffers {
  readonly #buffers: [string, GrowingBuffer][];

  constructor(device: GPUDevice) {
    this.#buffers = Object.entries(BYTES_PER_EDGE).map(([name, bytes]) => [
      name,
      new GrowingBuffer(device, 'feature edges', bytes),
    ]);
  }

  get bindings(): Record<string, GPUBuffer> {
    return Object.fromEntries(this.#buffers.map(([name, { buffer }]) => [name, buffer]));
  }

  reserve(edges: number): void {
    for (const [, buffer] of this.#buffers) buffer.reserve(edges);
  }

  destroy(): void {
    for (const [, buffer] of this.#buffers) buffer.destroy();
  }
}
