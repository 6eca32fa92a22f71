// Draws one pass of a frame until it is whole: again if a queue overflowed, and afresh if the GPU ran out of memory.

import { mat4d } from 'wgpu-matrix';
import { ZminError } from '../errors.ts';
import { checked, OutOfMemory } from '../gpu/device.ts';
import type { Image } from '../gpu/image.ts';
import { PassTimer } from '../gpu/pass-timer.ts';
import { Recorder } from '../gpu/recorder.ts';
import { Scene, type SceneChanges } from '../scene/scene.ts';
import { keptOnlyWhole, type Picture, type Verdict } from './composite.ts';
import { drawFrame } from './frame.ts';
import { type PictureSettings, pictureSettings } from './options/picture-settings.ts';
import { Passes, type Resources } from './passes.ts';
import { FrameCounts } from './queues.ts';
import type { RendererOptions } from './renderer-options.ts';
import {
  afterOutOfMemory,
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

/** A picture that lost no work. */
export interface WholeFrame {
  picture: Picture;
  stats: FrameStats;
  /** As it stood when the picture was drawn. */
  lastOutOfMemory: OutOfMemory | undefined;
}

export interface DrawerOptions extends ResourceOptions, Pick<RendererOptions, 'timePasses'> {
  present: (encoder: GPUCommandEncoder, screen: Image) => void;
  onError: (error: Error) => void;
}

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

export class FrameDrawer {
  /** Set while recorded commands wait for their pipelines. Nothing else may be recorded meanwhile. */
  compiling: Promise<unknown> | undefined;
  /** All that was drawn before it is gone. */
  lastOutOfMemory: OutOfMemory | undefined;
  endedBy: ZminError | undefined;
  readonly #options: DrawerOptions;
  #resources: Resources;

  constructor(device: GPUDevice, options: DrawerOptions) {
    this.#options = options;
    this.#resources = createResources(device, options);
    device.lost.then(({ message }) => {
      this.endedBy ??= new ZminError('device', `the GPU device was lost: ${message.split('\n')[0]}`);
      this.streamer?.stop();
    });
  }

  get streamer(): Resources['streamer'] {
    return this.#resources.streamer;
  }

  checkAlive(): void {
    if (this.endedBy) throw this.endedBy;
  }

  /** For a read that takes passes or copies. */
  record<Result>(commands: (passes: Passes) => Promise<Result>): Promise<Result> {
    return this.#submit((recorder) => commands(new Passes(recorder, this.#resources)));
  }

  /** The canvas may have been cleared since, or be read before this task ends. */
  presentAgain({ screen }: FrameRequest): void {
    if (!screen) return;
    const { device } = this.#resources.memory;
    const encoder = device.createCommandEncoder();
    this.#options.present(encoder, screen);
    device.queue.submit([encoder.finish()]);
  }

  /** From now on, everything fails with this error. */
  destroy(error: ZminError): void {
    this.endedBy ??= error;
    destroyResources(this.#resources);
  }

  /** Resolves to nothing if the frame lost work and a later one has taken its place. */
  async drawUntilWhole(
    request: FrameRequest,
    pass: number,
    isOutdated: () => boolean,
    firstChanges?: SceneChanges,
  ): Promise<WholeFrame | undefined> {
    let changes = firstChanges;
    for (let redraws = 0; ; redraws++) {
      const lastOutOfMemory = this.lastOutOfMemory;
      try {
        const drawn = await this.#attempt(request, pass, changes, redraws);
        if (drawn && lastOutOfMemory === this.lastOutOfMemory) return { ...drawn, lastOutOfMemory };
      } catch (error) {
        // A frame that only shared buffers with the one that ran out of memory gets another try.
        if (error === this.lastOutOfMemory || lastOutOfMemory === this.lastOutOfMemory) throw error;
      }
      if (isOutdated()) return undefined;
      changes = lastOutOfMemory === this.lastOutOfMemory ? undefined : request.changes;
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
      isWhole = (await keptOnlyWhole(picture)) && counts.isWhole;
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
      const settled = compiling.catch(() => {}).then(() => (this.compiling = undefined));
      played = compiling.then(() => {
        this.checkAlive();
        return checked(device, async () => recorder.play());
      });
      this.compiling = settled;
      return result;
    });
    try {
      return (await Promise.all([recorded, played]))[0];
    } catch (error) {
      if (this.endedBy) throw this.endedBy;
      if (error instanceof OutOfMemory && resources === this.#resources) {
        this.lastOutOfMemory = error;
        this.#resources = afterOutOfMemory(resources, this.#options);
      }
      throw error;
    }
  }
}
