// What stands in for the model: a picture until it is drawn, and without WebGPU a turntable of pictures.

import type { Viewer } from '../viewer.ts';
import { html, setText } from './dom.ts';

const SENTENCES = {
  still: 'This browser cannot show the model in 3D.',
  turning: 'This browser cannot show the model in 3D, so drag these pictures to turn it.',
};
/** A drag across the whole width turns this often. */
const TURNS_PER_WIDTH = 1;

export class Poster {
  readonly #viewer: Viewer;
  readonly #image = html('img', { loading: 'lazy', draggable: 'false', part: 'poster' });
  readonly #slot = html('slot', { name: 'poster' });
  readonly #stage = html('div', { class: 'turntable' }, this.#slot);
  readonly #sentence = html('p', { class: 'sentence card', role: 'status', part: 'notices' });
  readonly element = html('div', { class: 'poster' }, this.#stage, this.#sentence);
  /** Empty unless the turntable is in use. */
  #frames: string[] = [];
  /** They are held, so that the browser keeps them. */
  #preloaded: HTMLImageElement[] = [];
  /** In frames. Until the visitor turns it, the poster stays. */
  #turned: number | undefined;

  constructor(viewer: Viewer) {
    this.#viewer = viewer;
    const stage = this.#stage;
    let lastX = 0;
    stage.addEventListener('pointerdown', ({ pointerId, clientX }) => {
      if (this.#frames.length > 0) stage.setPointerCapture(pointerId);
      lastX = clientX;
    });
    stage.addEventListener('pointermove', ({ pointerId, clientX }) => {
      if (stage.hasPointerCapture(pointerId))
        this.#turn(((lastX - clientX) * TURNS_PER_WIDTH * this.#frames.length) / stage.clientWidth);
      lastX = clientX;
    });
    stage.addEventListener('keydown', (event) => {
      const step = { ArrowLeft: 1, ArrowRight: -1 }[event.key];
      if (!step || this.#frames.length === 0) return;
      event.preventDefault();
      this.#turn(step);
    });
  }

  refresh(): void {
    const { lacksWebGpu, isRevealed, state } = this.#viewer;
    const { poster, alt = '', turntable = [] } = state.settings;
    const frames = lacksWebGpu ? turntable : [];
    if (`${frames}` !== `${this.#frames}`) this.#preloaded = [];
    this.#frames = frames;
    this.element.hidden = isRevealed && !lacksWebGpu;
    this.element.classList.toggle('turning', frames.length > 0);
    this.#sentence.hidden = !lacksWebGpu;
    setText(this.#sentence, lacksWebGpu ? SENTENCES[frames.length > 0 ? 'turning' : 'still'] : '');

    const frame = ((Math.round(this.#turned ?? 0) % frames.length) + frames.length) % frames.length;
    const source = (this.#turned === undefined ? poster : undefined) ?? frames[frame] ?? poster;
    if (source === undefined) this.#image.remove();
    else if (!this.#image.parentNode) this.#slot.append(this.#image);
    // While it loads, the canvas under it has the same words.
    this.#image.alt = lacksWebGpu ? alt : '';
    if (source !== undefined && this.#image.getAttribute('src') !== source) this.#image.src = source;

    const slider = {
      tabindex: 0,
      role: 'slider',
      'aria-label': `Turn ${alt || 'the model'}`,
      'aria-valuemax': 359,
      'aria-valuenow': Math.round((360 * frame) / frames.length),
    };
    for (const [name, value] of Object.entries(slider)) {
      if (frames.length > 0) this.#stage.setAttribute(name, `${value}`);
      else this.#stage.removeAttribute(name);
    }
  }

  #turn(frames: number): void {
    if (this.#preloaded.length === 0) this.#preloaded = this.#frames.map((src) => html('img', { src }));
    this.#turned = (this.#turned ?? 0) + frames;
    this.refresh();
  }
}
