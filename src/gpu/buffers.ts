import { ZminError } from '../errors.ts';

export function maxBindingBytes({ limits }: GPUDevice): number {
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
}

export function mebibytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toPrecision(4))} MiB`;
}

export function tooLarge(what: string, bytes: number, limitBytes: number): ZminError {
  return new ZminError(
    'limit',
    `${what} would need a buffer of ${mebibytes(bytes)}, but the device's limit is ${mebibytes(limitBytes)}`,
  );
}

export function checkBindable(device: GPUDevice, what: string, bytes: number): void {
  if (bytes > maxBindingBytes(device)) throw tooLarge(what, bytes, maxBindingBytes(device));
}

export function createStorageBuffer(device: GPUDevice, label: string, size: number): GPUBuffer {
  const { STORAGE, INDIRECT, COPY_SRC, COPY_DST } = GPUBufferUsage;
  return device.createBuffer({ label, size, usage: STORAGE | INDIRECT | COPY_SRC | COPY_DST });
}

export function createUniformBuffer(device: GPUDevice, label: string, size: number): GPUBuffer {
  return device.createBuffer({ label, size, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
}

/** A storage buffer of items that is replaced by a larger one when more are needed. */
export class GrowingBuffer {
  buffer: GPUBuffer;
  readonly maxCapacity: number;
  readonly #device: GPUDevice;
  readonly #itemBytes: number;

  constructor(device: GPUDevice, label: string, itemBytes: number, maxCapacity = Infinity) {
    this.#device = device;
    this.#itemBytes = itemBytes;
    this.maxCapacity = Math.min(maxCapacity, Math.floor(maxBindingBytes(device) / itemBytes));
    this.buffer = createStorageBuffer(device, label, itemBytes);
  }

  get capacity(): number {
    return this.buffer.size / this.#itemBytes;
  }

  checkFits(count: number): void {
    if (count <= this.maxCapacity) return;
    throw tooLarge(
      `${count} ${this.buffer.label}`,
      count * this.#itemBytes,
      this.maxCapacity * this.#itemBytes,
    );
  }

  /** Makes room for `count` items. Growth is by half, so that it is rare, but leaves no more than `maxSpare`. */
  reserve(count: number, content: 'keep' | 'discard' = 'discard', maxSpare = Infinity): void {
    if (count <= this.capacity) return;
    this.checkFits(count);
    const old = this.buffer;
    const capacity = Math.min(
      Math.max(count, Math.ceil(1.5 * this.capacity)),
      Math.floor(count + maxSpare),
      this.maxCapacity,
    );
    this.buffer = createStorageBuffer(this.#device, old.label, capacity * this.#itemBytes);
    if (content === 'keep') {
      const encoder = this.#device.createCommandEncoder();
      encoder.copyBufferToBuffer(old, 0, this.buffer, 0, old.size);
      this.#device.queue.submit([encoder.finish()]);
    }
    old.destroy();
  }

  destroy(): void {
    this.buffer.destroy();
  }
}
