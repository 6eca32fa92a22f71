import { mat4d } from 'wgpu-matrix';
import { ZminError } from '../errors.ts';
import { checked, OutOfMemory } from '../gpu/device.ts';
import type { Image } from '../gpu/image.ts';
import { PassTimer } from '../gpu/pass-timer.ts';
import { Recorder } from '../gpu/recorder.ts';
import { levelsRevision } from '../mesh/mesh.ts';
import { Scene, type SceneChanges } from '../scene/scene.ts';
import type { Picture, Verdict } from './composite.ts';
import { drawFrame } from './frame.ts';
import { DRAFTING, needsDrafting, STREAMING, STUDIO } from './on-demand.ts';
import { type PictureSettings, pictureSettings } from './options/picture-settings.ts';
import { areSameSettings } from './options/same-settings.ts';
import { Passes, type Resources } from './passes.ts';
import { FrameCounts } from './queues.ts';
import type { RendererOptions } from './renderer-options.ts';
import {
  afterOutOfMemory,
  buildTwins,
  createResources,
  destroyResources,
  type ResourceOptions,
  upload,
} from './resources.ts';

import { type FrameStats, statsOf } from './stats.ts';

/** A call of `render`, with copies of all that the caller may change afterwards. */
export interface FrameRequest {
  settings: PictureSettings;
  /** Missing if it is the last frame again, drawn only to be read. */
  changes?: SceneChanges;
  /** Set once a read waits for it, and so will be told if it fails: until it is presented, or to the end. */
  awaited?: 'presented' | 'finished';
  /** What it last put on the canvas. */
  screen?: Image;
}

type NewRequest = FrameRequest & { changes: SceneChanges };

/** A picture that lost no work. */
export interface WholeFrame {
  picture: Picture;
  stats: FrameStats;
  /** As it stood when the picture was drawn. */
  lastOutOfMemory: OutOfMemory | undefined;
}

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

export interface LoopOptions extends ResourceOptions, Pick<RendererOptions, 'timePasses'> {
  present: (encoder: GPUCommandEncoder, screen: Image) => void;
  onError: (error: Error) => void;
}

/** A camera that moves asks for its next frame within this time, and a second pass would only hold that up. */
const REST_MILLISECONDS = 50;

const warmDevices = new WeakSet<GPUDevice>();

