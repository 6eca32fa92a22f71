// Whose the wheel and a vertical swipe are: the page's, or the viewer's. And whether the visitor is at work.

import type { Viewer } from '../viewer.ts';

/** A finger cannot leave a viewer that fills the screen, so the viewer lets go by itself. */
const TOUCH_IDLE_MILLISECONDS = 4000;
const SWIPE_SLACK_PIXELS = 8;
const INPUT_TYPES = [
  'pointerdown',
  'pointermove',
  'pointerup',
  'wheel',
  'keydown',
  'click',
  'input',
] as const;

export class Engagement {
  /** Whether what happens now comes of the visitor's input. */
  isActing = false;
  readonly #viewer: Viewer;
  readonly #face: HTMLElement;
  #isEngaged = false;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  /** Where a finger went down that may yet scroll the page. */
  #swipe: PointerEvent | undefined;

  /** It hears the canvas's events on their way down, before the controls do. */
  constructor(viewer: Viewer, face: HTMLElement, canvas: HTMLElement) {
    this.#viewer = viewer;
    this.#face = face;
    for (const type of INPUT_TYPES)
      face.addEventListener(type, (event) => this.#hear(event, event.target === canvas), {
        capture: true,
        passive: true,
      });
    face.addEventListener(
      'pointerleave',
      ({ pointerType }) => pointerType !== 'touch' && this.#engage(false),
    );
    // Who works by keys has no other way to make the model stand still.
    face.addEventListener('focusin', ({ target }) =>
      viewer.motion.rest((target as Element).matches(':focus-visible')),
    );
    face.addEventListener('focusout', ({ relatedTarget }) => {
      viewer.motion.rest(false);
      if (!face.contains(relatedTarget as Node | null)) this.#engage(false);
    });
  }

  /** Whether the page has them for now. */
  get #yields(): boolean {
    const isFullScreen = (this.#face.getRootNode() as ShadowRoot).host.matches(':fullscreen');
    return this.#viewer.state.settings.touchAction === 'pan-y' && !this.#isEngaged && !isFullScreen;
  }

  refresh(): void {
    this.#face.classList.toggle('yielding', this.#yields);
  }

  #engage(isEngaged: boolean): void {
    this.#isEngaged = isEngaged;
    this.refresh();
  }

  #hear(event: Event, isOnCanvas: boolean): void {
    const { type, buttons, pointerType, key } = event as PointerEvent & KeyboardEvent;
    if (type === 'pointermove' && buttons === 0) return;
    if (isOnCanvas && this.#yields && this.#isForPage(event)) {
      event.stopPropagation();
      return;
    }
    if (type === 'click' || type === 'keydown' || (type === 'pointerdown' && pointerType !== 'touch'))
      this.#engage(key !== 'Escape' && (key !== 'Tab' || this.#isEngaged));
    clearTimeout(this.#idleTimer);
    if (pointerType === 'touch')
      this.#idleTimer = setTimeout(() => this.#engage(false), TOUCH_IDLE_MILLISECONDS);
    this.#viewer.motion.rest();
    this.isActing = true;
    setTimeout(() => {
      this.isActing = false;
    });
  }

  #isForPage(event: Event): boolean {
    // A pinch on a trackpad comes as the wheel, with the control key.
    if (event instanceof WheelEvent) return !event.ctrlKey;
    if (!(event instanceof PointerEvent) || event.pointerType !== 'touch') return false;
    if (event.type === 'pointerdown') this.#swipe = event.isPrimary ? event : undefined;
    if (event.type !== 'pointermove' || !this.#swipe) return false;
    const [across, down] = [event.clientX - this.#swipe.clientX, event.clientY - this.#swipe.clientY].map(
      Math.abs,
    );
    if (across > Math.max(down, SWIPE_SLACK_PIXELS)) this.#swipe = undefined;
    return this.#swipe !== undefined;
  }
}
