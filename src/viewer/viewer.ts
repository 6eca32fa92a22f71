import { badArgument, oneOf } from '../arguments.ts';
import type { Size } from '../gpu/image.ts';
import { choicesOf, limitsOf, memoryBudgetBytesOf } from '../render/options/flags.ts';
import { isStudio } from '../render/options/studio-options.ts';
import type { PickResult } from '../render/pick.ts';
import type { Renderer } from '../render/renderer.ts';
import type { Scene } from '../scene/scene.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import { isEmbedded, type SettingName } from './attributes.ts';
import { CameraMotion } from './camera-motion.ts';
import type { OrbitRig } from './controls/steering.ts';
import { EnvironmentLoader } from './environment-loader.ts';
import type { ViewerEventMap, ViewerInput, ViewerState } from './events.ts';
import { Loader } from './loader.ts';
import { lookFor } from './look.ts';
import { Painter } from './painter.ts';
import { Playback } from './playback.ts';
import {
  PICTURE_TYPES,
  type PictureType,
  pngOf,
  SHEET_TYPES,
  type SheetFormat,
  sheetOf,
  svgOf,
} from './saving.ts';
import { NoWebGpu, sharedDevice } from './shared-device.ts';
import { type Change, FLOWN, ViewState } from './view-state.ts';

export interface ViewerHost {
  emit<Type extends 'load' | 'progress' | 'pick'>(type: Type, detail: ViewerEventMap[Type]['detail']): void;
  /** Whether a pick selects. */
  hasPanels(): boolean;
  /** A frame of the present models is on the screen. */
  onPresented(): void;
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
  readonly motion = new CameraMotion(this.state);
  readonly loader: Loader;
  readonly painter: Painter;
  readonly rig: OrbitRig;
  /** Of the frame on the canvas. */
  camera: BuiltCamera | undefined;
  /** Whether a model has been on the canvas, and so has taken the poster's place. */
  isRevealed = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #host: ViewerHost;
  readonly #light = new EnvironmentLoader(() => this.#changed('picture'));
  /** Each returns whether it has done with waiting. */
  readonly #waiters = new Set<() => boolean>();
  #isStarted = false;
  #isOnScreen = false;
  #device: 'asked' | 'granted' | undefined;
  /** Of the frame that was last submitted. */
  #drawnScene: Scene | undefined;
  #hadLevels = false;
  #keepsView = false;
  #pixelRatio = 1;

