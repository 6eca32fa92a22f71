// The page's own elements, pinned to points of the model. As in <model-viewer>, each has a slot whose name begins with
// "hotspot", a data-position, and maybe a data-normal.

import { vec3d } from 'wgpu-matrix';
import { unit, type Vector3 } from '../../viewing/matrix.ts';
import { project, rayThroughPixel } from '../../viewing/project.ts';
import { parseTriple } from '../camera-orbit.ts';
import type { Viewer } from '../viewer.ts';
import { heightOf } from '../viewpoint.ts';
import { html } from './dom.ts';

/** A surface hides a hotspot if it is this far in front. A moving picture may be off by nearly as much. */
const HIDING_PIXELS = 5;

interface Hotspot {
  elements: HTMLElement[];
  pin: HTMLElement;
  position: Vector3;
  normal: Vector3 | undefined;
  /** In CSS pixels, if it is within the picture. */
  place?: Vector3;
  isVisible?: boolean;
}

function tripleIn(element: HTMLElement, name: 'position' | 'normal'): Vector3 | undefined {
  const text = element.dataset[name];
  try {
    return text === undefined && name === 'normal' ? undefined : parseTriple(text ?? '');
  } catch (error) {
    console.warn(`zmin: the data-${name} of ${element.slot} is invalid. ${(error as Error).message}`);
    return undefined;
  }
}

export class Hotspots {
  readonly element = html('div', { class: 'hotspots' });
  readonly #viewer: Viewer;
  readonly #host: Element;
  #all = new Map<string, Hotspot>();
  #testing: 'once' | 'again' | undefined;

  constructor(viewer: Viewer, host: Element) {
    this.#viewer = viewer;
    this.#host = host;
  }

  connect(signal: AbortSignal): void {
    const observer = new MutationObserver((records) => {
      if (records.some(({ type, target }) => type === 'attributes' || target === this.#host)) this.#gather();
    });
    observer.observe(this.#host, {
      childList: true,
      subtree: true,
      attributeFilter: ['slot', 'data-position', 'data-normal'],
    });
    signal.addEventListener('abort', () => observer.disconnect());
    this.#gather();
  }

  /** Moves each to where the frame on the canvas has its point. */
  refresh(): void {
    const { camera, state, isRevealed, lacksWebGpu } = this.#viewer;
    this.element.hidden = !isRevealed || lacksWebGpu;
    if (!camera) return;
    for (const hotspot of this.#all.values()) {
      const place = project(hotspot.position, camera, { x: 0, y: 0, ...state.size });
      const isInside =
        place &&
        place[0] >= 0 &&
        place[0] < state.size.width &&
        place[1] >= 0 &&
        place[1] < state.size.height;
      hotspot.place = isInside ? place : undefined;
      // One that is outside stays in the order of Tab, unseen.
      hotspot.pin.classList.toggle('outside', !isInside);
      hotspot.pin.style.translate = isInside ? `${place[0]}px ${place[1]}px` : '';
    }
  }

  /** Asks the depth buffer which are hidden. The frames do not wait for that. */
  async test(): Promise<void> {
    const isBusy = this.#testing !== undefined;
    this.#testing = 'again';
    while (!isBusy && this.#testing === 'again') {
      this.#testing = 'once';
      this.refresh();
      await Promise.all(Array.from(this.#all.values(), (hotspot) => this.#testOne(hotspot)));
    }
    if (!isBusy) this.#testing = undefined;
  }

  async #testOne(hotspot: Hotspot): Promise<void> {
    const { camera, state } = this.#viewer;
    const { place, position } = hotspot;
    const picked = place && (await this.#viewer.pickAt(place[0], place[1]));
    if (picked === false || !camera) return;
    let isVisible = place !== undefined;
    if (place && picked) {
      const { direction } = rayThroughPixel(place.slice(0, 2), camera, { x: 0, y: 0, ...state.size });
      const onward = vec3d.subtract(position, picked.point);
      const slack = (HIDING_PIXELS * heightOf(state.viewpoint)) / state.size.height;
      // On a slanted surface, half a pixel aside is far ahead, but is still in its plane.
      isVisible =
        vec3d.dot(onward, direction) < slack || Math.abs(vec3d.dot(onward, picked.normal)) < slack / 4;
    }
    if (isVisible === hotspot.isVisible) return;
    hotspot.isVisible = isVisible;
    hotspot.pin.classList.toggle('behind', !isVisible);
    for (const element of hotspot.elements) {
      element.toggleAttribute(
        `data-${/^[\w-]+$/.exec(element.dataset.visibilityAttribute ?? '')?.[0] ?? 'visible'}`,
        isVisible,
      );
      element.dispatchEvent(new CustomEvent('hotspot-visibility', { detail: { visible: isVisible } }));
    }
  }

  #gather(): void {
    const earlier = this.#all;
    this.#all = new Map();
    for (const element of this.#host.querySelectorAll<HTMLElement>(':scope > [slot^="hotspot"]')) {
      const position = tripleIn(element, 'position');
      if (!position) continue;
      if (
        element.tabIndex < 0 &&
        !element.hasAttribute('tabindex') &&
        !element.querySelector('a[href], button, [tabindex]')
      )
        element.tabIndex = 0;
      const pin = earlier.get(element.slot)?.pin ?? this.#pinFor(element.slot);
      const hotspot = this.#all.get(element.slot) ?? {
        elements: [],
        pin,
        position,
        normal: tripleIn(element, 'normal'),
      };
      hotspot.elements.push(element);
      this.#all.set(element.slot, hotspot);
    }
    // A pin that stays is not moved, or what is in it would lose the focus.
    for (const [name, { pin }] of earlier) if (!this.#all.has(name)) pin.remove();
    for (const { pin } of this.#all.values()) if (!pin.parentNode) this.element.append(pin);
    void this.test();
  }

  #pinFor(name: string): HTMLElement {
    const pin = html('div', { class: 'pin', part: 'hotspot' }, html('slot', { name }));
    pin.addEventListener('focusin', ({ target }) => {
      const hotspot = this.#all.get(name);
      if (hotspot?.isVisible === false && (target as Element).matches(':focus-visible'))
        this.#bringIntoView(hotspot);
    });
    return pin;
  }

  /** Without a normal, it is looked at from the side of the model that it is on. */
  #bringIntoView({ position, normal }: Hotspot): void {
    const { state } = this.#viewer;
    const sides = [
      normal,
      vec3d.subtract(position, vec3d.midpoint(state.bounds.min, state.bounds.max)),
      [0, 0, 1],
    ];
    const side = sides.find((each) => each && vec3d.length(each) > 0) as Vector3;
    this.#viewer.fly(() => state.face(position, unit(side)));
  }
}
