import { badArgument, oneOf } from '../arguments.ts';
import type { Size } from '../gpu/image.ts';
import { choicesOf, limitsOf, memoryBudgetBytesOf } from '../render/options/flags.ts';
import { isStudio } from '../render/options/studio-options.ts';
import type { Renderer } from '../render/renderer.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import type { OrbitRig } from './controls/steering.ts';
import { EnvironmentLoader } from './environment-loader.ts';
import type { ViewerEventMap, ViewerInput, ViewerState } from './events.ts';
import { Loader } from './loader.ts';
import { lookFor } from './look.ts';
import { Painter } from './painter.ts';
import { Playback } from './playback.ts';
import { PICTURE_TYPES, type PictureType, pngOf, svgOf } from './saving.ts';
import { type Change, ViewState } from './view-state.ts';

export interface ViewerHost {
  emit<Type extends 'load' | 'progress' | 'pick'>(type: Type, detail: ViewerEventMap[Type]['detail']): void;
  /** Whether a pick selects. */
  hasPanels(): boolean;
  /** Anything may have changed. */
  onChange(): void;
}

/** A baked model rests at this error unless the page says otherwise. An exact picture would fetch all of it. */
const STREAMED_ERROR_PIXELS = 1;

/** A viewer's camera, as the controls and the keys see it. */
function rigOf(state: ViewState, onTap: (x: number, y: number, isDouble: boolean) => void): OrbitRig {
  return {
    get pose() {
      return state.viewpoint.pose;
    },
    get fovYDegrees() {
      return state.viewpoint.fovYDegrees;
    },
    get worldUp() {
      return state.settings.up;
    },
    get minDistance() {
      return state.distanceRange[0];
    },
    get maxDistance() {
      return state.distanceRange[1];
    },
    onMove: (pose) => state.moveTo(pose),
    onTap: (x, y) => onTap(x, y, false),
    onDoubleTap: (x, y) => onTap(x, y, true),
  };
}

