import type { Vector2 } from 'zmin/viewing';

type Attributes = Record<string, string | number>;

/** Strings among the children stay text. */
export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

export interface KnobActions {
  /** The pointer's place, in the units of the drawing. */
  onDrag(place: Vector2): void;
  /** An arrow key: one step right and up. */
  onStep(step: Vector2): void;
}

const KEY_STEPS: Record<string, Vector2> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A knob's ring for fingers may reach over its neighbours, so a press goes to the knob whose centre is nearest. */
function nearestKnob(pressed: SVGCircleElement, { clientX, clientY }: PointerEvent): Element {
  const distanceTo = (knob: Element): number => {
    const { x, y, width, height } = knob.getBoundingClientRect();
    return width > 0 ? Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY) : Infinity;
  };
  const knobs = [pressed, ...(pressed.ownerSVGElement?.querySelectorAll('.knob') ?? [])];
  return knobs.reduce((nearest, knob) => (distanceTo(knob) < distanceTo(nearest) ? knob : nearest));
}

/** A dot that a pointer or the arrow keys move. */
export function createKnob(label: string, attributes: Attributes, actions: KnobActions): SVGCircleElement {
  const knob = svg('circle', {
    class: 'knob',
    r: 7,
    tabindex: 0,
    role: 'button',
    'aria-label': label,
    ...attributes,
  });
  knob.addEventListener('pointerdown', (event) => {
    event.stopPropagation();
    nearestKnob(knob, event).setPointerCapture(event.pointerId);
  });
  // Browsers ignore `touch-action` within an SVG, and would scroll.
  knob.addEventListener('touchstart', (event) => event.preventDefault(), { passive: false });
  knob.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!knob.hasPointerCapture(pointerId)) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(knob.getScreenCTM()?.inverse());
    actions.onDrag([x, y]);
  });
  knob.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    actions.onStep(KEY_STEPS[event.key]);
  });
  return knob;
}

/** Hides it if there is no place. */
export function moveKnob(knob: SVGCircleElement, place: ArrayLike<number> | undefined): void {
  knob.style.display = place ? '' : 'none';
  if (place) [knob.cx.baseVal.value, knob.cy.baseVal.value] = [place[0], place[1]];
}
