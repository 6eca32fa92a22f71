/** Brings buffers back to the host through staging buffers, of which it keeps the small ones for reuse. */
export class Readback {
  static readonly #KEPT_BYTES = 1 << 16;
  readonly #device: GPUDevice;
  readonly #idle: GPUBuffer[] = [];
  readonly #all = new Set<GPUBuffer>();

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** Submits the copy at once, so the result is the buffer as earlier submissions leave it. */
  buffer(source: GPUBuffer, offset = 0, size = source.size - offset): Promise<ArrayBuffer> {
    return this.copy(size, (encoder, staging) =>
      encoder.copyBufferToBuffer(source, offset, staging, 0, size),
    );
  }

  async copy(
    size: number,
    record: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
  ): Promise<ArrayBuffer> {
    const staging = this.#take(size);
    const encoder = this.#device.createCommandEncoder();
    record(encoder, staging);
    this.#device.queue.submit([encoder.finish()]);
    try {
      await staging.mapAsync(GPUMapMode.READ, 0, size);
      const bytes = staging.getMappedRange(0, size).slice(0);
      staging.unmap();
      return bytes;
    } finally {
      this.#giveBack(staging);
    }
  }

  destroy(): void {
    for (const staging of this.#all) staging.destroy();
  }

  #take(bytes: number): GPUBuffer {
    const reused = bytes <= Readback.#KEPT_BYTES ? this.#idle.pop() : undefined;
    if (reused) return reused;
    const size = Math.max(bytes, Readback.#KEPT_BYTES);
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const staging = this.#device.createBuffer({ label: 'staging', size, usage });
    this.#all.add(staging);
    return staging;
  }

  #giveBack(staging: GPUBuffer): void {
    if (staging.size === Readback.#KEPT_BYTES) {
      this.#idle.push(staging);
    } else {
      this.#all.delete(staging);
      staging.destroy();
    }
  }
}
