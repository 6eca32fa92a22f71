import type { ViewState } from './view-state.ts';

const FLIGHT_MILLISECONDS = 600;
/** As in <model-viewer>. */
const USUAL = { delayMilliseconds: 3000, degreesPerSecond: 180 / 32 };
/** A frame that comes later than this was held up, and does not make the model leap. */
const MAX_STEP_MILLISECONDS = 250;

/** Moves the camera by itself: to a new place, or round and round. It does neither for a visitor who asks for less motion. */
export class CameraMotion {
  readonly #state: ViewState;
  readonly #reduced = matchMedia('(prefers-reduced-motion: reduce)');
  #watching: AbortController | undefined;
  #frame: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #restTime = 0;
  #isHeld = false;

  constructor(state: ViewState) {
    this.#state = state;
  }

  /** Whether a change of place is flown, and not leapt. */
  get flies(): boolean {
    return this.#watching !== undefined && !this.#reduced.matches;
  }

  /** It runs only while there is a model on the screen. */
  setRunning(isRunning: boolean): void {
    if (isRunning === (this.#watching !== undefined)) return;
    this.#watching?.abort();
    this.#watching = isRunning ? new AbortController() : undefined;
    if (this.#watching) this.#reduced.addEventListener('change', () => this.update(), this.#watching);
    this.rest();
  }

  /** The turning waits for its delay again. While it `isHeld`, it waits for good. */
  rest(isHeld = this.#isHeld): void {
    [this.#restTime, this.#isHeld] = [performance.now(), isHeld];
    this.update();
  }

  /** After any change that may start or end a motion. */
  update(): void {
    if (this.#frame === undefined) this.#schedule();
  }

  /** It is endless if the model is not to turn. */
  get #millisecondsToTurning(): number {
    const { autoRotate, autoRotateDelay = USUAL.delayMilliseconds } = this.#state.settings;
    return autoRotate && this.flies && !this.#isHeld
      ? this.#restTime + autoRotateDelay - performance.now()
      : Infinity;
  }

  #schedule(lastTime?: number): void {
    const state = this.#state;
    clearTimeout(this.#timer);
    if (!this.flies) state.advanceFlight(1);
    const wait = state.isFlying ? 0 : this.#millisecondsToTurning;
    if (wait > 0) {
      this.#frame = undefined;
      if (wait < Infinity) this.#timer = setTimeout(() => this.update(), wait);
      return;
    }
    this.#frame = requestAnimationFrame((time) => {
      const step = Math.min(time - (lastTime ?? time), MAX_STEP_MILLISECONDS);
      const { rotationPerSecond = USUAL.degreesPerSecond } = state.settings;
      if (state.isFlying) state.advanceFlight(step / FLIGHT_MILLISECONDS);
      else if (this.#millisecondsToTurning <= 0) state.spin((-rotationPerSecond * step) / 1000);
      this.#schedule(time);
    });
  }
}
