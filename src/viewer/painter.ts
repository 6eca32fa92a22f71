import { ZminError } from '../errors.ts';
import type { Size } from '../gpu/image.ts';
import { checkedSize } from '../render/limits.ts';
import type { PictureOptions, View } from '../render/options/view-options.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import type { FrameStats } from '../render/stats.ts';
import type { Scene } from '../scene/scene.ts';
import { DrawingLoop, sizeInPixels } from './controls/draw-on-demand.ts';
import { onDeviceLoss, sharedDevice } from './shared-device.ts';
import { type Goal, type Quality, Sharpening } from './sharpening.ts';

/** What a painter draws, and who hears of it. */
export interface Subject {
  /** In CSS pixels. */
  size(): Size;
  goal(): Goal;
  memoryBudgetBytes(): number;
  /** `pixelRatio` is the canvas's pixels to a CSS pixel. */
  frame(pixelRatio: number): { scene: Scene; options: View & PictureOptions };
  /** A frame is on the screen, and can be picked in. */
  onPresented(): void;
  /** A frame has been submitted, or `isSettled` or `failure` has changed. */
  onChange(): void;
}

/** The camera is at rest once it has not moved for this long. */
const REST_MILLISECONDS = 150;
/** A device that is lost this often with no finished picture between is given up. */
const MAX_LOSSES = 3;
/** Work on a lost device may fail a little before the loss is announced. */
const LOSS_NOTICE_MILLISECONDS = 100;

function fits(device: GPUDevice, { width, height }: Size, scale: number): boolean {
  try {
    checkedSize(device, scale * width, scale * height);
    return true;
  } catch {
    return false;
  }
}

/** One pixel for each of the screen's, or as many as the device allows. */
function canvasSizeOf(device: GPUDevice, css: Size): Size {
  for (let ratio = devicePixelRatio; ; ratio *= 0.9) {
    const size = sizeInPixels(css, ratio);
    if (fits(device, size, 1)) return size;
  }
}

function exactRatioOf({ objects, clusters }: FrameStats): number {
  const shareInView = 1 - objects.outside / Math.max(objects.total, 1);
  return Math.max(1, (shareInView * clusters.total) / Math.max(clusters.drawn, 1));
}

