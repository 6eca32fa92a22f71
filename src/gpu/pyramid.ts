import shader from '../../shaders/common/pyramid.wgsl';
import { createUniformBuffer, GrowingBuffer } from './buffers.ts';
import { StructArray } from './struct.ts';

const { PyramidLayout } = shader.structs;
/** The occlusion test reads this many texels each way, so a level of that size is the last one needed. */
const TOP_TEXELS = 4;

/** The depth pyramid of a picture. Its levels are made two at a time. */
export class Pyramid {
  /** For each pair of levels, the number of texels in the upper one. */
  readonly steps: number[] = [];
  readonly #texels: GrowingBuffer;
  readonly #layout: GPUBuffer;
  readonly #texelCount: number;

  constructor(device: GPUDevice, width: number, height: number) {
    const last = (level: number): number[] => [(width - 1) >> level, (height - 1) >> level];
    const levels = new Uint32Array(4 * shader.constants.PYRAMID_LEVELS);
    levels.set([...last(0), 0, width]);
    let start = 0;
    // The test picks a level by the footprint's size, on which three texels must do.
    for (let level = 0; level === 0 || Math.max(...last(level)) >= TOP_TEXELS - 1; level += 2) {
      const [columns, rows] = last(level + 2).map((index) => index + 1);
      const texels = columns * rows;
      levels.set([...last(level + 1), start, 2 * columns], 4 * (level + 1));
      levels.set([...last(level + 2), start + 4 * texels, columns], 4 * (level + 2));
      start += 5 * texels;
      this.steps.push(texels);
    }
    this.#texelCount = start;
    this.#texels = new GrowingBuffer(device, 'texels of the depth pyramid', Uint32Array.BYTES_PER_ELEMENT);
    this.#layout = createUniformBuffer(device, 'pyramid layout', PyramidLayout.size);
    device.queue.writeBuffer(this.#layout, 0, new StructArray(PyramidLayout).set({ levels }).bytes);
  }

  get bindings(): Record<'pyramid' | 'pyramidLayout', GPUBuffer> {
    return { pyramid: this.#texels.buffer, pyramidLayout: this.#layout };
  }

  /** It takes no memory until a frame tests occlusion. */
  allocate(): void {
    this.#texels.reserve(this.#texelCount);
  }

  destroy(): void {
    this.#texels.destroy();
    this.#layout.destroy();
  }
}
