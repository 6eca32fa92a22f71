import { vec3d } from 'wgpu-matrix';
import {
  type BuiltCamera,
  dolly,
  orbit,
  orthographic,
  type Pose,
  type ProjectionKind,
  pan,
  perspective,
  viewFromPose,
} from 'zmin/viewing';

export interface OrbitControlsOptions {
  home: Pose;
  minDistance: number;
  maxDistance: number;
  /** Across the element's shorter side. */
  fovDegrees: number;
  /** Nothing is further from the origin. A parallel camera's planes lie beyond that. */
  sceneRadius?: number;
  /** With false every drag pans. Default: true. */
  turns?: boolean;
  onChange(): void;
}

/** In CSS pixels, as events give it. */
interface Spot {
  clientX: number;
  clientY: number;
}

const DEGREES_PER_SHORTER_SIDE = 270;
const NEAR_SHARE_OF_DISTANCE = 0.01;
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
  #pose: Pose;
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

  get pose(): Pose {
    return this.#pose;
  }

  /** Both kinds show the target's plane at one size. */
  camera(aspect: number, kind: ProjectionKind = 'perspective'): BuiltCamera {
    const slope = this.#slope / Math.min(aspect, 1);
    const reach = vec3d.length(this.#pose.eye) + (this.#options.sceneRadius ?? this.#options.maxDistance);
    const fovYDegrees = (Math.atan(slope) * 360) / Math.PI;
    const projection =
      kind === 'parallel'
        ? orthographic({ height: 2 * slope * this.#distance, aspect, near: -reach, far: reach })
        : perspective({ fovYDegrees, aspect, near: NEAR_SHARE_OF_DISTANCE * this.#distance });
    return { view: viewFromPose(this.#pose), projection };
  }

  reset(): void {
    this.#moveTo(this.#options.home);
  }

  get #distance(): number {
    return vec3d.distance(this.#pose.eye, this.#pose.target);
  }

  get #slope(): number {
    return Math.tan((this.#options.fovDegrees * Math.PI) / 360);
  }

  #moveTo(pose: Pose): void {
    this.#pose = pose;
    this.#options.onChange();
  }

  #press(event: PointerEvent): void {
    this.#element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, event);
    this.#yawSign = this.#pose.up[1] < 0 ? -1 : 1;
  }

  #drag(to: PointerEvent): void {
    const from = this.#pointers.get(to.pointerId);
    if (!from) return;
    this.#pointers.set(to.pointerId, to);
    const other = [...this.#pointers.values()].find((spot) => spot !== to);
    if (other) {
      this.#pan(midpoint(from, other), midpoint(to, other));
      this.#zoom(gap(from, other) / gap(to, other), midpoint(to, other));
    } else if (to.shiftKey || to.buttons !== LEFT_BUTTON || this.#options.turns === false) {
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
    const rate = DEGREES_PER_SHORTER_SIDE / Math.min(this.#element.clientWidth, this.#element.clientHeight);
    const azimuthDegrees = this.#yawSign * rate * (from.clientX - to.clientX);
    this.#moveTo(orbit(this.#pose, { azimuthDegrees, elevationDegrees: rate * (to.clientY - from.clientY) }));
  }

  #pan(from: Spot, to: Spot): void {
    const [start, end] = [this.#offsetAt(from), this.#offsetAt(to)];
    this.#moveTo(pan(this.#pose, { right: start.right - end.right, up: start.up - end.up }));
  }

  #zoom(factor: number, anchor: Spot): void {
    const { minDistance, maxDistance } = this.#options;
    const distance = Math.min(Math.max(factor * this.#distance, minDistance), maxDistance);
    const underAnchor = pan(this.#pose, this.#offsetAt(anchor)).target;
    this.#moveTo(dolly(this.#pose, distance / this.#distance, underAnchor));
  }

  /** From the target, in the plane through it that faces the eye. */
  #offsetAt({ clientX, clientY }: Spot): { right: number; up: number } {
    const { left, top, width, height } = this.#element.getBoundingClientRect();
    const span = 2 * this.#distance * this.#slope;
    const unitsPerPixel = span / Math.min(width, height);
    return {
      right: unitsPerPixel * (clientX - left - width / 2),
      up: unitsPerPixel * (top + height / 2 - clientY),
    };
  }
}