/** Keeps a canvas up to date, and draws nothing while it is. A lost device is replaced. */
export class Painter {
  /** Why nothing could be drawn. The next change tries again. */
  failure: Error | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #subject: Subject;
  readonly #sharpening = new Sharpening();
  readonly #loop = new DrawingLoop(
    () => this.#advance(),
    () => this.#subject.onChange(),
  );
  #renderer: Renderer | undefined;
  #isStarted = false;
  #isPaused = false;
  #isSettled = false;
  /** Set while the renderer is drawing the last frame again, as pages arrive or passes are added. */
  #isRefining = false;
  #memoryBudgetBytes = 0;
  #revision = 0;
  #lastMotionTime = -Infinity;
  #losses = 0;
  #unwatch: (() => void) | undefined;

  constructor(canvas: HTMLCanvasElement, subject: Subject) {
    this.#canvas = canvas;
    this.#subject = subject;
  }

  /** Whether the last, sharpest frame is on the screen. */
  get isSettled(): boolean {
    return this.#isSettled;
  }

  /** Of the frame on the canvas, unless that is out of date. */
  get quality(): Quality | undefined {
    return this.#sharpening.shown;
  }

  /** For reading the latest frame. */
  get renderer(): Renderer | undefined {
    return this.#renderer;
  }

  start(): void {
    this.#isStarted = true;
    this.#losses = 0;
    this.failure = undefined;
    this.invalidate();
  }

  /** Frees everything on the GPU. */
  stop(): void {
    this.#isStarted = false;
    this.#isSettled = false;
    this.#close();
  }

  /** While it is paused it draws nothing, and keeps what it has. */
  setPaused(isPaused: boolean): void {
    if (isPaused === this.#isPaused) return;
    this.#isPaused = isPaused;
    if (!isPaused && this.#isStarted && !this.#isSettled) this.#loop.request();
  }

  /** `isMotion` says that more changes are likely to follow, so a quick frame is wanted. */
  invalidate(isMotion = false): void {
    this.#revision++;
    this.#sharpening.invalidate();
    if (isMotion) this.#lastMotionTime = performance.now();
    this.reconsider();
  }

  /** After a change of the goal alone, which may need no frame. */
  reconsider(): void {
    this.#isSettled = false;
    // Without a device, the reason stays up until there is one.
    if (this.#renderer) this.failure = undefined;
    if (this.#isStarted) this.#loop.request();
  }

  async #advance(): Promise<void> {
    if (this.#isPaused) return;
    try {
      if (this.#memoryBudgetBytes !== this.#subject.memoryBudgetBytes()) this.#close();
      if (this.#isStarted) await (this.#renderer ? this.#step(this.#renderer) : this.#open());
      if (this.#isStarted && !this.#isSettled) this.#loop.request();
    } catch (error) {
      await new Promise((resolve) => setTimeout(resolve, LOSS_NOTICE_MILLISECONDS));
      // A change since then gets a try of its own.
      if (this.#isStarted && !this.#loop.isRequested) this.failure = error as Error;
    }
  }

  async #open(): Promise<void> {
    if (this.#losses >= MAX_LOSSES) {
      throw new ZminError(
        'device',
        'The GPU keeps failing. Try a smaller model or window, or reload the page.',
      );
    }
    const device = await sharedDevice();
    this.#memoryBudgetBytes = this.#subject.memoryBudgetBytes();
    // Every frame is waited for, and so reports its own failure.
    this.#renderer = await createRenderer({
      canvas: this.#canvas,
      device,
      width: 1,
      height: 1,
      memoryBudgetBytes: this.#memoryBudgetBytes,
      onError() {},
    });
    this.#unwatch = onDeviceLoss(device, () => {
      this.#losses++;
      this.#close();
      this.invalidate();
      this.#subject.onChange();
    });
    this.failure = undefined;
    if (!this.#isStarted) this.#close();
  }

  #close(): void {
    this.#unwatch?.();
    this.#renderer?.destroy();
    this.#renderer = undefined;
    this.#isRefining = false;
    this.#sharpening.invalidate();
  }

  /** Waiting for pages or passes would hold up the camera, so such a frame is looked at until it is final. */
  async #presented(renderer: Renderer): Promise<FrameStats> {
    const stats = await renderer.presented();
    this.#subject.onPresented();
    this.#isRefining = stats.streaming?.isFinal === false || stats.passes?.drawn !== stats.passes?.total;
    return stats;
  }

  async #step(renderer: Renderer): Promise<void> {
    const css = this.#subject.size();
    const size = canvasSizeOf(renderer.device, css);
    const goal = this.#subject.goal();
    if (!fits(renderer.device, size, 2)) goal.samples = 1;
    const isMoving = performance.now() - this.#lastMotionTime < REST_MILLISECONDS;
    const quality = this.#sharpening.next(goal, isMoving);
    if (!quality && this.#isRefining) {
      await this.#presented(renderer).catch((error) => {
        // The next change then asks for the pages again.
        this.#sharpening.invalidate();
        throw error;
      });
      return;
    }
    if (!quality) {
      // An animation frame has passed since the last one was drawn, so it has reached the screen.
      this.#isSettled = !isMoving;
      this.#losses = 0;
      return;
    }

    const revision = this.#revision;
    const startTime = performance.now();
    const { scene, options } = this.#subject.frame(
      Math.min(devicePixelRatio, (size.height + 1) / css.height),
    );
    renderer.resize(size.width, size.height);
    renderer.render(scene, { ...options, ...quality });
    this.#subject.onChange();
    const exactRatio = exactRatioOf(await this.#presented(renderer));
    const cost = { exactRatio, milliseconds: performance.now() - startTime };
    if (isMoving) this.#sharpening.pace(cost);
    if (revision === this.#revision) this.#sharpening.show(quality, cost);
  }
}
