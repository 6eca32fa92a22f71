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
    knob.setPointerCapture(event.pointerId);
  });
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
