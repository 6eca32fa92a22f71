import { vec3d } from 'wgpu-matrix';
import { finite } from '../arguments.ts';
import { CHOICE_OPTIONS } from '../io/choices.ts';
import type { Scene } from '../scene/scene.ts';
import type { Vector3 } from '../viewing/matrix.ts';
import { rayThroughPixel } from '../viewing/project.ts';
import { ATTRIBUTES, type SettingName } from './attributes.ts';
import { type CameraOrbit, orbitOf, type Triple, tripleOf } from './camera-orbit.ts';
import type { ViewerEventMap, ViewerInput, ViewerState } from './events.ts';
import { lookFor } from './look.ts';
import { isOn } from './ui/dom.ts';
import { Face } from './ui/face.ts';
import { UrlKeeper } from './url-keeper.ts';
import { linkTo } from './url-state.ts';
import { Viewer } from './viewer.ts';

/** `HTMLElement`, with the types of the viewer's events. */
interface TypedElement extends HTMLElement {
  addEventListener<Type extends keyof ViewerEventMap>(
    type: Type,
    listener: (event: ViewerEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<HTMLElement['addEventListener']>): void;
  removeEventListener<Type extends keyof ViewerEventMap>(
    type: Type,
    listener: (event: ViewerEventMap[Type]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(...args: Parameters<HTMLElement['removeEventListener']>): void;
}

/** A lazy viewer starts this far from the screen, so that it is ready when it gets there. */
const WAKING_MARGIN = '100px';
/** A change of these reads the model again. */
const READING: readonly string[] = [...Object.keys(CHOICE_OPTIONS), 'variantName' satisfies SettingName];

// A server that renders pages imports this module too, and has no DOM.
const BaseElement = (globalThis.HTMLElement ?? Object) as new () => TypedElement;

/**
 * `<zmin-viewer>`: shows models, with controls and panels. Its attributes are the flags of `zmin render`.
 *
 * @example
 * document.body.innerHTML = '<zmin-viewer src="part.stl" view="iso" draw-style="drawing"></zmin-viewer>';
 * await document.querySelector('zmin-viewer')?.finished();
 */
export class ZminViewer extends BaseElement {
  /** @internal */
  static readonly observedAttributes = [
    'src',
    'bare',
    'keep-in-url',
    'autoplay',
    ...ATTRIBUTES.map((each) => each.attribute),
  ];

  readonly #viewer: Viewer;
  readonly #face: Face;
  /** Ends what listens to the page. There is one while the element is in a document. */
  #connection: AbortController | undefined;
  #urlKeeper: UrlKeeper | undefined;
  /** `due`: it is yet to be asked for. `taken`: the last load was of it. */
  #source: 'due' | 'taken' | undefined;
  /** Set while that is so only for another variant or pose. */
  #isRereading = false;
  #isRefreshDue = false;
  #reportedMessage: string | undefined;
  #reportedCamera: string | undefined;

  constructor() {
    super();
    const canvas = document.createElement('canvas');
    this.#viewer = new Viewer(canvas, {
      emit: (type, detail) => this.dispatchEvent(new CustomEvent(type, { detail })),
      hasPanels: () => this.#hasPanels,
      onPresented: () => this.#face.hotspots.test(),
      onChange: () => this.#changed(),
    });
    const open = (input: ViewerInput): void => void this.load(input).catch(() => {});
    this.#face = new Face(
      this.attachShadow({ mode: 'open', delegatesFocus: true }),
      canvas,
      this.#viewer,
      open,
    );
  }

  /** The URL of a model. It reflects the attribute. */
  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(src: string) {
    this.setAttribute('src', src);
  }

  /** Where the camera is, such as `'45deg 75deg 2m'`. It reflects the attribute, and setting it flies there. */
  get cameraOrbit(): string {
    return this.getAttribute('camera-orbit') ?? 'auto';
  }

  set cameraOrbit(text: string) {
    this.setAttribute('camera-orbit', text);
  }

  /** What the camera looks at, such as `'0 1.5 0'`. It reflects the attribute, and setting it flies there. */
  get cameraTarget(): string {
    return this.getAttribute('camera-target') ?? 'auto';
  }

  set cameraTarget(text: string) {
    this.setAttribute('camera-target', text);
  }

