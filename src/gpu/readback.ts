/** Room for a frame's counters. A few staging buffers of this size are kept for reuse. */
const KEPT_BYTES = 1 << 13;
const KEPT_BUFFERS = 8;

/** Firefox looks for finished work only every 100 ms, and at each submission. */
const POLLS_SLOWLY = globalThis.navigator?.userAgent?.includes('Firefox/') ?? false;
const NUDGE_MILLISECONDS = 3;

/** Brings buffers back to the host through staging buffers. */
export class Readback {
  readonly #device: GPUDevice;
  readonly #idle: GPUBuffer[] = [];
  readonly #busy = new Set<GPUBuffer>();
  #isDestroyed = false;
  #nudging: ReturnType<typeof setInterval> | undefined;

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  /** `fill` is called at once, and submits the copy. */
  async read(size: number, fill: (staging: GPUBuffer) => void): Promise<ArrayBuffer> {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const staging =
      (size <= KEPT_BYTES && this.#idle.pop()) ||
      this.#device.createBuffer({ label: 'staging', size: Math.max(size, KEPT_BYTES), usage });
    this.#busy.add(staging);
    if (POLLS_SLOWLY) this.#nudging ??= setInterval(() => this.#device.queue.submit([]), NUDGE_MILLISECONDS);
    try {
      fill(staging);
      await staging.mapAsync(GPUMapMode.READ, 0, size);
      const bytes = staging.getMappedRange(0, size).slice(0);
      staging.unmap();
      return bytes;
    } finally {
      this.#busy.delete(staging);
      if (size <= KEPT_BYTES && this.#idle.length < KEPT_BUFFERS && !this.#isDestroyed)
        this.#idle.push(staging);
      else staging.destroy();
      if (this.#busy.size === 0) this.#nudging = void clearInterval(this.#nudging);
    }
  }

  destroy(): void {
    this.#isDestroyed = true;
    for (const staging of [...this.#idle, ...this.#busy]) staging.destroy();
  }
}
