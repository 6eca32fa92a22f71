import { finite } from '../arguments.ts';
import { CHOICE_OPTIONS } from '../io/choices.ts';
import type { Scene } from '../scene/scene.ts';
import { ATTRIBUTES } from './attributes.ts';
import { watchSize } from './controls/draw-on-demand.ts';
import { orbitControls } from './controls/orbit-controls.ts';
import type { ViewerEventMap, ViewerInput, ViewerState } from './events.ts';
import { Face } from './ui/face.ts';
import { UrlKeeper } from './url-keeper.ts';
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

  constructor() {
    super();
    const canvas = document.createElement('canvas');
    this.#viewer = new Viewer(canvas, {
      emit: (type, detail) => this.dispatchEvent(new CustomEvent(type, { detail })),
      hasPanels: () => this.#hasPanels,
      onChange: () => this.#changed(),
    });
    const open = (input: ViewerInput): void => void this.load(input).catch(() => {});
    this.#face = new Face(
      this.attachShadow({ mode: 'open', delegatesFocus: true }),
      canvas,
      this.#viewer,
      open,
    );
    orbitControls(canvas, this.#viewer.rig);
  }

  /** The URL of a model. It reflects the attribute. */
  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(src: string) {
    this.setAttribute('src', src);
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
    this.#takeSource();
    return this.#viewer.finished();
  }

  /** Draws again, after a change to `scene`. */
  redraw(): void {
    this.#viewer.state.changeParts();
  }

  /** The last frame as a PNG, or a hidden-line drawing of the view as an SVG. */
  toBlob(type: 'image/png' | 'image/svg+xml' = 'image/png'): Promise<Blob> {
    this.#takeSource();
    return this.#viewer.toBlob(type);
  }

  /** @internal */
  connectedCallback(): void {
    if (this.#connection) return;
    this.#connection = new AbortController();
    watchSize(this, () => this.#viewer.measure(), this.#connection.signal);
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
    if (setting) this.#viewer.state.setAttribute(setting.name, text);
    if (attribute === 'src' && (text !== before || this.#source !== 'taken' || this.#viewer.loader.failure)) {
      this.#source = 'due';
      this.#isRereading = false;
    }
    if (setting && setting.name in CHOICE_OPTIONS && text !== before && this.#source === 'taken') {
      this.#source = 'due';
      this.#isRereading = true;
    }
    if (attribute === 'autoplay') this.#viewer.playback.setPlaying(this.#isOn(attribute));
    if (attribute === 'keep-in-url') this.#followUrl();
    this.#face.layOut(this.#hasPanels);
    this.#changed();
  }

  get #hasPanels(): boolean {
    return !this.#isOn('bare');
  }

  #isOn(attribute: string): boolean {
    return (this.getAttribute(attribute) ?? 'false') !== 'false';
  }

  #takeSource(): void {
    if (this.#source !== 'due' || !this.#connection) return;
    // A failure is told by the event, and by `finished()`.
    this.load(...(this.src === '' ? [] : [this.src])).catch(() => {});
    this.#source = 'taken';
  }

  #followUrl(): void {
    const isWanted = this.#connection !== undefined && this.#isOn('keep-in-url');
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
      this.#report(this.#viewer.failure);
    });
  }

  #report(error: Error | undefined): void {
    if (error?.message === this.#reportedMessage) return;
    this.#reportedMessage = error?.message;
    if (error) this.dispatchEvent(new ErrorEvent('error', { error, message: error.message }));
  }
}
