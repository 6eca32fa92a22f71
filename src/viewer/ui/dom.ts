// Elements are made one by one, never from markup, so that names from files stay text.

type Attributes = Record<string, string | number>;
type Child = Node | string;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** A switch is on if it is there, unless it says "false". */
export function isOn(element: Element, attribute: string): boolean {
  return (element.getAttribute(attribute) ?? 'false') !== 'false';
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = html('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', onClick);
  return made;
}

/** Leaves the same text alone, or a screen reader would read a live region out again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function focusedNear(element: Element): Element | null {
  return (element.getRootNode() as ShadowRoot).activeElement;
}
