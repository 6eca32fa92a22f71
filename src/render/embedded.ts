// Draws within another engine's frame. That cannot wait, so nothing here does, and no frame is ever drawn twice.

import deliverShader, { deliverColor, deliverWithDepth } from '../../shaders/composite/deliver.wgsl';
import { badArgument, checkCallback, describe, positive } from '../arguments.ts';
import { checked, OutOfMemory } from '../gpu/device.ts';
import type { Attachments } from '../gpu/image.ts';
import { OVER, Recorder } from '../gpu/recorder.ts';
import { checkOptions } from '../option-names.ts';
import type { Scene } from '../scene/scene.ts';
import { scaled } from '../viewing/matrix.ts';
import { keptOnlyWhole, type Picture, type Verdict } from './composite.ts';
import { drawFrame, type Feedback } from './frame.ts';
import { checkedSize, checkSampleCount } from './limits.ts';
import { DRAFTING, needsDrafting, STREAMING, STUDIO } from './on-demand.ts';
import { type PictureSettings, pictureSettings } from './options/picture-settings.ts';
import type { RenderOptions } from './options/view-options.ts';
import type { Passes, Resources } from './passes.ts';
import { FrameCounts } from './queues.ts';
import { chooseAtomics } from './renderer.ts';
import type { RendererOptions } from './renderer-options.ts';
import {
  afterOutOfMemory,
  buildTwins,
  createResources,
  destroyResources,
  type ResourceOptions,
  upload,
} from './resources.ts';

/** Whose device it draws on, and who hears of it. */
export interface EmbeddedRendererOptions extends Pick<RendererOptions, 'memoryBudgetBytes' | 'onError'> {
  device: GPUDevice;
  /** @internal */
  tuning?: RendererOptions['tuning'];
  /** Called when the same frame would now come out better: pages or code have arrived, or a full queue has grown. */
  onChange?: () => void;
}

/** The caller's textures. They have one size and one sample count, and may be attached to a render pass. */
export interface RenderTarget {
  /** One of 8 bits a channel gets sRGB, as a canvas does. One that is `-srgb` or of floats gets linear colours. */
  color: GPUTexture;
  /** Of any depth format. It runs as the camera's does, and from 0 to 1 for one of -1 to 1. */
  depth?: GPUTexture;
}

/** Records a frame. It has what it kept from earlier ones only if those were whole. @internal */
export type Recording = (
  recorder: Recorder,
  resources: Resources,
  verdict: Verdict,
) => { feedback: Promise<Feedback>; picture?: Picture };

function checkTarget(target: RenderTarget): void {
  checkOptions(target, ['color', 'depth'], 'a target');
  const { color, depth } = target;
  for (const [name, texture] of Object.entries(depth ? { color, depth } : { color })) {
    if (!(texture?.usage & GPUTextureUsage.RENDER_ATTACHMENT))
      throw badArgument(
        `target.${name} must be a GPUTexture with the usage RENDER_ATTACHMENT, not ${describe(texture)}`,
      );
    if (texture.format.startsWith('depth') !== (name === 'depth'))
      throw badArgument(`target.${name} cannot have the format ${texture.format}`);
    if ((['width', 'height', 'sampleCount'] as const).some((key) => texture[key] !== color[key]))
      throw badArgument('target.color and target.depth must have one size and one sample count');
  }
}

function deliver(
  passes: Passes,
  { image, layers, settings }: Picture,
  target: RenderTarget,
  isReversed: boolean,
): void {
  const { visibility } = layers[0];
  const { view } = visibility;
  const [x, y, d, w] = scaled(view.clipSpace.windowDepth, isReversed ? -1 : 1);
  const delivery = view.memory.uniform(deliverShader.structs.Delivery, {
    depthMap: [x, y, d, w + Number(isReversed)],
    farDepth: Number(!isReversed),
    samplesPerSide: settings.samplesPerSide,
  });
  const { color, depth } = target;
  const attachments: Attachments = {
    colors: [{ texture: color, view: color.createView() }],
    depth: depth && {
      texture: depth,
      view: depth.createView(),
      compare: isReversed ? 'greater-equal' : 'less-equal',
    },
  };
  passes.draw(attachments, depth ? deliverWithDepth : (deliverColor as typeof deliverWithDepth), {
    reads: { view, visibility, delivery, image: image.view },
    constants: { DECODES: /srgb|float/.test(color.format) },
    output: { blend: OVER },
  });
}

/**
 * Draws scenes into textures that the caller owns, among the caller's own drawing.
 *
 * @example
 * const embedded = await createEmbeddedRenderer({ device });
 * const color = device.createTexture({ size: [640, 480], format: 'rgba8unorm', usage: GPUTextureUsage.RENDER_ATTACHMENT });
 * embedded.render(scene, { camera }, { color });
 */
export class EmbeddedRenderer {
  readonly #options: ResourceOptions &
    Required<Pick<EmbeddedRendererOptions, 'device' | 'onChange' | 'onError'>>;
  #resources: Resources;
  #uploaded: { scene: Scene; revision: number; isStudio: boolean } | undefined;
  #isDestroyed = false;
  #lastMessage: string | undefined;

  /** @internal */
  constructor(options: EmbeddedRendererOptions) {
    const { device, onChange = () => {}, onError = console.error } = options;
    this.#options = { ...options, onChange, onError, atomics: chooseAtomics(device), format: 'rgba8unorm' };
    this.#resources = createResources(device, this.#options);
    device.lost.then(() => this.destroy());
  }

