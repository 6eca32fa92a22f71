import { GrowingBuffer } from '../../gpu/buffers.ts';

const STAGING_BYTES = 2 ** 18;

/**
 * A growing buffer that keeps its content, and gathers writes that follow each other into one upload. An upload
 * costs far more than the few bytes of a small mesh.
 */
export class StagedBuffer extends GrowingBuffer {
  /** Where the caller writes the items that it has announced by `stage`. */
  readonly staging = new ArrayBuffer(STAGING_BYTES);
  readonly #queue: GPUQueue;
  readonly #itemBytes: number;
  #first = 0;
  #count = 0;

  constructor(device: GPUDevice, label: string, itemBytes: number, maxCapacity?: number) {
    super(device, label, itemBytes, maxCapacity);
    this.#queue = device.queue;
    this.#itemBytes = itemBytes;
  }

  /** Makes room for a few items from `first` on, and returns the place of the first among those of `staging`. */
  stage(first: number, count = 1): number {
    this.reserve(first + count, 'keep');
    if (first !== this.#first + this.#count || (this.#count + count) * this.#itemBytes > STAGING_BYTES) {
      this.flush();
      this.#first = first;
    }
    this.#count += count;
    return this.#count - count;
  }

  flush(): void {
    if (this.#count === 0) return;
    const bytes = new Uint8Array(this.staging, 0, this.#count * this.#itemBytes);
    this.#queue.writeBuffer(this.buffer, this.#first * this.#itemBytes, bytes);
    bytes.fill(0);
    this.#count = 0;
  }
}