  /** From top to bottom, such as `'30deg'`. It reflects the attribute, and setting it zooms there. */
  get fieldOfView(): string {
    return this.getAttribute('field-of-view') ?? 'auto';
  }

  set fieldOfView(text: string) {
    this.setAttribute('field-of-view', text);
  }

  /** Where the camera is now, wherever the visitor has moved it. */
  getCameraOrbit(): CameraOrbit {
    const { viewpoint, settings } = this.#viewer.state;
    return orbitOf(viewpoint.pose, settings.up);
  }

  /** What the camera looks at now. */
  getCameraTarget(): Triple {
    return tripleOf(this.#viewer.state.viewpoint.pose.target);
  }

  /** The present angle from top to bottom, in degrees. */
  getFieldOfView(): number {
    return this.#viewer.state.viewpoint.fovYDegrees;
  }

  /** Ends a flight of the camera at its goal. */
  jumpCameraToGoal(): void {
    this.#viewer.state.advanceFlight(1);
  }

  /** The page's address with the present view in it. A viewer with `keep-in-url` opens at that view. */
  toLink(): string {
    return linkTo(this.#viewer.state);
  }

  /**
   * The surface under a point of the window, as a hotspot's `data-position` and `data-normal` take it. Null if there is none.
   *
   * @example
   * viewer.onclick = ({ clientX, clientY }) => console.log(`${viewer.positionAndNormalFromPoint(clientX, clientY)?.position}`);
   */
  positionAndNormalFromPoint(clientX: number, clientY: number): { position: Triple; normal: Triple } | null {
    const { scene, camera, settings } = this.#viewer.state;
    const { x, y, width, height } = this.#face.pictureBox;
    if (width * height === 0) return null;
    const ray = rayThroughPixel([finite(clientX, 'clientX'), finite(clientY, 'clientY')], camera, {
      x,
      y,
      width,
      height,
    });
    const hit = scene.raycast(ray, lookFor(settings, 1));
    if (!hit) return null;
    // A surface may be seen from its back.
    const side = vec3d.dot(hit.normal, ray.direction) > 0 ? -1 : 1;
    return {
      position: tripleOf(hit.point),
      normal: tripleOf(hit.normal.map((value) => side * value + 0) as Vector3),
    };
  }

  /** Also kept in the `state` attribute, for styles and selectors. */
  get state(): ViewerState {
    return this.#source === 'due' ? 'loading' : this.#viewer.phase;
  }

  /** What is shown. Each load makes a new one. After changing it, call `redraw`. */
  get scene(): Scene {
    return this.#viewer.state.scene;
  }

  /** The time of the animation, in seconds. Setting it moves the parts there. */
  get currentTime(): number {
    return this.#viewer.playback.seconds;
  }

  set currentTime(seconds: number) {
    this.#viewer.playback.seek(finite(seconds, 'currentTime'));
  }

  /** Of the animation, in seconds. It is 0 if no part moves. */
  get duration(): number {
    return this.#viewer.playback.durationSeconds;
  }

  /** Whether the animation stands still. */
  get paused(): boolean {
    return !this.#viewer.playback.isPlaying;
  }

  /** Plays the animation of the parts in a loop, from `currentTime` on. `finished()` then waits for a pause. */
  play(): void {
    this.#viewer.playback.setPlaying(true);
  }

  /** Stops the animation where it is. */
  pause(): void {
    this.#viewer.playback.setPlaying(false);
  }

  /**
   * Shows these models in place of the earlier ones, which stay if this fails. A later load cancels it.
   *
   * @example
   * input.onchange = () => input.files && viewer.load(input.files);
   */
  load(...inputs: ViewerInput[]): Promise<void> {
    this.#source = undefined;
    this.#reportedMessage = undefined;
    const keepsView = this.#isRereading;
    this.#isRereading = false;
    return this.#viewer.load(inputs, keepsView);
  }

  /** Resolves once the models are loaded and the last, sharpest frame is on the screen. Rejects on an error. */
  finished(): Promise<void> {
    this.#takeSource(true);
    return this.#viewer.finished();
  }

  /** Draws again, after a change to `scene`. */
  redraw(): void {
    this.#viewer.state.changeParts();
  }

  /** The last frame as a PNG, or a hidden-line drawing of the view as an SVG. */
  toBlob(type: 'image/png' | 'image/svg+xml' = 'image/png'): Promise<Blob> {
    this.#takeSource(true);
    return this.#viewer.toBlob(type);
  }

  /** A dimensioned sheet, as `zmin draw --sheet` makes it. The attributes of the same names choose its paper and views. */
  toSheet(format: 'svg' | 'pdf' | 'dxf' = 'svg'): Promise<Blob> {
    this.#takeSource(true);
    return this.#viewer.toSheet(format);
  }

  /** @internal */
  connectedCallback(): void {
    if (this.#connection) return;
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    const observer = new IntersectionObserver(
      (entries) => this.#viewer.setOnScreen(entries.at(-1)?.isIntersecting ?? false),
      {
        rootMargin: WAKING_MARGIN,
      },
    );
    observer.observe(this);
    signal.addEventListener('abort', () => observer.disconnect());
    this.#face.connect(signal);
    this.#followUrl();
    this.#viewer.start();
  }

  /** @internal */
  disconnectedCallback(): void {
    // One that is only being moved is back by then.
    queueMicrotask(() => {
      if (this.isConnected || !this.#connection) return;
      this.#connection.abort();
      this.#connection = undefined;
      this.#followUrl();
      if (this.#source === 'taken' && this.#viewer.loader.isLoading) {
        this.#viewer.loader.cancel();
        this.#source = 'due';
      }
      this.#viewer.stop();
    });
  }

  /** @internal */
  attributeChangedCallback(attribute: string, before: string | null, text: string | null): void {
    const setting = ATTRIBUTES.find((each) => each.attribute === attribute);
    if (setting) this.#viewer.setAttribute(setting.name, text);
    if (attribute === 'src' && (text !== before || this.#source !== 'taken' || this.#viewer.loader.failure)) {
      this.#source = 'due';
      this.#isRereading = false;
    }
    if (setting && READING.includes(setting.name) && text !== before && this.#source === 'taken') {
      this.#source = 'due';
      this.#isRereading = true;
    }
    if (attribute === 'autoplay') this.#viewer.playback.setPlaying(isOn(this, attribute));
    if (attribute === 'keep-in-url') this.#followUrl();
    this.#face.layOut(this.#hasPanels);
    this.#changed();
  }

  get #hasPanels(): boolean {
    return !isOn(this, 'bare');
  }

  #takeSource(isNeeded = false): void {
    const isLazy = this.#viewer.isAsleep && this.#viewer.state.settings.loading !== 'eager';
    if (this.#source !== 'due' || !this.#connection || (isLazy && !isNeeded)) return;
    // A failure is told by the event, and by `finished()`.
    this.load(...(this.src === '' ? [] : [this.src])).catch(() => {});
    this.#source = 'taken';
  }

  #followUrl(): void {
    const isWanted = this.#connection !== undefined && isOn(this, 'keep-in-url');
    if (isWanted) {
      this.#urlKeeper ??= new UrlKeeper(this.#viewer.state, (notice) => this.#face.tell(notice));
    } else {
      this.#urlKeeper?.stop();
      this.#urlKeeper = undefined;
    }
  }

  /** The attribute changes at once, so that no test sees a stale `final`. The rest waits for more changes. */
  #changed(): void {
    if (!this.#connection) return;
    const { state } = this;
    if (this.getAttribute('state') !== state) this.setAttribute('state', state);
    if (this.#isRefreshDue) return;
    this.#isRefreshDue = true;
    queueMicrotask(() => {
      this.#takeSource();
      this.#isRefreshDue = false;
      this.#face.refresh();
      this.#urlKeeper?.update();
      this.#reportCamera();
      this.#report(this.#viewer.failure);
    });
  }

  #reportCamera(): void {
    const [before, now] = [this.#reportedCamera, JSON.stringify(this.#viewer.state.viewpoint)];
    this.#reportedCamera = now;
    if (now === before || !this.#viewer.isRevealed) return;
    const source = this.#face.engagement.isActing ? 'user-interaction' : 'none';
    this.dispatchEvent(new CustomEvent('camera-change', { detail: { source } }));
  }

  #report(error: Error | undefined): void {
    if (error?.message === this.#reportedMessage) return;
    this.#reportedMessage = error?.message;
    if (error) this.dispatchEvent(new ErrorEvent('error', { error, message: error.message }));
  }
}
