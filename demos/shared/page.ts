import { ZminError } from 'zmin';

const PICTURES = import.meta.glob<string>('../pictures/*.jpg', {
  eager: true,
  query: '?url',
  import: 'default',
});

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

/** What answers to a visitor, and so must wait until the page has started. */
const CONTROLS = 'form, fieldset, .stage, #picture, #panel';
/** The viewer's words. */
const WITHOUT_WEBGPU = 'This browser cannot show the model in 3D.';

function setInert(isInert: boolean): void {
  for (const control of document.querySelectorAll<HTMLElement>(CONTROLS)) control.inert = isInert;
  // After Back, a browser would put old values into new controls without telling the page.
  for (const input of document.querySelectorAll('input, select')) input.setAttribute('autocomplete', 'off');
}

function disableControls(): void {
  for (const control of document.querySelectorAll('button, input, select'))
    control.setAttribute('disabled', '');
}

/** A visitor gets one sentence, and the page's picture in place of its controls. A developer gets the reason. */
function showWithoutWebGpu(): void {
  const reason = navigator.gpu
    ? 'WebGPU found no adapter; chrome://gpu says what is blocked'
    : 'there is no WebGPU; it needs a current browser, and an https or localhost page';
  console.warn(`zmin: ${reason}`);
  disableControls();
  document.body.classList.add('without-webgpu');
  showStatus('failed', WITHOUT_WEBGPU);
  const src = PICTURES[`../pictures/${document.body.dataset.demo}.jpg`];
  byId('status').after(element('img', { id: 'still', src, alt: 'How this page looks with WebGPU' }));
}

/** Runs a page's code, unless the WebGPU that it needs is missing. Its controls work from its first picture on. */
export async function startPage(
  start: () => Promise<void> | void,
  { needsWebGpu = true } = {},
): Promise<void> {
  setInert(true);
  if (needsWebGpu && !(await navigator.gpu?.requestAdapter().catch(() => null))) return showWithoutWebGpu();
  try {
    await start();
    setInert(false);
  } catch (error) {
    setInert(true);
    disableControls();
    showFailure(error);
  }
}

/** Sets the page's status line. Styles, and programs that drive the page, go by its `data-state`. */
export function showStatus(state: 'busy' | 'ready' | 'failed', text = ''): void {
  const status = byId('status');
  if (state === 'ready' && status.dataset.state !== state) setInert(false);
  status.dataset.state = state;
  status.textContent = text;
}

export function showFailure(error: unknown): void {
  showStatus('failed', error instanceof Error ? error.message : String(error));
  if (!(error instanceof ZminError)) console.error(error);
}
