// The table of counters that the dragon and the field have.

import type GUI from 'lil-gui';
import { byId, element } from './page.ts';

export function counterRow(label: string, count: number): HTMLElement {
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, label),
    element('td', {}, count.toLocaleString('en')),
  );
}

/** On a small screen both start folded, so as not to cover the picture. */
export function showPanelAndStatistics(panel: GUI): void {
  const hasRoom = matchMedia('(min-width: 60rem) and (min-height: 36rem)').matches;
  panel.open(hasRoom);
  byId('statistics').toggleAttribute('open', hasRoom);
  byId('statistics').hidden = false;
}