  constructor(canvas: HTMLCanvasElement, host: ViewerHost) {
    this.#canvas = canvas;
    this.#host = host;
    this.rig = rigOf(this.state, (x, y, isDouble) => void this.#tap(x, y, isDouble));
    this.loader = new Loader({
      beforeFetching: sharedDevice,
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
      onPresented: () => this.#presented(),
      size: () => this.state.size,
      memoryBudgetBytes: () => memoryBudgetBytesOf(this.state.settings),
      goal: () => ({
        lodError:
          this.state.settings.lodError ??
          (this.loader.content.isStreamed ? STREAMED_ERROR_PIXELS : undefined),
        samples: this.samples,
        triangleCount: this.loader.content.triangleCount,
        hasLevels: this.loader.hasLevels,
        hasPasses: isStudio(this.state.settings),
      }),
      frame: (pixelRatio) => {
        const { scene, camera, settings } = this.state;
        [this.camera, this.#drawnScene] = [camera, scene];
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

  get lacksWebGpu(): boolean {
    return (this.painter.failure ?? this.loader.failure) instanceof NoWebGpu;
  }

  /** At rest. The passes of the studio look smooth its edges by themselves. */
  get samples(): 1 | 4 {
    const { settings } = this.state;
    return settings.samples ?? (isEmbedded(settings) && !isStudio(settings) ? 4 : 1);
  }

  /** Whether it is to do no work. One that is no embed draws off screen too, for a screenshot of the whole page. */
  get isAsleep(): boolean {
    return !this.#isOnScreen && this.#waiters.size === 0 && isEmbedded(this.state.settings);
  }

  get phase(): ViewerState {
    if (this.failure) return 'error';
    if (this.#isLoading) return 'loading';
    return this.painter.isSettled && !this.state.isFlying ? 'final' : 'drawing';
  }

  start(): void {
    this.#isStarted = true;
    this.measure();
    this.painter.start();
    this.#update();
  }

  /** Frees everything on the GPU, and keeps the scene. */
  stop(): void {
    this.#isStarted = false;
    this.painter.stop();
    this.loader.cancelLevels();
    this.#update();
  }

  setOnScreen(isOnScreen: boolean): void {
    this.#isOnScreen = isOnScreen;
    this.#update();
  }

  setAttribute(name: SettingName, text: string | null): void {
    const set = (): void => this.state.setAttribute(name, text);
    if (FLOWN.includes(name)) this.fly(set);
    else set();
  }

  /** Makes a move of the camera, as a flight if one would be seen and is welcome. */
  fly(move: () => void): void {
    if (this.motion.flies) this.state.fly(move);
    else move();
    this.motion.rest();
  }

  /** What the frame on the screen has at a place in CSS pixels. It is false if that cannot be told. */
  async pickAt(x: number, y: number): Promise<PickResult | undefined | false> {
    const { scene, size } = this.state;
    const { renderer } = this.painter;
    if (!renderer || this.loader.isLoading) return false;
    // What makes a pick fail makes frames fail too, and is reported with those.
    const picked = await renderer
      .pickIn('presented', (x * renderer.width) / size.width, (y * renderer.height) / size.height)
      .catch(() => false as const);
    return scene === this.state.scene && picked;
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

  async toSheet(format: SheetFormat): Promise<Blob> {
    oneOf(format, Object.keys(SHEET_TYPES), 'format');
    await this.#until(
      () => !this.loader.isLoading,
      () => undefined,
    );
    return sheetOf(this.state, format);
  }

  #presented(): void {
    if (this.#drawnScene !== this.state.scene || this.loader.content.models.length === 0) return;
    this.isRevealed = true;
    this.#host.onPresented();
    this.#update();
  }

  /** An environment is not fetched either, until it is known that it can be used. */
  #askForDevice(): void {
    this.#device = 'asked';
    sharedDevice().then(
      () => {
        this.#device = 'granted';
        this.#update();
      },
      () => {},
    );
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
    const isSeen = this.#isStarted && this.#isOnScreen;
    const isAwake = this.#isStarted && !this.isAsleep;
    if (isAwake && !this.#device) this.#askForDevice();
    if (this.#device === 'granted' || painter.renderer) this.#light.follow(this.state.settings.environment);
    painter.setPaused(!isAwake);
    this.playback.setStarted(isSeen);
    this.motion.setRunning(isSeen && this.isRevealed && !painter.failure);
    this.motion.update();
    if (loader.hasLevels !== this.#hadLevels) {
      this.#hadLevels = loader.hasLevels;
      if (isStudio(this.state.settings)) painter.invalidate();
      else if (loader.wantsLevelsAtRest(this.#errorAtRest)) painter.reconsider();
    }
    this.#host.onChange();
    // Later, so that attributes which are set one after another count as one change.
    queueMicrotask(() => {
      if (this.#isStarted && !this.isAsleep) loader.provideLevels(this.#errorAtRest);
      for (const waiter of this.#waiters) if (waiter()) this.#waiters.delete(waiter);
    });
  }

  async #tap(x: number, y: number, isDouble: boolean): Promise<void> {
    const { state } = this;
    const picked = await this.pickAt(x, y);
    if (picked === false) return;
    if (isDouble) {
      if (picked) state.pivotAbout(picked.point);
      return;
    }
    state.picked = picked;
    if (state.ends) {
      if (picked) state.addEnd(picked.point);
    } else if (this.#host.hasPanels() && this.loader.content.objectCount > 1) {
      state.select(picked?.object);
    }
    this.#host.emit('pick', picked ?? null);
  }
}
