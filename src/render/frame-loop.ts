import { levelsRevision } from '../mesh/mesh.ts';
import type { SceneChanges } from '../scene/scene.ts';
import type { DrawerOptions, FrameDrawer, FrameRequest, WholeFrame } from './frame-drawer.ts';
import { DRAFTING, needsDrafting, STREAMING, STUDIO } from './on-demand.ts';
import { areSameSettings } from './options/same-settings.ts';
import { buildTwins } from './resources.ts';

type NewRequest = FrameRequest & { changes: SceneChanges };

export interface ReadNeeds {
  /** Samples at pixel centres, for which a frame of several samples a pixel is drawn once more. */
  centres?: boolean;
  /** That later frames wait until the read has arrived, and not only until it is submitted. */
  stillness?: boolean;
  /** The picture that is there, even if it still lacks pages or passes. */
  asPresented?: boolean;
  /** What a frame that repeats the last one would count. That differs from the first, so it is drawn after all. */
  counts?: boolean;
}

/** A request while it is drawn, which is again and again as pages arrive and passes are added. */
interface Drawing {
  request: FrameRequest;
  /** The latest time. */
  presented: Promise<WholeFrame | undefined>;
  finished: Promise<WholeFrame | undefined>;
  atCentres?: Drawing;
}

/** The last frame that was asked for, unless it has failed. It stands for later ones while these stay the same. */
interface Standing extends Pick<WholeFrame, 'lastOutOfMemory'> {
  request: FrameRequest;
  levels: number;
  /** The last that it stood for. */
  repeat?: NewRequest;
}

/** A camera that moves asks for its next frame within this time, and a second pass would only hold that up. */
const REST_MILLISECONDS = 50;

function hasStreamed({ slots }: SceneChanges): boolean {
  for (const state of slots.values()) if (state?.mesh.isStreamed) return true;
  return false;
}

/** The changes of two frames as one. */
function joined(earlier: SceneChanges | undefined, later: SceneChanges): SceneChanges {
  const kept = [...(earlier?.slots ?? [])].filter(([slot]) => slot < later.slotCount);
  return { ...later, slots: new Map([...kept, ...later.slots]) };
}

/**
 * Keeps frames and reads in the order in which they were asked for. Frames do not wait for one another,
 * so whether one overflowed is known only later. The latest is then drawn again; a read waits for that,
 * and frames asked for after the read wait for the read. Everything waits while code loads or compiles.
 */
export class FrameLoop {
  readonly #drawer: FrameDrawer;
  readonly #options: DrawerOptions;
  #latest: Drawing | undefined;
  /** The last thing that was asked for, if it is a frame that has not started. */
  #waitingFrame: FrameRequest | undefined;
  #standing: Standing | undefined;
  #waitingSteps = 0;
  #lastStep: Promise<unknown> = Promise.resolve();
  readonly #loading = new WeakSet<Promise<void>>();
  #isStreaming = false;
  /** A read of the presented picture, which must not be drawn over meanwhile. */
  #reading: Promise<unknown> | undefined;

  constructor(drawer: FrameDrawer, options: DrawerOptions) {
    this.#drawer = drawer;
    this.#options = options;
  }

  /** A frame that would be the last one again takes no pass, and lets that one go on with its pages and passes. */
  draw(request: NewRequest, isSceneUnchanged: boolean): void {
    const standing = this.#standing;
    const isRepeat =
      isSceneUnchanged &&
      standing?.levels === levelsRevision() &&
      standing.lastOutOfMemory === this.#drawer.lastOutOfMemory &&
      areSameSettings(standing.request.settings, request.settings);
    if (isRepeat && !this.#options.timePasses && !this.#options.tuning?.drawsRepeats) {
      standing.repeat = request;
      this.#drawer.presentAgain(standing.request);
    } else {
      this.#enqueue(request);
    }
  }

