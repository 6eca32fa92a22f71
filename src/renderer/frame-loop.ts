import { ZminError } from '../errors.ts';
import { checked } from '../gpu/device.ts';
import { FrameCounts } from '../gpu/queues.ts';
import type { Size } from '../gpu/targets.ts';
import type { Frame } from '../passes/frame.ts';
import type { FrameSettings } from '../scene/frame-settings.ts';
import type { SceneChanges } from '../scene/scene.ts';
import { drawFrame } from './draw-frame.ts';
import type { Resources } from './resources.ts';
import { type FrameStats, statsOf } from './stats.ts';

/** A call of `render`, with copies of all that the caller may change afterwards. */
export interface FrameRequest {
  settings: FrameSettings;
  changes: SceneChanges;
  size: Size;
}

/** A frame that lost no work. */
export interface WholeFrame {
  frame: Frame;
  stats: FrameStats;
}

interface Attempt {
  frame: Frame;
  counts: FrameCounts;
  passMilliseconds: Record<string, number> | undefined;
}

/**
 * Keeps frames and reads in the order in which they were asked for. Frames do not wait for one another,
 * so whether one overflowed is known only later. The latest is then drawn again; a read waits for that,
 * and frames asked for after the read wait for the read.
 */
export class FrameLoop {
  readonly #resources: Resources;
  readonly #present: (frame: Frame) => void;
  readonly #onError: (error: Error) => void;
  #latest:
    | { request: FrameRequest; outcome: Promise<WholeFrame | undefined>; isAwaited: boolean }
    | undefined;
  #waitingSteps = 0;
  #lastStep: Promise<unknown> = Promise.resolve();
  #endedBy: ZminError | undefined;

  constructor(resources: Resources, present: (frame: Frame) => void, onError: (error: Error) => void) {
    this.#resources = resources;
    this.#present = present;
    this.#onError = onError;
    resources.device.lost.then(({ message }) => {
      this.end(new ZminError('device', `the GPU device was lost: ${message.split('\n')[0]}`));
    });
  }

  /** From now on, everything fails with this error. */
  end(error: ZminError): void {
    this.#endedBy ??= error;
  }

  checkAlive(): void {
    if (this.#endedBy) throw this.#endedBy;
  }

  draw(request: FrameRequest): void {
    if (this.#waitingSteps === 0) this.#start(request);
    else this.#inTurn(async () => this.#start(request));
  }

  /** Calls `read` once the latest frame is whole, or with nothing if there has been none. */
  async afterLatest<Result>(
    read: (whole: WholeFrame | undefined) => Result | Promise<Result>,
  ): Promise<Result> {
    // Boxed, so that the turn ends when the read has been submitted and not when it has arrived.
    const [reading] = await this.#inTurn(async () => {
      if (this.#latest) this.#latest.isAwaited = true;
      const whole = await this.#latest?.outcome;
      this.checkAlive();
      return [read(whole)];
    });
    try {
      return await reading;
    } catch (error) {
      throw this.#endedBy ?? error;
    }
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    this.#waitingSteps++;
    const result = this.#lastStep.then(step).finally(() => this.#waitingSteps--);
    this.#lastStep = result.catch(() => {});
    return result;
  }

  #start(request: FrameRequest): void {
    const latest = { request, outcome: this.#drawUntilWhole(request), isAwaited: false };
    this.#latest = latest;
    latest.outcome.catch((error) => {
      // After a pause, so that a read that is about to take its turn gets the error instead.
      setTimeout(() => latest.isAwaited || this.#endedBy?.kind === 'argument' || this.#onError(error));
    });
  }

  /** Resolves to nothing if the frame overflowed and a later one has taken its place. */
  async #drawUntilWhole(request: FrameRequest): Promise<WholeFrame | undefined> {
    try {
      for (let redraws = 0; ; redraws++) {
        const { frame, counts, passMilliseconds } = await this.#attempt(request, redraws === 0);
        this.#resources.queues.learn(counts);
        if (counts.isWhole) {
          const stats = statsOf(counts, frame.totals, redraws);
          return { frame, stats: passMilliseconds ? { ...stats, passMilliseconds } : stats };
        }
        if (this.#latest?.request !== request) return undefined;
      }
    } catch (error) {
      throw this.#endedBy ?? error;
    }
  }

  async #attempt({ settings, changes, size }: FrameRequest, isFirst: boolean): Promise<Attempt> {
    this.checkAlive();
    const resources = this.#resources;
    const { device, objects, queues, readback, timer } = resources;
    const [frame, counters, passMilliseconds] = await checked(device, () => {
      if (isFirst) objects.update(changes);
      const frame = resources.prepareFrame(settings, size);
      drawFrame(frame);
      this.#present(frame);
      frame.recorder.submit();
      return Promise.all([frame, readback.buffer(queues.counters), timer?.collect(readback)]);
    });
    return { frame, counts: new FrameCounts(counters), passMilliseconds };
  }
}
