// Tells drags, pinches and taps apart. It knows nothing of the DOM or of cameras.

/** In CSS pixels from the element's top left corner. */
export type Place = readonly [x: number, y: number];

export type Gesture =
  | { kind: 'turn' | 'pan'; from: Place; to: Place }
  /** `factor` multiplies the distance to what is seen. */
  | { kind: 'zoom'; factor: number; at: Place }
  | { kind: 'tap' | 'double-tap'; at: Place };

export interface PointerSample {
  id: number;
  place: Place;
  milliseconds: number;
  /** As `PointerEvent.buttons`. */
  buttons: number;
  hasShift: boolean;
  isTouch: boolean;
}

export type WheelSample = Pick<WheelEvent, 'deltaY' | 'deltaMode' | 'ctrlKey'>;

const LEFT_BUTTON = 1;
/** A press that strays no further is still a tap. */
const SLACK_PIXELS = { mouse: 3, touch: 8 };
const DOUBLE_TAP_MILLISECONDS = 400;
const ZOOM_PER_WHEEL_PIXEL = 0.0015;
/** By `WheelEvent.deltaMode`: a pixel, a line, a page. */
const WHEEL_UNIT_PIXELS = [1, 32, 400];
/** A pinch on a trackpad arrives as small wheel steps with the control key down. */
const TRACKPAD_PINCH_GAIN = 6;

function midpoint(a: Place, b: Place): Place {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

/** At least a pixel, so that a ratio of two is finite. */
function gap(a: Place, b: Place): number {
  return Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1]));
}

function slackOf({ isTouch }: PointerSample): number {
  return isTouch ? SLACK_PIXELS.touch : SLACK_PIXELS.mouse;
}

export function wheelGesture({ deltaY, deltaMode, ctrlKey }: WheelSample, at: Place): Gesture {
  const pixels = deltaY * WHEEL_UNIT_PIXELS[deltaMode] * (ctrlKey ? TRACKPAD_PINCH_GAIN : 1);
  return { kind: 'zoom', factor: Math.exp(pixels * ZOOM_PER_WHEEL_PIXEL), at };
}

export class Gestures {
  /** Where each pointer that is down was last acted on. */
  readonly #places = new Map<number, Place>();
  #mayBeTap = false;
  #lastTap: PointerSample | undefined;

  press({ id, place, buttons }: PointerSample): void {
    this.#places.set(id, place);
    this.#mayBeTap = this.#places.size === 1 && buttons === LEFT_BUTTON;
  }

  move(sample: PointerSample): Gesture[] {
    const { id, place: to } = sample;
    const from = this.#places.get(id);
    if (!from || (this.#mayBeTap && gap(from, to) <= slackOf(sample))) return [];
    this.#mayBeTap = false;
    this.#places.set(id, to);

    const other = [...this.#places].find(([otherId]) => otherId !== id)?.[1];
    if (!other) {
      return [{ kind: sample.hasShift || sample.buttons !== LEFT_BUTTON ? 'pan' : 'turn', from, to }];
    }
    return [
      { kind: 'pan', from: midpoint(from, other), to: midpoint(to, other) },
      { kind: 'zoom', factor: gap(from, other) / gap(to, other), at: midpoint(to, other) },
    ];
  }

  release(sample: PointerSample): Gesture[] {
    if (!this.#places.delete(sample.id)) return [];
    const last = this.#lastTap;
    this.#lastTap = undefined;
    if (!this.#mayBeTap) return [];
    const isSecond =
      last !== undefined &&
      sample.milliseconds - last.milliseconds <= DOUBLE_TAP_MILLISECONDS &&
      gap(last.place, sample.place) <= 3 * slackOf(sample);
    if (!isSecond) this.#lastTap = sample;
    return [{ kind: isSecond ? 'double-tap' : 'tap', at: sample.place }];
  }

  cancel(id: number): void {
    this.#places.delete(id);
  }
}
