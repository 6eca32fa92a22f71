/** A fast GPU's single frame is shorter than the wait to hear that it is done. */
const MIN_BATCH_MILLISECONDS = 100;
const HEADROOM = 1.25;

/** Times frames in batches, each long enough to be measured. */
export class BatchTimer {
  /** In the last batch. */
  frames = 1;
  readonly #now: () => number;

  constructor(now = (): number => performance.now()) {
    this.#now = now;
  }

  /** The milliseconds of one frame. A batch that turns out too short is thrown away. */
  async time(drawBatch: (frames: number) => Promise<void>): Promise<number> {
    for (;;) {
      const start = this.#now();
      await drawBatch(this.frames);
      const elapsed = this.#now() - start;
      if (elapsed >= MIN_BATCH_MILLISECONDS) return elapsed / this.frames;
      this.frames = Math.ceil((this.frames * HEADROOM * MIN_BATCH_MILLISECONDS) / Math.max(elapsed, 1));
    }
  }
}
