import { html, setText } from './dom.ts';

/** Makes the controls of panels out of the browser's own, and keeps them in step with what they show. */
export class Form {
  readonly #refreshers: (() => void)[] = [];

  /** `refresh` runs after every change of the viewer. */
  follow(refresh: () => void): void {
    this.#refreshers.push(refresh);
  }

  refresh(): void {
    for (const refresh of this.#refreshers) refresh();
  }

  text(className: string, read: () => string): HTMLElement {
    const paragraph = html('p', { class: className });
    this.follow(() => setText(paragraph, read()));
    return paragraph;
  }

  /** One of several values, each with its label. */
  choices<Value extends string>(
    legend: string,
    labels: Record<Value, string>,
    read: () => string,
    write: (value: Value) => void,
  ): HTMLElement {
    const options = (Object.keys(labels) as Value[]).map((value) => {
      const input = html('input', { type: 'radio', name: legend, value });
      input.addEventListener('change', () => write(value));
      this.follow(() => {
        input.checked = read() === value;
      });
      return html('label', {}, input, html('span', {}, labels[value]));
    });
    return html('fieldset', {}, html('legend', {}, legend), html('div', { class: 'choices' }, ...options));
  }

  toggle(label: string, read: () => boolean, write: (isOn: boolean) => void): HTMLElement {
    const input = html('input', { type: 'checkbox', role: 'switch' });
    input.addEventListener('change', () => write(input.checked));
    this.follow(() => {
      input.checked = read();
    });
    return html('label', { class: 'toggle' }, label, input);
  }

  /** From 0 to 1. `read` also gives the value in words. */
  slider(label: string, read: () => [number, string], write: (share: number) => void): HTMLElement {
    const input = html('input', { type: 'range', min: 0, max: 1, step: 0.005, 'aria-label': label });
    const shown = html('span', { class: 'value', 'aria-hidden': 'true' });
    input.addEventListener('input', () => write(input.valueAsNumber));
    this.follow(() => {
      const [share, words] = read();
      input.valueAsNumber = share;
      input.ariaValueText = words;
      setText(shown, words);
    });
    return html('div', { class: 'slider' }, input, shown);
  }
}
