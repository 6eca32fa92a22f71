// Form controls. Each adds itself to a form and returns a reader of its value; listen for the form's `input`.

import { element } from './page.ts';

export function addChoice<Choice extends string>(
  form: HTMLElement,
  name: string,
  choices: readonly Choice[],
): () => Choice {
  const inputs = choices.map((_, i) =>
    element('input', { type: 'radio', autocomplete: 'off', name, checked: i === 0 }),
  );
  form.append(
    element(
      'fieldset',
      { ariaLabel: name },
      ...inputs.map((input, i) => element('label', {}, input, choices[i])),
    ),
  );
  return () => choices[inputs.findIndex((input) => input.checked)];
}

export function addSwitch(form: HTMLElement, name: string, checked = false): () => boolean {
  const input = element('input', { type: 'checkbox', checked });
  form.append(element('label', {}, input, name));
  return () => input.checked;
}

export function addSlider(
  form: HTMLElement,
  name: string,
  [min, max]: [number, number],
  value: number,
): () => number {
  const input = element('input', {
    type: 'range',
    min: `${min}`,
    max: `${max}`,
    step: 'any',
    value: `${value}`,
  });
  form.append(element('label', {}, name, input));
  return () => input.valueAsNumber;
}
