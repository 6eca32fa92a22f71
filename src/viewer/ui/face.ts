import type { ModelInput } from '../../io/loading/open-model.ts';
import { RENDER_DEFAULTS } from '../../render/options/view-options.ts';
import { steer } from '../controls/steering.ts';
import { type KeyTarget, pressKey } from '../keys.ts';
import type { PictureType } from '../saving.ts';
import type { Viewer } from '../viewer.ts';
import { labelOf, stemOf } from '../wording.ts';
import { html, svg } from './dom.ts';
import faceStyles from './face.css?inline';
import { Notices } from './notices.ts';
import panelStyles from './panels.css?inline';
import { rulerElements } from './ruler.ts';
import { Toolbar } from './toolbar.ts';
import { acceptDrops, chooseFiles, download } from './transfers.ts';

let sharedSheet: CSSStyleSheet | undefined;

function styleSheet(): CSSStyleSheet {
  if (!sharedSheet) {
    sharedSheet = new CSSStyleSheet();
    sharedSheet.replaceSync(faceStyles + panelStyles);
  }
  return sharedSheet;
}

/** All that is in the element's shadow root. */
export class Face {
  readonly #viewer: Viewer;
  readonly #canvas: HTMLCanvasElement;
  readonly #container = html('div', { class: 'face' });
  readonly #ruler = svg('svg', { class: 'ruler', 'aria-hidden': 'true' });
  /** For the `size` attribute, which the page's own styles overrule. */
  readonly #sizing = new CSSStyleSheet();
  readonly #toolbar: Toolbar;
  readonly #notices: Notices;
  readonly #keyTarget: KeyTarget;
  #hasPanels = true;

  constructor(
    root: ShadowRoot,
    canvas: HTMLCanvasElement,
    viewer: Viewer,
    open: (input: ModelInput) => void,
  ) {
    this.#viewer = viewer;
    this.#canvas = canvas;
    this.#notices = new Notices(viewer, () => chooseFiles('files', open));
    this.#toolbar = new Toolbar(canvas, {
      viewer,
      chooseFiles: (kind) => chooseFiles(kind, open),
      save: (type) => void this.#save(type),
    });
    this.#keyTarget = {
      state: viewer.state,
      steer: (gesture) => steer(viewer.rig, gesture, viewer.state.size),
      switchPanel: (name) => this.#toolbar.switchPanel(name),
      chooseFiles: () => chooseFiles('files', open),
    };

    // As an application, it gets the arrow keys from a screen reader.
    Object.assign(canvas, {
      tabIndex: 0,
      role: 'application',
      ariaRoleDescription: '3D view',
      part: 'picture',
    });
    const sight = html('div', { class: 'sight' });
    const { bar, panel } = this.#toolbar;
    const picture = html('div', { class: 'picture' }, canvas, sight, this.#ruler);
    this.#container.append(picture, ...this.#notices.elements, bar, panel);
    root.adoptedStyleSheets = [styleSheet(), this.#sizing];
    root.append(this.#container);

    acceptDrops(this.#container, () => this.#hasPanels, open);
    this.#container.addEventListener('keydown', (event) => this.#press(event));
    canvas.addEventListener('pointerdown', () => canvas.classList.remove('aiming'));
  }

  /** At once after a change of attributes, since the viewer's size may depend on it. */
  layOut(hasPanels: boolean): void {
    const { size } = this.#viewer.state.settings;
    this.#sizing.replaceSync(size ? `:host { width: ${size.width}px; height: ${size.height}px }` : '');
    this.#hasPanels = hasPanels;
    this.#container.classList.toggle('bare', !hasPanels);
    if (!hasPanels) this.#toolbar.closePanel();
  }

  refresh(): void {
    const names = this.#viewer.state.scene.children.slice(0, 3).map(labelOf).join(', ') || 'No model';
    const label = `${names}. Arrow keys orbit${this.#hasPanels ? ', and a question mark lists the keys' : ''}.`;
    if (this.#canvas.ariaLabel !== label) this.#canvas.ariaLabel = label;
    const { background = RENDER_DEFAULTS.background } = this.#viewer.state.settings;
    this.#container.style.setProperty('--background', background);
    this.#ruler.replaceChildren(...rulerElements(this.#viewer));
    this.#notices.refresh();
    this.#toolbar.refresh();
  }

  tell(notice: string): void {
    this.#notices.tell(notice);
  }

  #press(event: KeyboardEvent): void {
    if (event.defaultPrevented) return;
    const has = { picture: event.target === this.#canvas, panels: this.#hasPanels };
    const isTaken = event.key === 'Escape' ? this.#backOut() : pressKey(event, this.#keyTarget, has);
    if (!isTaken) return;
    event.preventDefault();
    // The sight shows where Enter picks.
    if (has.picture && /^(Arrow|Enter)/.test(event.key)) this.#canvas.classList.add('aiming');
  }

  /** Returns whether there was anything to back out of. If not, the key is the page's. */
  #backOut(): boolean {
    const { state, loader } = this.#viewer;
    if (loader.failure && this.#hasPanels) this.#viewer.dismissFailure();
    else if (this.#toolbar.isPanelOpen) this.#toolbar.closePanel();
    else if (state.selected) state.select(undefined);
    else return false;
    return true;
  }

  async #save(type: PictureType): Promise<void> {
    const stem = stemOf(this.#viewer.loader.content.models[0]?.name ?? '');
    const name = `${stem}.${type === 'image/png' ? 'png' : 'svg'}`;
    this.tell(`Making ${name}`);
    // A drawing holds the thread, so the notice must be on the screen first.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    try {
      download(await this.#viewer.toBlob(type), name);
      this.tell('');
    } catch (error) {
      this.tell(`${name} cannot be made: ${(error as Error).message}`);
    }
  }
}