/** Records a frame of nothing and drops it. What most frames need then compiles while the model loads. */
export function compileAhead(device: GPUDevice, target: ResourceOptions): void {
  if (warmDevices.has(device)) return;
  warmDevices.add(device);
  const resources = createResources(device, target);
  const identity = mat4d.identity();
  const settings = pictureSettings(new Scene(), { camera: { view: identity, projection: identity } }, 1, 1);
  drawFrame(new Recorder(resources.memory), resources, settings, {
    isWhole: Promise.resolve(false),
    hasFailed: true,
  });
  destroyResources(resources);
}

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
  readonly #options: LoopOptions;
  #resources: Resources;
  #latest: Drawing | undefined;
  /** The last thing that was asked for, if it is a frame that has not started. */
  #waitingFrame: FrameRequest | undefined;
  /** The last frame that was asked for, unless it has failed. `repeat` is a later one that only asks for it again. */
  #standing: { request: FrameRequest; levels: number; repeat?: NewRequest } | undefined;
  #waitingSteps = 0;
  #lastStep: Promise<unknown> = Promise.resolve();
  #compiling: Promise<unknown> | undefined;
  readonly #loading = new WeakSet<Promise<void>>();
  #isStreaming = false;
  /** A read of the presented picture, which must not be drawn over meanwhile. */
  #reading: Promise<unknown> | undefined;
  #lastOutOfMemory: OutOfMemory | undefined;
  #endedBy: ZminError | undefined;

  constructor(device: GPUDevice, options: LoopOptions) {
    this.#options = options;
    this.#resources = createResources(device, options);
    device.lost.then(({ message }) => {
      this.#endedBy ??= new ZminError('device', `the GPU device was lost: ${message.split('\n')[0]}`);
      this.#resources.streamer?.stop();
    });
  }

  checkAlive(): void {
    if (this.#endedBy) throw this.#endedBy;
  }

  /** A frame that would be the last one again takes no pass, and lets that one go on with its pages and passes. */
  draw(request: NewRequest, isSceneUnchanged: boolean): void {
    const standing = this.#standing;
    const { timePasses, tuning, present } = this.#options;
    const isRepeat =
      standing?.levels === levelsRevision() &&
      isSceneUnchanged &&
      areSameSettings(standing.request.settings, request.settings);
    if (!isRepeat || timePasses || tuning?.drawsRepeats) {
      this.#enqueue(request);
      return;
    }
    standing.repeat = request;
    // The canvas may have been cleared, or be read before this task ends.
    const { screen } = standing.request;
    if (!screen) return;
    const { device } = this.#resources.memory;
    const encoder = device.createCommandEncoder();
    present(encoder, screen);
    device.queue.submit([encoder.finish()]);
  }

  #enqueue(request: NewRequest): void {
    this.#standing = { request, levels: levelsRevision() };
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

    if (this.#waitingSteps === 0 && !this.#compiling) {
      this.#start(request);
    } else if ((this.#compiling || loads.some(Boolean)) && this.#waitingFrame) {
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
      this.checkAlive();
      if (whole && whole.lastOutOfMemory !== this.#lastOutOfMemory) throw this.#lastOutOfMemory;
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

  /** For a `read` that takes passes or copies. */
  record<Result>(commands: (passes: Passes) => Promise<Result>): Promise<Result> {
    return this.#submit((recorder) => commands(new Passes(recorder, this.#resources)));
  }

  /** From now on, everything fails with this error. */
  destroy(error: ZminError): void {
    this.#endedBy ??= error;
    destroyResources(this.#resources);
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
        while (this.#compiling) await this.#compiling;
        return step();
      })
      .finally(() => this.#waitingSteps--);
    this.#lastStep = result.catch(() => {});
    return result;
  }

  #start(request: FrameRequest): void {
    this.#resources.streamer?.forgetFailures();
    const latest = this.#drawingOf(request);
    const first = latest.presented;
    this.#latest = latest;
    latest.finished.catch((error) => {
      this.#standing = undefined;
      const isHeard = request.awaited === 'finished' || (request.awaited && latest.presented === first);
      if (!isHeard && this.#endedBy?.kind !== 'argument') this.#options.onError(error);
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
        failure = await this.#resources.streamer?.progress(performance.now() - startTime);
      } else if (passes && passes.drawn < passes.total) {
        [pass, earlier] = [passes.drawn, whole];
        if (pass === 1 && request.awaited !== 'finished')
          await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      } else {
        return whole;
      }
      for (let read: unknown; read !== this.#reading || this.#compiling; await this.#compiling) {
        read = this.#reading;
        await read;
      }
      if (this.#isOutdated(request)) return undefined;
      drawing.presented = failure ? Promise.reject(failure) : this.#drawUntilWhole(request, pass);
    }
  }

  /** Resolves to nothing if the frame lost work and a later one has taken its place. */
  async #drawUntilWhole(
    request: FrameRequest,
    pass: number,
    firstChanges?: SceneChanges,
  ): Promise<WholeFrame | undefined> {
    let changes = firstChanges;
    for (let redraws = 0; ; redraws++) {
      const lastOutOfMemory = this.#lastOutOfMemory;
      try {
        const drawn = await this.#attempt(request, pass, changes, redraws);
        if (drawn && lastOutOfMemory === this.#lastOutOfMemory) return { ...drawn, lastOutOfMemory };
      } catch (error) {
        // A frame that only shared buffers with the one that ran out of memory gets another try.
        if (error === this.#lastOutOfMemory || lastOutOfMemory === this.#lastOutOfMemory) throw error;
      }
      if (this.#isOutdated(request)) return undefined;
      changes = lastOutOfMemory === this.#lastOutOfMemory ? undefined : request.changes;
    }
  }

  /** Resolves to nothing if the frame lost work. */
  async #attempt(
    request: FrameRequest,
    pass: number,
    changes: SceneChanges | undefined,
    redraws: number,
  ): Promise<Pick<WholeFrame, 'picture' | 'stats'> | undefined> {
    this.checkAlive();
    const resources = this.#resources;
    const { memory, queues } = resources;
    const isTimed = this.#options.timePasses && memory.device.features.has('timestamp-query');
    const timer = isTimed ? memory.own('timer', '', () => new PassTimer(memory.device)) : undefined;
    let isWhole = false;
    let tell: (isWhole: boolean) => void = () => {};
    const verdict: Verdict = { isWhole: new Promise((resolve) => (tell = resolve)), hasFailed: false };
    try {
      const [picture, { counters, request: requestPages }, passMilliseconds] = await this.#submit(
        (recorder) => {
          upload(resources, changes, request.settings, this.#options);
          const { picture, feedback } = drawFrame(recorder, resources, request.settings, verdict, pass);
          if (request.changes)
            recorder.encode((encoder) => {
              request.screen = picture.image;
              this.#options.present(encoder, picture.image);
            });
          return Promise.all([picture, feedback, timer?.collect(recorder.read.bind(recorder))]);
        },
        timer,
      );
      const counts = new FrameCounts(counters);
      const keptAreWhole = await Promise.all(
        picture.layers.map(({ keptFrom, shadowsFrom }) => (keptFrom ?? shadowsFrom)?.isWhole ?? true),
      );
      isWhole = counts.isWhole && keptAreWhole.every(Boolean);
      queues.learn(counts);
      if (!isWhole) return undefined;
      const streaming = requestPages?.();
      const { samplesPerSide, passes } = request.settings;
      if (streaming) streaming.errorPixels /= samplesPerSide;
      return {
        picture,
        stats: {
          ...statsOf(counts, picture, redraws),
          ...(passes && { passes: { drawn: pass + 1, total: passes } }),
          ...(streaming && { streaming }),
          ...(passMilliseconds && { passMilliseconds }),
        },
      };
    } finally {
      verdict.hasFailed = !isWhole;
      tell(isWhole);
    }
  }

  /** Records at once, and submits as soon as the pipelines are compiled. */
  async #submit<Result>(record: (recorder: Recorder) => Promise<Result>, timer?: PassTimer): Promise<Result> {
    const resources = this.#resources;
    const { device } = resources.memory;
    const recorder = new Recorder(resources.memory, timer);
    let played: Promise<unknown> | undefined;
    const recorded = checked(device, () => {
      const result = record(recorder);
      const { compiling } = recorder;
      if (!compiling) {
        recorder.play();
        return result;
      }
      const settled = compiling.catch(() => {}).then(() => (this.#compiling = undefined));
      played = compiling.then(() => {
        this.checkAlive();
        return checked(device, async () => recorder.play());
      });
      this.#compiling = settled;
      return result;
    });
    try {
      return (await Promise.all([recorded, played]))[0];
    } catch (error) {
      if (this.#endedBy) throw this.#endedBy;
      if (error instanceof OutOfMemory && resources === this.#resources) {
        this.#lastOutOfMemory = error;
        this.#standing = undefined;
        this.#resources = afterOutOfMemory(resources, this.#options);
      }
      throw error;
    }
  }
}
