// The keys, and what the help says of them.

import type { StandardView } from '../viewing/standard-views.ts';
import type { Gesture, Place } from './controls/gestures.ts';
import type { ViewState } from './view-state.ts';

export type PanelName = 'file' | 'parts' | 'view' | 'style' | 'section' | 'measure' | 'animation' | 'help';

/** What keys act on. */
export interface KeyTarget {
  state: ViewState;
  steer(gesture: Gesture): void;
  switchPanel(name: PanelName): void;
  chooseFiles(): void;
}

export interface Binding {
  /** As `KeyboardEvent.key`, with letters in lower case. */
  keys: readonly string[];
  /** The keys as the help shows them. */
  shown: string;
  meaning: string;
  /** `picture`: only while that has the focus, since panels use the key too. `panels`: not in a bare viewer. */
  needs?: 'picture' | 'panels';
  /** `index` is the key's place in `keys`. */
  act(target: KeyTarget, index: number, hasShift: boolean): void;
}

const NUMBERED_VIEWS = [
  'front',
  'back',
  'left',
  'right',
  'top',
  'bottom',
  'iso',
  'dimetric',
  'trimetric',
] as const satisfies StandardView[];

/** As a drag across this share of the shorter side, which turns by 15 degrees. */
const ARROW_STEP = 1 / 18;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_STEP = 1.25;

function centreOf({ size }: ViewState): Place {
  return [size.width / 2, size.height / 2];
}

function drag({ state, steer }: KeyTarget, index: number, hasShift: boolean): void {
  const [right, down] = Object.values(ARROWS)[index];
  const pixels = ARROW_STEP * Math.min(state.size.width, state.size.height);
  steer({ kind: hasShift ? 'pan' : 'turn', from: [0, 0], to: [right * pixels, down * pixels] });
}

function letter(key: string, meaning: string, act: Binding['act'], needs?: Binding['needs']): Binding {
  return { keys: [key], shown: key.toUpperCase(), meaning, act, needs };
}

export const BINDINGS: readonly Binding[] = [
  {
    keys: Object.keys(ARROWS),
    shown: '← → ↑ ↓',
    meaning: 'Orbit; with Shift, pan',
    needs: 'picture',
    act: drag,
  },
  {
    keys: ['-', '+', '='],
    shown: '+ −',
    meaning: 'Zoom',
    act: ({ state, steer }, index) =>
      steer({ kind: 'zoom', factor: index === 0 ? ZOOM_STEP : 1 / ZOOM_STEP, at: centreOf(state) }),
  },
  {
    keys: ['Enter'],
    shown: 'Enter',
    meaning: 'Pick at the centre; with Shift, pivot there',
    needs: 'picture',
    act: ({ state, steer }, _, hasShift) =>
      steer({ kind: hasShift ? 'double-tap' : 'tap', at: centreOf(state) }),
  },
  {
    keys: [...'123456'],
    shown: '1–6',
    meaning: 'Front, back, left, right, top, bottom',
    act: ({ state }, index) => state.lookFrom(NUMBERED_VIEWS[index]),
  },
  {
    keys: [...'789'],
    shown: '7–9',
    meaning: 'Iso-, di- and trimetric',
    act: ({ state }, index) => state.lookFrom(NUMBERED_VIEWS[6 + index]),
  },
  letter('p', 'Parallel or perspective', ({ state }) => state.switchProjection()),
  letter('s', 'Next style', ({ state }, _, hasShift) => state.stepStyle(hasShift ? -1 : 1)),
  letter('f', 'Fit the selection', ({ state }) => state.fitSelection()),
  letter('r', 'Reset the view', ({ state }) => state.resetCamera()),
  letter(
    'h',
    'Hide the selection; with Shift, show all',
    ({ state }, _, hasShift) => {
      if (hasShift) state.showAllParts();
      else if (state.selected) state.switchVisibility(state.selected);
    },
    'panels',
  ),
  letter('t', 'Tree of parts', ({ switchPanel }) => switchPanel('parts'), 'panels'),
  letter('c', 'Cut a section', ({ state }) => state.switchSection(), 'panels'),
  letter('m', 'Measure', ({ switchPanel }) => switchPanel('measure'), 'panels'),
  letter('o', 'Open files', ({ chooseFiles }) => chooseFiles(), 'panels'),
  letter('?', 'This help', ({ switchPanel }) => switchPanel('help'), 'panels'),
];

export type Keystroke = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey'>;

/** Returns whether the key is one of the viewer's. Those with Ctrl, Alt or Command are the browser's. */
export function pressKey(
  { key, shiftKey, ctrlKey, metaKey, altKey }: Keystroke,
  target: KeyTarget,
  has: Record<'picture' | 'panels', boolean>,
): boolean {
  if (ctrlKey || metaKey || altKey) return false;
  const name = key.length === 1 ? key.toLowerCase() : key;
  const binding = BINDINGS.find(({ keys, needs }) => keys.includes(name) && (!needs || has[needs]));
  binding?.act(target, binding.keys.indexOf(name), shiftKey);
  return binding !== undefined;
}
