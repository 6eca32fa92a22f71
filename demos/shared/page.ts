import { ZminError } from 'zmin';

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Strings among the children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Sets the page's status line. Styles, and programs that drive the page, go by its `data-state`. */
export function showStatus(state: 'busy' | 'ready' | 'failed', text = ''): void {
  const status = byId('status');
  status.dataset.state = state;
  status.textContent = text;
}

export function showFailure(error: unknown): void {
  showStatus('failed', error instanceof Error ? error.message : String(error));
  if (!(error instanceof ZminError)) console.error(error);
}
