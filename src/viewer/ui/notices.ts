import { FILE_TYPES } from '../../io/formats.ts';
import { isEmbedded } from '../attributes.ts';
import type { ViewerProgress } from '../events.ts';
import type { Viewer } from '../viewer.ts';
import { fileNameOf, labelOf } from '../wording.ts';
import { button, html, setText } from './dom.ts';

const NOTICE_MILLISECONDS = 6000;

const STAGE_WORDS: Record<ViewerProgress['stage'], string> = {
  reading: 'Reading',
  building: 'Preparing',
  levels: 'Building levels of detail for',
};

/** What the viewer has to say: progress, the selection, an invitation to open a model, and failures. */
export class Notices {
  readonly elements: HTMLElement[];
  readonly #viewer: Viewer;
  readonly #doing = html('span');
  readonly #bar = html('progress', { max: 1, 'aria-label': 'Loading' });
  readonly #progress = html('div', { class: 'progress card', hidden: '' }, this.#doing, this.#bar);
  readonly #status = html('p', { class: 'status card', role: 'status' });
  readonly #heading = html('h2');
  readonly #reason = html('p');
  readonly #retry = button({}, () => this.#viewer.start(), 'Try again');
  readonly #failure = html('div', { class: 'message card', role: 'alert', hidden: '' });
  readonly #invitation: HTMLElement;
  /** That of the failure whose card the visitor has closed. */
  #closedMessage: string | undefined;
  #notice = '';
  #noticeTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(viewer: Viewer, chooseFiles: () => void) {
    this.#viewer = viewer;
    this.#failure.append(
      this.#heading,
      this.#reason,
      this.#retry,
      button({}, () => this.closeFailure(), 'Close'),
    );
    this.#invitation = html(
      'div',
      { class: 'message card invitation', hidden: '' },
      html('h2', {}, 'Drop a model here'),
      html('p', {}, `${FILE_TYPES}: files, or a whole folder. Nothing is uploaded.`),
      button({}, chooseFiles, 'Open files…'),
    );
    this.elements = [
      html('div', { class: 'top', part: 'notices' }, this.#progress, this.#status),
      this.#invitation,
      this.#failure,
    ];
  }

  get showsFailure(): boolean {
    return !this.#failure.hidden;
  }

  /** After a model that failed to load, the one before it is back. */
  closeFailure(): void {
    const { failure, loader } = this.#viewer;
    if (failure === loader.failure) this.#viewer.dismissFailure();
    else this.#closedMessage = failure?.message;
    this.refresh();
  }

  /** Shows a line for a few seconds. */
  tell(notice: string): void {
    clearTimeout(this.#noticeTimer);
    if (notice !== '') this.#noticeTimer = setTimeout(() => this.tell(''), NOTICE_MILLISECONDS);
    this.#notice = notice;
    this.refresh();
  }

  refresh(): void {
    const { failure, loader, state, lacksWebGpu } = this.#viewer;
    const { progress, isLoading, content } = loader;
    this.#progress.hidden = !isLoading && !progress;
    setText(
      this.#doing,
      progress ? `${STAGE_WORDS[progress.stage]} ${fileNameOf(progress.name)}` : 'Loading',
    );
    if (progress?.fraction) this.#bar.value = progress.fraction;
    else this.#bar.removeAttribute('value');

    setText(this.#status, this.#notice || (state.selected ? labelOf(state.selected) : ''));
    this.#invitation.hidden =
      content.models.length > 0 || isLoading || failure !== undefined || isEmbedded(state.settings);
    if (!failure) this.#closedMessage = undefined;
    this.#failure.hidden = !failure || lacksWebGpu || failure.message === this.#closedMessage;
    if (failure) this.#explain(failure);
  }

  #explain(failure: Error): void {
    const { painter, state } = this.#viewer;
    const heading = state.problem
      ? 'An attribute is wrong'
      : `The model cannot be ${failure === painter.failure ? 'drawn' : 'opened'}`;
    setText(this.#heading, heading);
    setText(this.#reason, failure.message);
    this.#retry.hidden = failure !== painter.failure;
  }
}
