import { FILE_TYPES } from '../../io/formats.ts';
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
  readonly #remedy = button({}, () => this.#recover());
  readonly #failure = html('div', { class: 'message card', role: 'alert', hidden: '' });
  readonly #invitation: HTMLElement;
  #notice = '';
  #noticeTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(viewer: Viewer, chooseFiles: () => void) {
    this.#viewer = viewer;
    this.#failure.append(this.#heading, this.#reason, this.#remedy);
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

  /** Shows a line for a few seconds. */
  tell(notice: string): void {
    clearTimeout(this.#noticeTimer);
    if (notice !== '') this.#noticeTimer = setTimeout(() => this.tell(''), NOTICE_MILLISECONDS);
    this.#notice = notice;
    this.refresh();
  }

  refresh(): void {
    const { failure, loader, state } = this.#viewer;
    const { progress, isLoading, content } = loader;
    this.#progress.hidden = !isLoading && !progress;
    setText(
      this.#doing,
      progress ? `${STAGE_WORDS[progress.stage]} ${fileNameOf(progress.name)}` : 'Loading',
    );
    if (progress?.fraction) this.#bar.value = progress.fraction;
    else this.#bar.removeAttribute('value');

    setText(this.#status, this.#notice || (state.selected ? labelOf(state.selected) : ''));
    this.#invitation.hidden = content.models.length > 0 || isLoading || failure !== undefined;
    this.#failure.hidden = !failure;
    if (failure) this.#explain(failure);
  }

  #explain(failure: Error): void {
    const { loader, painter } = this.#viewer;
    const [heading, remedy] =
      failure === loader.failure
        ? ['The model cannot be opened', 'Close']
        : failure === painter.failure
          ? ['The model cannot be drawn', 'Try again']
          : ['An attribute is wrong', ''];
    setText(this.#heading, heading);
    setText(this.#reason, failure.message);
    setText(this.#remedy, remedy);
    this.#remedy.hidden = remedy === '';
  }

  #recover(): void {
    if (this.#viewer.painter.failure) this.#viewer.start();
    else this.#viewer.dismissFailure();
  }
}
