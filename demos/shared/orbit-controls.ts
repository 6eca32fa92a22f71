import { isUpsideDown, type Offset, type OrbitPose, panned, turned, zoomed } from './orbit.ts';

export interface OrbitControlsOptions {
  home: OrbitPose;
  minDistance: number;
  maxDistance: number;
  /** Across the element's shorter side. */
  fovDegrees: number;
  onChange(): void;
}

/** In CSS pixels, as events give it. */
interface Spot {
  clientX: number;
  clientY: number;
}

const RADIANS_PER_SHORTER_SIDE = 1.5 * Math.PI;
const ZOOM_PER_WHEEL_PIXEL = 0.0015;
/** By `WheelEvent.deltaMode`: a pixel, a line, a page. */
const WHEEL_UNIT_PIXELS = [1, 32, 400];
/** A pinch on a trackpad arrives as small wheel steps with the control key down. */
const TRACKPAD_PINCH_GAIN = 6;
const LEFT_BUTTON = 1;

function midpoint(a: Spot, b: Spot): Spot {
  return { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2 };
}

/** At least a pixel, so that a ratio of two is finite. */
function gap(a: Spot, b: Spot): number {
  return Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));
}

/** A drag or one finger orbits. A right or Shift drag pans and the wheel zooms; two fingers do both. */
export class OrbitControls {
  readonly #element: HTMLElement;
  readonly #options: OrbitControlsOptions;
  readonly #pointers = new Map<number, Spot>();
  #pose: OrbitPose;
  /** Makes the model follow the hand when upside down. It holds for a whole drag, so a pole causes no jolt. */
  #yawSign = 1;

  constructor(element: HTMLElement, options: OrbitControlsOptions) {
    this.#element = element;
    this.#options = options;
    this.#pose = options.home;
    element.style.touchAction = 'none';
    element.addEventListener('pointerdown', (event) => this.#press(event));
    element.addEventListener('pointermove', (event) => this.#drag(event));
    for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) {
      element.addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
    }
    element.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    element.addEventListener('contextmenu', (event) => event.preventDefault());
  }

  get pose(): OrbitPose {
    return this.#pose;
  }

  reset(): void {
    this.#moveTo(this.#options.home);
  }

  #moveTo(pose: OrbitPose): void {
    this.#pose = pose;
    this.#options.onChange();
  }

  #press(event: PointerEvent): void {
    this.#element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, event);
    this.#yawSign = isUpsideDown(this.#pose) ? -1 : 1;
  }

  #drag(to: PointerEvent): void {
    const from = this.#pointers.get(to.pointerId);
    if (!from) return;
    this.#pointers.set(to.pointerId, to);
    const other = [...this.#pointers.values()].find((spot) => spot !== to);
    if (other) {
      this.#pan(midpoint(from, other), midpoint(to, other));
      this.#zoom(gap(from, other) / gap(to, other), midpoint(to, other));
    } else if (to.shiftKey || to.buttons !== LEFT_BUTTON) {
      this.#pan(from, to);
    } else {
      this.#turn(from, to);
    }
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels =
      event.deltaY * WHEEL_UNIT_PIXELS[event.deltaMode] * (event.ctrlKey ? TRACKPAD_PINCH_GAIN : 1);
    this.#zoom(Math.exp(pixels * ZOOM_PER_WHEEL_PIXEL), event);
  }

  #turn(from: Spot, to: Spot): void {
    const rate = RADIANS_PER_SHORTER_SIDE / Math.min(this.#element.clientWidth, this.#element.clientHeight);
    const yawRadians = this.#yawSign * rate * (from.clientX - to.clientX);
    this.#moveTo(turned(this.#pose, yawRadians, rate * (to.clientY - from.clientY)));
  }

  #pan(from: Spot, to: Spot): void {
    const [start, end] = [this.#offsetAt(from), this.#offsetAt(to)];
    this.#moveTo(panned(this.#pose, [start[0] - end[0], start[1] - end[1]]));
  }

  #zoom(factor: number, anchor: Spot): void {
    const { minDistance, maxDistance } = this.#options;
    const distance = Math.min(Math.max(factor * this.#pose.distance, minDistance), maxDistance);
    this.#moveTo(zoomed(this.#pose, distance, this.#offsetAt(anchor)));
  }

  #offsetAt({ clientX, clientY }: Spot): Offset {
    const { left, top, width, height } = this.#element.getBoundingClientRect();
    const span = 2 * this.#pose.distance * Math.tan((this.#options.fovDegrees * Math.PI) / 360);
    const unitsPerPixel = span / Math.min(width, height);
    return [unitsPerPixel * (clientX - left - width / 2), unitsPerPixel * (top + height / 2 - clientY)];
  }
}