  /**
   * Submits the frame before it returns. It is blended over what the target holds, wherever it is not behind that.
   * The options are those of `Renderer.render`, for one view. The background is transparent unless one is given, and the
   * studio look has one pass unless more are.
   */
  render(scene: Scene, options: RenderOptions, target: RenderTarget): void {
    if (this.#isDestroyed) throw badArgument('the renderer has been destroyed, or its device was lost');
    checkTarget(target);
    for (const name of ['views', 'viewport', 'scissor'] as const)
      if (Object(options)[name])
        throw badArgument(`an embedded renderer fills its target, and takes no ${name}`);
    const { device } = this.#options;
    const { width, height } = checkedSize(device, target.color.width, target.color.height);
    const settings = pictureSettings(scene, { background: 'transparent', ...options }, width, height, 1);
    if (settings.samplesPerSide > 1) checkSampleCount(device, settings);

    const loads = [
      needsDrafting(settings) && DRAFTING.load(),
      !!settings.passes && STUDIO.load(),
      !!settings.passes &&
        buildTwins(scene.changesSince(this.#revisionOf(scene, settings)), this.#options.onError),
    ].filter(Boolean);
    if (loads.length > 0) {
      Promise.all(loads).then(() => this.#tell());
      return;
    }
    const isReversed = options.camera?.depth === 'reversed';
    for (let pass = 0, last = (settings.passes ?? 1) - 1; pass <= last; pass++)
      this.submit(scene, settings, this, (recorder, resources, verdict) =>
        drawFrame(
          recorder,
          resources,
          settings,
          verdict,
          pass,
          (passes, picture) => pass === last && deliver(passes, picture, target, isReversed),
        ),
      );
  }

  /** Frees everything of its own on the GPU. The device and the targets stay the caller's. */
  destroy(): void {
    if (!this.#isDestroyed) destroyResources(this.#resources);
    this.#isDestroyed = true;
    this.#uploaded = undefined;
  }

  /** @internal The pages that a requester has asked for stay until it asks again, or is forgotten. Without one, none is asked for. */
  submit(scene: Scene, settings: PictureSettings, requester: object | undefined, record: Recording): void {
    if (this.#isDestroyed) return;
    const resources = this.#resources;
    const changes = scene.changesSince(this.#revisionOf(scene, settings));
    this.#uploaded = { scene, revision: changes.revision, isStudio: !!settings.passes };
    const startTime = performance.now();
    const verdict = { hasFailed: false } as Verdict;

    const drawn = checked(this.#options.device, async () => {
      const recorder = new Recorder(resources.memory, undefined, true);
      upload(resources, changes, settings, this.#options);
      const { feedback, picture } = record(recorder, resources, verdict);
      recorder.play();
      const { counters, request } = await feedback;
      const counts = new FrameCounts(counters);
      resources.queues.learn(counts);
      return { isWhole: counts.isWhole && (!picture || (await keptOnlyWhole(picture))), request };
    });
    verdict.isWhole = drawn.then(
      ({ isWhole }) => isWhole,
      () => false,
    );
    verdict.isWhole.then((isWhole) => (verdict.hasFailed = !isWhole));

    drawn
      .then(async ({ isWhole, request }) => {
        if (isWhole && (!requester || request?.(requester).isFinal !== false)) return;
        const failure = isWhole && (await resources.streamer?.progress(performance.now() - startTime));
        if (!failure) return this.#tell();
        resources.streamer?.forgetFailures();
        throw failure;
      })
      .catch((error: Error) => {
        if (this.#isDestroyed) return;
        if (error instanceof OutOfMemory && resources === this.#resources)
          this.#resources = afterOutOfMemory(resources, this.#options);
        // An animation would repeat it with every frame.
        if (error.message !== this.#lastMessage) this.#options.onError(error);
        this.#lastMessage = error.message;
      });
  }

  /** @internal */
  forget(requester: object): void {
    this.#resources.streamer?.forget(requester);
  }

  #revisionOf(scene: Scene, { passes }: PictureSettings): number | undefined {
    return this.#uploaded?.scene === scene && this.#uploaded.isStudio === !!passes
      ? this.#uploaded.revision
      : undefined;
  }

  #tell(): void {
    if (!this.#isDestroyed) this.#options.onChange();
  }
}

/**
 * Makes a renderer for a device that is in use already. It leaves that device's error handler alone.
 *
 * @example
 * const embedded = await createEmbeddedRenderer({ device, onChange: () => console.log('draw again') });
 */
export async function createEmbeddedRenderer(options: EmbeddedRendererOptions): Promise<EmbeddedRenderer> {
  checkOptions(
    options,
    ['device', 'memoryBudgetBytes', 'onChange', 'onError', 'tuning'],
    'createEmbeddedRenderer',
    ['tuning'],
  );
  if (typeof options.device?.createBuffer !== 'function')
    throw badArgument(`device must be a GPUDevice, not ${describe(options.device)}`);
  if (options.memoryBudgetBytes !== undefined) positive(options.memoryBudgetBytes, 'memoryBudgetBytes');
  for (const name of ['onChange', 'onError'] as const) checkCallback(options[name], name);
  await STREAMING.load();
  return new EmbeddedRenderer(options);
}
