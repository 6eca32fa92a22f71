import { ZminError } from '../errors.ts';
import { checked, OutOfMemory } from '../gpu/device.ts';
import type { Image } from '../gpu/image.ts';
import { FrameCounts } from '../gpu/queues.ts';
import { Recorder } from '../gpu/recorder.ts';
import type { SceneChanges } from '../scene/scene.ts';
import { drawPicture, type Picture } from './draw-picture.ts';
import type { PictureSettings } from './options/picture-settings.ts';
import type { Resources } from './resources.ts';
import { type FrameStats, statsOf } from './stats.ts';

/** A call of `render`, with copies of all that the caller may change afterwards. */
export interface FrameRequest {
  settings: PictureSettings;
  /** Missing if it is the last frame again, drawn only to be read. */
  changes?: SceneChanges;
}

/** A picture that lost no work. */
export interface WholeFrame {
  picture: Picture;
  stats: FrameStats;
}

interface Attempt {
  picture: Picture;
  counts: FrameCounts;
  isWhole: boolean;
  passMilliseconds: Record<string, number> | undefined;
}

export interface ReadNeeds {
  /** Samples at pixel centres, for which a frame of four samples a pixel is drawn once more. */
  centres?: boolean;
  /** That later frames wait until the read has arrived, and not only until it is submitted. */
  stillness?: boolean;
}

interface LatestFrame {
  request: FrameRequest;
  outcome: Promise<WholeFrame | undefined>;
  atCentres?: Promise<WholeFrame | undefined>;
  isAwaited: boolean;
}

type Present = (recorder: Recorder, screen: Image) => void;

/**
 * Keeps frames and reads in the order in which they were asked for. Frames do not wait for one another,
 * so whether one overflowed is known only later. The latest is then drawn again; a read waits for that,
 * and frames asked for after the read wait for the read.
 */
export class FrameLoop {
  readonly #resources: Resources;
  readonly #present: Present;
  readonly #onError: (error: Error) => void;
  #latest: LatestFrame | undefined;
  #waitingSteps = 0;
  #lastStep: Promise<unknown> = Promise.resolve();
  #endedBy: ZminError | undefined;

  constructor(resources: Resources, present: Present, onError: (error: Error) => void) {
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
    needs: ReadNeeds = {},
  ): Promise<Result> {
    // Boxed, so that the turn can end before the read has arrived.
    const [reading] = await this.#inTurn(async () => {
      const whole = this.#latest && (await this.#wholeFrameOf(this.#latest, needs));
      this.checkAlive();
      const reading = Promise.resolve(read(whole));
      if (needs.stillness) await reading.catch(() => {});
      return [reading];
    });
    try {
      return await reading;
    } catch (error) {
      throw this.#endedBy ?? error;
    }
  }

  async #wholeFrameOf(latest: LatestFrame, { centres }: ReadNeeds): Promise<WholeFrame | undefined> {
    latest.isAwaited = true;
    const whole = await latest.outcome;
    const settings = latest.request.settings.atCentres;
    if (!centres || !settings) return whole;
    latest.atCentres ??= this.#drawUntilWhole({ settings });
    return latest.atCentres;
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
        const { picture, counts, isWhole, passMilliseconds } = await this.#attempt(request, redraws === 0);
        this.#resources.queues.learn(counts);
        if (isWhole) {
          const stats = statsOf(counts, picture, redraws);
          return { picture, stats: passMilliseconds ? { ...stats, passMilliseconds } : stats };
        }
        if (request.changes && this.#latest?.request !== request) return undefined;
      }
    } catch (error) {
      if (error instanceof OutOfMemory) this.end(error);
      throw this.#endedBy ?? error;
    }
  }

  async #attempt({ settings, changes }: FrameRequest, isFirst: boolean): Promise<Attempt> {
    this.checkAlive();
    const resources = this.#resources;
    const { device, objects, queues, readback, timer } = resources;
    let isWhole = false;
    let tell: (isWhole: boolean) => void = () => {};
    const verdict = new Promise<boolean>((resolve) => {
      tell = resolve;
    });
    try {
      const [picture, counters, passMilliseconds] = await checked(device, () => {
        if (isFirst && changes) objects.update(changes);
        const recorder = new Recorder(device, timer);
        const picture = drawPicture(resources, recorder, settings, verdict);
        if (changes) this.#present(recorder, picture.image);
        recorder.submit();
        return Promise.all([picture, readback.buffer(queues.counters), timer?.collect(readback)]);
      });
      const counts = new FrameCounts(counters);
      const keptAreWhole = await Promise.all(picture.layers.map(({ kept }) => kept?.isWhole ?? true));
      isWhole = counts.isWhole && keptAreWhole.every(Boolean);
      return { picture, counts, isWhole, passMilliseconds };
    } finally {
      if (!isWhole) resources.buffersFor(settings).forgetLayers(verdict);
      tell(isWhole);
    }
  }
}