/** Loads, draws and picks: the element without its attributes and its panels. */
export class Viewer {
  readonly state = new ViewState((change) => this.#changed(change));
  readonly playback = new Playback((change) => this.#changed(change));
  readonly loader: Loader;
  readonly painter: Painter;
  readonly rig: OrbitRig;
  /** Of the frame on the canvas. */
  camera: BuiltCamera | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #host: ViewerHost;
  readonly #light = new EnvironmentLoader(() => this.#changed('picture'));
  /** Each returns whether it has done with waiting. */
  readonly #waiters = new Set<() => boolean>();
  #isStarted = false;
  #hadLevels = false;
  #keepsView = false;
  #pixelRatio = 1;

  constructor(canvas: HTMLCanvasElement, host: ViewerHost) {
    this.#canvas = canvas;
    this.#host = host;
    this.rig = rigOf(this.state, (x, y, isDouble) => void this.#tap(x, y, isDouble));
    this.loader = new Loader({
      onChange: () => this.#update(),
      onProgress: (progress) => {
        host.emit('progress', progress);
        host.onChange();
      },
      onContent: ({ scene, models }) => {
        const { animationName, timeSeconds } = this.state.settings;
        this.playback.show(scene, animationName, timeSeconds);
        this.state.show(scene, this.#keepsView);
        host.emit('load', { models });
      },
    });
    this.painter = new Painter(canvas, {
      onChange: () => this.#update(),
      size: () => this.state.size,
      memoryBudgetBytes: () => memoryBudgetBytesOf(this.state.settings),
      goal: () => ({
        lodError:
          this.state.settings.lodError ??
          (this.loader.content.isStreamed ? STREAMED_ERROR_PIXELS : undefined),
        samples: this.state.settings.samples ?? 1,
        triangleCount: this.loader.content.triangleCount,
        hasLevels: this.loader.hasLevels,
        hasPasses: isStudio(this.state.settings),
      }),
      frame: (pixelRatio) => {
        const { scene, camera, settings } = this.state;
        this.camera = camera;
        const lodScope = settings.lodScope ?? (this.loader.content.isStreamed ? 'all' : undefined);
        return {
          scene,
          options: { camera, ...lookFor({ ...settings, lodScope }, pixelRatio, this.#light.environment) },
        };
      },
    });
  }

  get failure(): Error | undefined {
    return this.state.problem ?? this.painter.failure ?? this.loader.failure ?? this.#light.failure;
  }

  get phase(): ViewerState {
    if (this.failure) return 'error';
    if (this.#isLoading) return 'loading';
    return this.painter.isSettled ? 'final' : 'drawing';
  }

  start(): void {
    this.#isStarted = true;
    this.measure();
    this.painter.start();
    this.playback.setStarted(true);
    this.#update();
  }

  /** Frees everything on the GPU, and keeps the scene. */
  stop(): void {
    this.#isStarted = false;
    this.painter.stop();
    this.playback.setStarted(false);
    this.loader.cancelLevels();
    this.#update();
  }

  /** Follows the canvas's size and the pixel ratio. */
  measure(): void {
    const style = getComputedStyle(this.#canvas);
    const isLaidOut = this.#canvas.clientWidth > 0 && this.#canvas.clientHeight > 0;
    const [width, height] = [style.width, style.height].map(Number.parseFloat);
    const size: Size = isLaidOut ? { width, height } : this.state.size;
    const isSame = size.width === this.state.size.width && size.height === this.state.size.height;
    if (isSame && this.#pixelRatio === devicePixelRatio) return;
    this.state.size = size;
    this.#pixelRatio = devicePixelRatio;
    this.#changed(this.camera ? 'motion' : 'picture');
  }

  /** With `keepsView` they are the same models, in another variant or pose. */
  load(inputs: ViewerInput[], keepsView = false): Promise<void> {
    const { settings } = this.state;
    this.#keepsView = keepsView;
    return this.loader.load(inputs, { ...limitsOf(settings, ''), ...choicesOf(settings) });
  }

  /** Goes back to the model that was there before one that failed to load. */
  dismissFailure(): void {
    this.loader.failure = undefined;
    this.#update();
  }

  finished(): Promise<void> {
    return this.#until(
      () => this.phase === 'final',
      () => this.failure,
    );
  }

  async toBlob(type: PictureType): Promise<Blob> {
    const isVector = oneOf(type, PICTURE_TYPES, 'type') === 'image/svg+xml';
    await this.#until(
      () => (isVector ? !this.loader.isLoading : !this.#isLoading && this.painter.isSettled),
      () => (isVector ? undefined : this.painter.failure),
    );
    return isVector ? svgOf(this.state) : pngOf(this.painter.renderer as Renderer);
  }

  get #isLoading(): boolean {
    return this.loader.isLoading || this.#light.isLoading || this.loader.lacksLevelsFor(this.#errorAtRest);
  }

  /** It tells whether the last frame needs levels of detail. Shadows are always drawn from them. */
  get #errorAtRest(): number | undefined {
    const { settings } = this.state;
    return isStudio(settings) ? settings.lodError || 1 : settings.lodError;
  }

  #until(isReady: () => boolean, failureOf: () => Error | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const waiter = (): boolean => {
        // A resize observer would tell of a new size only with the next frame.
        if (this.#isStarted) this.measure();
        const failure = this.#isStarted ? failureOf() : badArgument('the viewer is not in a document');
        if (failure) reject(failure);
        else if (isReady()) resolve();
        else return false;
        return true;
      };
      this.#waiters.add(waiter);
      this.#update();
    });
  }

  #changed(change: Change): void {
    if (change !== 'ruler') this.painter.invalidate(change === 'motion');
    this.#update();
  }

  #update(): void {
    const { loader, painter } = this;
    this.#light.follow(this.state.settings.environment);
    if (loader.hasLevels !== this.#hadLevels) {
      this.#hadLevels = loader.hasLevels;
      if (isStudio(this.state.settings)) painter.invalidate();
      else if (loader.wantsLevelsAtRest(this.#errorAtRest)) painter.reconsider();
    }
    this.#host.onChange();
    // Later, so that attributes which are set one after another count as one change.
    queueMicrotask(() => {
      if (this.#isStarted) loader.provideLevels(this.#errorAtRest);
      for (const waiter of this.#waiters) if (waiter()) this.#waiters.delete(waiter);
    });
  }

  async #tap(x: number, y: number, isDouble: boolean): Promise<void> {
    const { state, painter } = this;
    const { scene, size } = state;
    const { renderer } = painter;
    if (!renderer || this.loader.isLoading) return;
    // What makes a pick fail makes frames fail too, and is reported with those.
    const picked = await renderer
      .pickIn('presented', (x * renderer.width) / size.width, (y * renderer.height) / size.height)
      .catch(() => false as const);
    if (picked === false || scene !== state.scene) return;
    if (isDouble) {
      if (picked) state.pivotAbout(picked.point);
      return;
    }
    if (state.ends) {
      if (picked) state.addEnd(picked.point);
    } else if (this.#host.hasPanels() && this.loader.content.objectCount > 1) {
      state.select(picked?.object);
    }
    this.#host.emit('pick', picked ?? null);
  }
}
