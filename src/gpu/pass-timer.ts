/** The most that a query set may hold. Passes beyond half this many go untimed. */
const MAX_TIMESTAMPS = 4096;
const TIMESTAMP_BYTES = 8;

/** Times passes on the GPU. It needs the feature `timestamp-query`. */
export class PassTimer {
  readonly #querySet: GPUQuerySet;
  readonly #resolved: GPUBuffer;
  #labels: string[] = [];

  constructor(device: GPUDevice) {
    this.#querySet = device.createQuerySet({ type: 'timestamp', count: MAX_TIMESTAMPS });
    this.#resolved = device.createBuffer({
      label: 'timestamps',
      size: MAX_TIMESTAMPS * TIMESTAMP_BYTES,
      usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
    });
  }

  timestampWrites(label: string): GPUComputePassTimestampWrites | undefined {
    const index = 2 * this.#labels.length;
    if (index === MAX_TIMESTAMPS) return undefined;
    this.#labels.push(label);
    return { querySet: this.#querySet, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 };
  }

  /** Milliseconds by label, of the passes recorded since the last call. */
  async collect(
    read: (
      size: number,
      copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
    ) => Promise<ArrayBuffer>,
  ): Promise<Record<string, number>> {
    const labels = this.#labels;
    this.#labels = [];
    if (labels.length === 0) return {};
    const size = 2 * labels.length * TIMESTAMP_BYTES;
    const bytes = await read(size, (encoder, staging) => {
      encoder.resolveQuerySet(this.#querySet, 0, 2 * labels.length, this.#resolved, 0);
      encoder.copyBufferToBuffer(this.#resolved, 0, staging, 0, size);
    });
    const nanoseconds = new BigInt64Array(bytes);
    const milliseconds: Record<string, number> = {};
    labels.forEach((label, i) => {
      // A GPU's clock may be reset between two timestamps.
      const elapsed = Math.max(0, Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i]));
      milliseconds[label] = (milliseconds[label] ?? 0) + elapsed / 1e6;
    });
    return milliseconds;
  }

  destroy(): void {
    this.#querySet.destroy();
    this.#resolved.destroy();
  }
}
