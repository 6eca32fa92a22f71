import { isEmbedded, TOOLS, type Tool } from '../attributes.ts';
import type { PanelName } from '../keys.ts';
import { button, focusedNear, html } from './dom.ts';
import { Form } from './form.ts';
import { icon } from './icons.ts';
import { PANELS, type PanelTools } from './panels.ts';

/** The row of buttons, and the one panel that is open. */
export class Toolbar {
  readonly bar = html('div', {
    class: 'toolbar card',
    role: 'toolbar',
    'aria-label': 'Viewer',
    part: 'toolbar',
  });
  readonly panel = html('section', {
    class: 'panel card',
    role: 'dialog',
    tabindex: -1,
    hidden: '',
    part: 'panel',
  });
  readonly #tools: Omit<PanelTools, 'form'>;
  readonly #picture: HTMLElement;
  readonly #buttons = new Map<Tool, HTMLButtonElement>();
  /** Each is made when it is first opened. */
  readonly #made = new Map<PanelName, { form: Form; nodes: Node[] }>();
  #open: PanelName | undefined;
  /** Where the focus goes back to. */
  #opener: HTMLElement | undefined;

  constructor(picture: HTMLElement, tools: Omit<PanelTools, 'form'>) {
    this.#picture = picture;
    this.#tools = tools;
    for (const name of TOOLS) {
      if (name === 'reset') this.#add(name, 'Reset the view', () => tools.viewer.state.resetCamera());
      else if (name === 'fullscreen') this.#add(name, 'Full screen', () => tools.switchFullScreen());
      else {
        const made = this.#add(name, PANELS[name].title, () => this.switchPanel(name, made));
        made.ariaHasPopup = 'dialog';
        made.ariaExpanded = 'false';
      }
    }
    this.layOut();
    this.bar.addEventListener('keydown', (event) => this.#rove(event));
  }

  get isPanelOpen(): boolean {
    return this.#open !== undefined;
  }

  /** What the page leaves out of the toolbar has no key either. Help always has its key. */
  has(tool: Tool): boolean {
    const { state, playback } = this.#tools.viewer;
    if (tool === 'animation' && playback.names.length === 0) return false;
    if (tool === 'fullscreen' && !(document.fullscreenEnabled && isEmbedded(state.settings))) return false;
    return state.settings.tools?.includes(tool) ?? true;
  }

  layOut(): void {
    const wanted = TOOLS.filter((tool) => this.has(tool)).map(
      (tool) => this.#buttons.get(tool) as HTMLButtonElement,
    );
    for (const made of this.#buttons.values()) if (!wanted.includes(made)) made.remove();
    // A button that stays is not moved, and so keeps the focus.
    for (const [i, made] of wanted.entries())
      if (!made.parentNode) this.bar.insertBefore(made, this.bar.children[i] ?? null);
    if (!wanted.some(({ tabIndex }) => tabIndex === 0))
      for (const made of this.#buttons.values()) made.tabIndex = made === wanted[0] ? 0 : -1;
    this.bar.hidden = wanted.length === 0;
    if (this.#open && this.#open !== 'help' && !this.has(this.#open)) this.closePanel();
  }

  /** Opens a panel, or closes it if it is open. */
  switchPanel(name: PanelName, opener = this.#picture): void {
    const wasOpen = name === this.#open;
    this.closePanel();
    if (wasOpen || (name !== 'help' && !this.has(name))) return;
    const { form, nodes } = this.#made.get(name) ?? this.#make(name);
    this.#show(name);
    this.#opener = opener;
    this.panel.replaceChildren(...nodes);
    form.refresh();
    // Points are picked in the picture, by keys too.
    const entry =
      name === 'measure' ? this.#picture : this.panel.querySelector<HTMLElement>('[tabindex="0"]');
    (entry ?? this.panel).focus({ preventScroll: true });
  }

  closePanel(): void {
    if (!this.#open) return;
    if (this.panel.contains(focusedNear(this.panel))) this.#opener?.focus({ preventScroll: true });
    this.#show(undefined);
  }

  refresh(): void {
    if (this.#open) this.#made.get(this.#open)?.form.refresh();
    const { state, loader } = this.#tools.viewer;
    const hasWarnings = loader.content.models.some(({ warnings }) => warnings.length > 0);
    this.#buttons.get('section')?.classList.toggle('has-badge', state.settings.section !== undefined);
    this.#buttons.get('file')?.classList.toggle('has-badge', hasWarnings);
    this.layOut();
  }

  #show(name: PanelName | undefined): void {
    if (this.#open) this.#buttons.get(this.#open)?.setAttribute('aria-expanded', 'false');
    if (name) this.#buttons.get(name)?.setAttribute('aria-expanded', 'true');
    this.#open = name;
    this.panel.hidden = !name;
    this.panel.dataset.name = name;
    this.panel.ariaLabel = name ? PANELS[name].title : null;
    this.#tools.viewer.state.setMeasuring(name === 'measure');
  }

  #make(name: PanelName): { form: Form; nodes: Node[] } {
    const { title, fill } = PANELS[name];
    const form = new Form();
    const close = button({ class: 'tool', 'aria-label': 'Close' }, () => this.closePanel(), icon('close'));
    const body = html('div', { class: 'body' }, ...fill({ ...this.#tools, form }));
    // Help has no control, and must still scroll by keys.
    if (name === 'help') body.tabIndex = 0;
    const made = { form, nodes: [html('header', {}, html('h2', {}, title), close), body] };
    this.#made.set(name, made);
    return made;
  }

  #add(name: Tool, label: string, act: () => void): HTMLButtonElement {
    const made = button({ class: 'tool', 'aria-label': label, tabindex: -1 }, act, icon(name));
    made.addEventListener('focus', () => {
      for (const other of this.#buttons.values()) other.tabIndex = other === made ? 0 : -1;
    });
    this.#buttons.set(name, made);
    return made;
  }

  /** A toolbar is one stop for Tab, and the arrows move within it. */
  #rove(event: KeyboardEvent): void {
    const buttons = [...this.#buttons.values()].filter(({ isConnected }) => isConnected);
    const index = buttons.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % buttons.length, Home: 0, End: -1 }[
      event.key
    ];
    if (to === undefined) return;
    event.preventDefault();
    buttons.at(to)?.focus();
  }
}
