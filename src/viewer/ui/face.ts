import type { ModelInput } from '../../io/loading/open-model.ts';
import { RENDER_DEFAULTS } from '../../render/options/view-options.ts';
import { isEmbedded } from '../attributes.ts';
import { watchSize } from '../controls/draw-on-demand.ts';
import { orbitControls } from '../controls/orbit-controls.ts';
import { steer } from '../controls/steering.ts';
import { type KeyTarget, pressKey } from '../keys.ts';
import { linkTo } from '../url-state.ts';
import type { Viewer } from '../viewer.ts';
import { labelOf, stemOf } from '../wording.ts';
import { html, isOn, svg } from './dom.ts';
import { Engagement } from './engagement.ts';
import faceStyles from './face.css?inline';
import { Hotspots } from './hotspots.ts';
import { Notices } from './notices.ts';
import panelStyles from './panels.css?inline';
import { Poster } from './poster.ts';
import { rulerElements } from './ruler.ts';
import { Toolbar } from './toolbar.ts';
import { acceptDrops, chooseFiles, download } from './transfers.ts';

/** Narrower than this, the toolbar would cover much of the model, and so stands below it. */
const NARROW_PIXELS = 560;
const UPRIGHT_PHONE = `(pointer: coarse) and (orientation: portrait) and (width < ${NARROW_PIXELS}px)`;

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
  readonly hotspots: Hotspots;
  readonly engagement: Engagement;
  readonly #host: HTMLElement;
  readonly #poster: Poster;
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
    this.#host = root.host as HTMLElement;
    this.hotspots = new Hotspots(viewer, root.host);
    this.engagement = new Engagement(viewer, this.#container, canvas);
    this.#poster = new Poster(viewer);
    this.#notices = new Notices(viewer, () => chooseFiles('files', open));
    this.#toolbar = new Toolbar(canvas, {
      viewer,
      chooseFiles: (kind) => chooseFiles(kind, open),
      save: (suffix, make) => void this.#save(suffix, make),
      isKeptInUrl: () => isOn(this.#host, 'keep-in-url'),
      copyLink: () => this.#copyLink(),
      switchFullScreen: () => this.#switchFullScreen(),
    });
    this.#keyTarget = {
      state: viewer.state,
      steer: (gesture) => steer(viewer.rig, gesture, viewer.state.size),
      switchPanel: (name) => this.#toolbar.switchPanel(name),
      chooseFiles: () => this.#toolbar.has('file') && chooseFiles('files', open),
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
    const picture = html(
      'div',
      { class: 'picture' },
      canvas,
      sight,
      this.#ruler,
      this.#poster.element,
      this.hotspots.element,
    );
    this.#container.append(picture, ...this.#notices.elements, bar, panel);
    root.adoptedStyleSheets = [styleSheet(), this.#sizing];
    root.append(this.#container);

    orbitControls(canvas, viewer.rig);
    acceptDrops(
      this.#container,
      () => this.#hasPanels && this.#toolbar.has('file') && !viewer.lacksWebGpu,
      open,
    );
    this.#container.addEventListener('keydown', (event) => this.#press(event));
    canvas.addEventListener('pointerdown', () => canvas.classList.remove('aiming'));
  }

  /** In the window. */
  get pictureBox(): DOMRect {
    return this.#canvas.getBoundingClientRect();
  }

  /** Listens to the page until the signal ends that. */
  connect(signal: AbortSignal): void {
    const resized = (): void => {
      this.#dock();
      this.#viewer.measure();
    };
    watchSize(this.#canvas, resized, signal);
    this.#host.addEventListener('fullscreenchange', () => this.refresh(), { signal });
    this.hotspots.connect(signal);
    this.#dock();
  }

  /** At once after a change of attributes, since the viewer's size may depend on it. */
  layOut(hasPanels: boolean): void {
    const { size } = this.#viewer.state.settings;
    this.#sizing.replaceSync(size ? `:host { width: ${size.width}px; height: ${size.height}px }` : '');
    this.#hasPanels = hasPanels;
    this.#container.classList.toggle('bare', !hasPanels);
    if (!hasPanels) this.#toolbar.closePanel();
    this.#toolbar.layOut();
    if (this.#host.isConnected) this.#dock();
  }

  refresh(): void {
    const names = this.#viewer.state.scene.children.slice(0, 3).map(labelOf).join(', ') || 'No model';
    const label = `${this.#viewer.state.settings.alt?.replace(/\.$/, '') ?? names}. Arrow keys orbit${this.#hasPanels ? ', and a question mark lists the keys' : ''}.`;
    if (this.#canvas.ariaLabel !== label) this.#canvas.ariaLabel = label;
    const { background = RENDER_DEFAULTS.background } = this.#viewer.state.settings;
    this.#container.style.setProperty('--background', background);
    this.#ruler.replaceChildren(...rulerElements(this.#viewer));
    this.#container.classList.toggle('without-webgpu', this.#viewer.lacksWebGpu);
    this.#poster.refresh();
    this.hotspots.refresh();
    this.engagement.refresh();
    this.#notices.refresh();
    this.#toolbar.refresh();
  }

  tell(notice: string): void {
    this.#notices.tell(notice);
  }

  #press(event: KeyboardEvent): void {
    // A hotspot's keys are the page's.
    if (event.defaultPrevented || !this.#container.contains(event.target as Node) || this.#viewer.lacksWebGpu)
      return;
    const has = { picture: event.target === this.#canvas, panels: this.#hasPanels };
    const isTaken = event.key === 'Escape' ? this.#backOut() : pressKey(event, this.#keyTarget, has);
    if (!isTaken) return;
    event.preventDefault();
    // The sight shows where Enter picks.
    if (has.picture && /^(Arrow|Enter)/.test(event.key)) this.#canvas.classList.add('aiming');
  }

  /** Returns whether there was anything to back out of. If not, the key is the page's. */
  #backOut(): boolean {
    const { state } = this.#viewer;
    if (this.#notices.showsFailure && this.#hasPanels) this.#notices.closeFailure();
    else if (this.#toolbar.isPanelOpen) this.#toolbar.closePanel();
    else if (state.selected) state.select(undefined);
    else return false;
    return true;
  }

  #dock(): void {
    const isNarrowEmbed = isEmbedded(this.#viewer.state.settings) && this.#host.clientWidth < NARROW_PIXELS;
    this.#container.classList.toggle('docked', isNarrowEmbed || matchMedia(UPRIGHT_PHONE).matches);
  }

  #switchFullScreen(): void {
    const change = this.#host.matches(':fullscreen')
      ? document.exitFullscreen()
      : this.#host.requestFullscreen();
    change.catch(() => this.tell('This page does not allow full screen.'));
  }

  #copyLink(): void {
    const link = linkTo(this.#viewer.state);
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(link))
      .then(
        () => this.tell('The link is copied.'),
        () => this.tell('The link is in the address bar.'),
      );
  }

  async #save(suffix: string, make: () => Promise<Blob>): Promise<void> {
    const name = stemOf(this.#viewer.loader.content.models[0]?.name ?? '') + suffix;
    this.tell(`Making ${name}`);
    // A drawing holds the thread, so the notice must be on the screen first.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    try {
      download(await make(), name);
      this.tell('');
    } catch (error) {
      this.tell(`${name} cannot be made: ${(error as Error).message}`);
    }
  }
}