  #enqueue(request: NewRequest): void {
    this.#standing = { request, levels: levelsRevision(), lastOutOfMemory: this.#drawer.lastOutOfMemory };
    this.#isStreaming ||= hasStreamed(request.changes);
    const loads = [
      needsDrafting(request.settings) && DRAFTING.load(),
      this.#isStreaming && STREAMING.load(),
      !!request.settings.passes && STUDIO.load(),
      !!request.settings.passes && buildTwins(request.changes, this.#options.onError),
    ];
    for (const loading of loads) {
      if (!loading || this.#loading.has(loading)) continue;
      this.#loading.add(loading);
      // A frame that waits already would have its turn too soon to stand for this one.
      this.#waitingFrame = undefined;
      this.#inTurn(() => loading);
    }

    if (this.#waitingSteps === 0 && !this.#drawer.compiling) {
      this.#start(request);
    } else if ((this.#drawer.compiling || loads.some(Boolean)) && this.#waitingFrame) {
      // An animation would otherwise pile up frames that nobody will see.
      Object.assign(this.#waitingFrame, request, {
        changes: joined(this.#waitingFrame.changes, request.changes),
      });
      this.#standing.request = this.#waitingFrame;
    } else {
      this.#waitingFrame = request;
      this.#inTurn(async () => {
        if (this.#waitingFrame === request) this.#waitingFrame = undefined;
        this.#start(request);
      });
    }
  }

  /** Calls `read` once the latest frame is whole, or with nothing if there has been none. */
  async afterLatest<Result>(
    read: (whole: WholeFrame | undefined) => Result | Promise<Result>,
    needs: ReadNeeds = {},
  ): Promise<Result> {
    if (needs.counts && this.#standing?.repeat) this.#enqueue(this.#standing.repeat);
    const awaited = this.#waitingFrame ?? this.#latest?.request;
    if (awaited && awaited.awaited !== 'finished')
      awaited.awaited = needs.asPresented ? 'presented' : 'finished';
    this.#waitingFrame = undefined;
    // Boxed, so that the turn can end before the read has arrived.
    const step = async (): Promise<[Promise<Result>]> => {
      const whole = this.#latest && (await this.#wholeFrameOf(this.#latest, needs));
      this.#drawer.checkAlive();
      if (whole && whole.lastOutOfMemory !== this.#drawer.lastOutOfMemory) throw this.#drawer.lastOutOfMemory;
      const reading = Promise.resolve(read(whole));
      if (needs.stillness) await reading.catch(() => {});
      return [reading];
    };
    const [reading] = await this.#inTurn(() => {
      const turn = step();
      if (needs.asPresented) this.#reading = turn.catch(() => {});
      return turn;
    });
    return reading;
  }

  async #wholeFrameOf(latest: Drawing, { centres, asPresented }: ReadNeeds): Promise<WholeFrame | undefined> {
    const whole = await (asPresented ? latest.presented : latest.finished);
    const settings = latest.request.settings.atCentres;
    if (!centres || !settings) return whole;
    if (asPresented && !latest.atCentres) return this.#drawUntilWhole({ settings }, 0);
    latest.atCentres ??= this.#drawingOf({ settings });
    return latest.atCentres.finished;
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    this.#waitingSteps++;
    const result = this.#lastStep
      .then(async () => {
        while (this.#drawer.compiling) await this.#drawer.compiling;
        return step();
      })
      .finally(() => this.#waitingSteps--);
    this.#lastStep = result.catch(() => {});
    return result;
  }

  #start(request: FrameRequest): void {
    this.#drawer.streamer?.forgetFailures();
    const latest = this.#drawingOf(request);
    const first = latest.presented;
    this.#latest = latest;
    latest.finished.catch((error) => {
      this.#standing = undefined;
      const isHeard = request.awaited === 'finished' || (request.awaited && latest.presented === first);
      if (!isHeard && this.#drawer.endedBy?.kind !== 'argument') this.#options.onError(error);
    });
  }

  #drawingOf(request: FrameRequest): Drawing {
    const drawing = { request, presented: this.#drawUntilWhole(request, 0, request.changes) };
    return Object.assign(drawing, { finished: this.#refine(drawing) });
  }

  #isOutdated(request: FrameRequest): boolean {
    return request.changes !== undefined && this.#latest?.request !== request;
  }

  /**
   * Draws a pass again whenever more of its pages have come, and then goes on to the next. Resolves to nothing if a
   * later frame takes its place.
   */
  async #refine(drawing: Omit<Drawing, 'finished'>): Promise<WholeFrame | undefined> {
    const { request } = drawing;
    let earlier: WholeFrame | undefined;
    for (let pass = 0; ; ) {
      const startTime = performance.now();
      const whole = await drawing.presented;
      if (!whole) return undefined;
      const { streaming, passes } = whole.stats;
      if (streaming) streaming.isOverBudget ||= !!earlier?.stats.streaming?.isOverBudget;
      let failure: unknown;
      if (earlier && earlier.lastOutOfMemory !== whole.lastOutOfMemory) {
        // The earlier passes went with all other memory.
        [pass, earlier] = [0, undefined];
      } else if (streaming?.isFinal === false) {
        if (this.#isOutdated(request)) return undefined;
        failure = await this.#drawer.streamer?.progress(performance.now() - startTime);
      } else if (passes && passes.drawn < passes.total) {
        [pass, earlier] = [passes.drawn, whole];
        if (pass === 1 && request.awaited !== 'finished')
          await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      } else {
        return whole;
      }
      for (
        let read: unknown;
        read !== this.#reading || this.#drawer.compiling;
        await this.#drawer.compiling
      ) {
        read = this.#reading;
        await read;
      }
      if (this.#isOutdated(request)) return undefined;
      drawing.presented = failure ? Promise.reject(failure) : this.#drawUntilWhole(request, pass);
    }
  }

  #drawUntilWhole(
    request: FrameRequest,
    pass: number,
    changes?: SceneChanges,
  ): Promise<WholeFrame | undefined> {
    return this.#drawer.drawUntilWhole(request, pass, () => this.#isOutdated(request), changes);
  }
}
