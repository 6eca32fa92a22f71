import { readFragment, writeFragment } from './url-state.ts';
import type { ViewState } from './view-state.ts';

/** Browsers refuse a change of the URL for every frame of a drag. */
const WRITE_DELAY_MILLISECONDS = 200;

/** Keeps a view and the page's URL alike, without adding to the history. */
export class UrlKeeper {
  readonly #state: ViewState;
  readonly #tell: (notice: string) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The view as it was last read or written. */
  #known = '';

  constructor(state: ViewState, tell: (notice: string) => void) {
    this.#state = state;
    this.#tell = tell;
    addEventListener('hashchange', this.#read);
    this.#read();
  }

  /** After any change of the viewer. */
  update(): void {
    const view = writeFragment('', this.#state.kept);
    if (view === this.#known) return;
    this.#known = view;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const url = new URL(location.href);
      url.hash = writeFragment(url.hash, this.#state.kept);
      history.replaceState(history.state, '', url);
    }, WRITE_DELAY_MILLISECONDS);
  }

  stop(): void {
    clearTimeout(this.#timer);
    removeEventListener('hashchange', this.#read);
  }

  readonly #read = (): void => {
    const { problems, ...kept } = readFragment(location.hash);
    clearTimeout(this.#timer);
    this.#known = writeFragment('', kept);
    this.#state.kept = kept;
    if (problems.length > 0) this.#tell(`Part of the link was left out: ${problems[0]}`);
  };
}
