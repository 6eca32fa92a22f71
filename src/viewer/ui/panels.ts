// What is in each panel.

import type { Style } from '../../render/options/appearance-options.ts';
import { RENDER_DEFAULTS } from '../../render/options/view-options.ts';
import { STANDARD_VIEWS } from '../../viewing/standard-views.ts';
import { tripleOf } from '../camera-orbit.ts';
import { BINDINGS, type PanelName } from '../keys.ts';
import { lookFor } from '../look.ts';
import { coordinateOf, type Section, sectionFacing, sectionOf } from '../section.ts';
import type { Choice } from '../url-state.ts';
import type { Viewer } from '../viewer.ts';
import { counted, lengthText, measurementOf } from '../wording.ts';
import { button, html } from './dom.ts';
import type { Form } from './form.ts';
import { PartsTree } from './parts-tree.ts';

export interface PanelTools {
  viewer: Viewer;
  form: Form;
  chooseFiles(kind: 'files' | 'folder'): void;
  /** `suffix` follows the model's name in that of the file. */
  save(suffix: string, make: () => Promise<Blob>): void;
  isKeptInUrl(): boolean;
  copyLink(): void;
  switchFullScreen(): void;
}

export interface Panel {
  title: string;
  fill(tools: PanelTools): Node[];
}

const STYLE_LABELS: Record<Style, string> = {
  shaded: 'Shaded',
  'shaded-wire': 'Shaded wire',
  wire: 'Wire',
  'hidden-line': 'Hidden line',
  drawing: 'Drawing',
};

const POINTER_HELP = [
  ['Drag, or one finger', 'Orbit'],
  ['Right or Shift drag, or two fingers', 'Pan'],
  ['Wheel, or pinch', 'Zoom to the cursor'],
  ['Click', 'Select a part'],
  ['Double click', 'Set the pivot'],
  ['Drop files or a folder', 'Open them'],
];

function buttons(legend: string, actions: [label: string, act: () => void][]): HTMLElement {
  const row = html('div', { class: 'buttons' }, ...actions.map(([label, act]) => button({}, act, label)));
  return html('fieldset', {}, html('legend', {}, legend), row);
}

function summaryOf({ loader, painter }: Viewer): string {
  const { triangleCount, objectCount } = loader.content;
  if (objectCount === 0) return 'No model is open.';
  const error = painter.isSettled ? painter.quality?.lodError : 0;
  const size = `${counted(triangleCount, 'triangle')} in ${counted(objectCount, 'part')}`;
  return error ? `${size}, drawn to within ${counted(error, 'pixel')}` : size;
}

function filePanel({ viewer, form, chooseFiles, save }: PanelTools): Node[] {
  return [
    form.text('note', () => summaryOf(viewer)),
    buttons('Open', [
      ['Files…', () => chooseFiles('files')],
      ['Folder…', () => chooseFiles('folder')],
    ]),
    buttons('Save', [
      ['PNG picture', () => save('.png', () => viewer.toBlob('image/png'))],
      ['SVG drawing', () => save('.svg', () => viewer.toBlob('image/svg+xml'))],
    ]),
    buttons(
      'Save a sheet with dimensions',
      (['pdf', 'svg', 'dxf'] as const).map((format) => [
        `${format.toUpperCase()} sheet`,
        () => save(`-sheet.${format}`, () => viewer.toSheet(format)),
      ]),
    ),
    form.text('note warnings', () =>
      viewer.loader.content.models.flatMap((model) => model.warnings).join('\n'),
    ),
  ];
}

function partsPanel({ viewer: { state }, form }: PanelTools): Node[] {
  const tree = new PartsTree(state);
  form.follow(() => tree.refresh());
  const fit = button({}, () => state.fitSelection(), 'Fit selection');
  return [
    tree.element,
    html(
      'div',
      { class: 'buttons' },
      button({}, () => state.showAllParts(), 'Show all'),
      fit,
    ),
  ];
}

function viewPanel({ viewer: { state }, form, isKeptInUrl, copyLink }: PanelTools): Node[] {
  const sharing = button({}, copyLink, 'Copy a link to this view');
  form.follow(() => {
    sharing.hidden = !isKeptInUrl();
  });
  const views = buttons(
    'Look from',
    STANDARD_VIEWS.map((view) => [view[0].toUpperCase() + view.slice(1), () => state.lookFrom(view)]),
  );
  views.className = 'views';
  return [
    views,
    form.choices(
      'Projection',
      { perspective: 'Perspective', parallel: 'Parallel' },
      () => (state.viewpoint.isParallel ? 'parallel' : 'perspective'),
      () => state.switchProjection(),
    ),
    form.choices(
      'Up axis',
      { '1,0,0': 'X', '0,1,0': 'Y', '0,0,1': 'Z' },
      () => state.settings.up?.join(',') ?? '0,1,0',
      (up) => state.choose('up', up),
    ),
    sharing,
  ];
}

function stylePanel({ viewer, form }: PanelTools): Node[] {
  const { state } = viewer;
  const chooser = (name: Choice) => (value: string | boolean) => state.choose(name, String(value));
  const { style, background } = RENDER_DEFAULTS;
  return [
    form.choices('Style', STYLE_LABELS, () => state.settings.style ?? style, chooser('style')),
    form.choices(
      'Background',
      { [background]: 'Dark', white: 'White', transparent: 'None' },
      () => state.settings.background ?? background,
      chooser('background'),
    ),
    form.toggle('Outlines and creases', () => state.settings.featureEdges ?? false, chooser('featureEdges')),
    form.toggle(
      'Smooth edges',
      () => viewer.samples === 4,
      (isOn) => state.choose('samples', isOn ? '4' : '1'),
    ),
  ];
}

function sectionPanel({ viewer: { state }, form }: PanelTools): Node[] {
  const section = (): Section =>
    state.settings.section ? sectionOf(state.settings.section, state.bounds) : sectionFacing([1, 0, 0]);
  const place = (): [number, string] => {
    const { axis, share } = section();
    const span = state.bounds.max[axis] - state.bounds.min[axis];
    return [share, lengthText(coordinateOf(section(), state.bounds), span > 0 ? 10 * span : 1)];
  };
  const details = html(
    'fieldset',
    { class: 'details', 'aria-label': 'The plane' },
    form.slider('Position', place, (share) => state.cut({ ...section(), share }, 'motion')),
    form.toggle(
      'Flip',
      () => section().isFlipped,
      (isFlipped) => state.cut({ ...section(), isFlipped }),
    ),
    form.toggle(
      'Fill the cut faces',
      () => lookFor(state.settings, 1).cap !== false,
      (isOn) => state.choose('cap', String(isOn)),
    ),
  );
  form.follow(() => {
    details.disabled = !state.settings.section;
  });
  const axes = form.choices(
    'Cut across',
    { off: 'Off', x: 'X', y: 'Y', z: 'Z' },
    () => (state.settings.section ? 'xyz'[section().axis] : 'off'),
    (axis) => (axis === 'off' ? state.cut(undefined) : state.cutAcross('xyz'.indexOf(axis))),
  );
  return [axes, details];
}

function measurePanel({ viewer: { state }, form }: PanelTools): Node[] {
  const instructions = ['Pick a point on the model.', 'Pick the second point.'];
  const reading = html(
    'div',
    { role: 'status' },
    form.text('distance', () => measurementOf(state.ends, state.unit)?.distance ?? ''),
    form.text('note', () => measurementOf(state.ends)?.alongAxes ?? instructions[state.ends?.length ?? 0]),
  );
  const markup = form.text('note markup', () => {
    const { ends, picked } = state;
    return ends?.length === 1 && picked
      ? `data-position="${tripleOf(picked.point)}" data-normal="${tripleOf(picked.normal)}"`
      : '';
  });
  return [reading, markup];
}

function animationPanel({ viewer: { playback }, form }: PanelTools): Node[] {
  const list = html('select', { 'aria-label': 'Animation' });
  list.addEventListener('change', () => playback.choose(playback.names[list.selectedIndex - 1]));
  let listed: string[] | undefined;
  form.follow(() => {
    const { names, name } = playback;
    if (listed !== names)
      list.replaceChildren(...['Default', ...names].map((label) => html('option', {}, label)));
    listed = names;
    list.hidden = names.length < 2;
    list.selectedIndex = name === undefined ? 0 : names.indexOf(name) + 1;
  });
  const place = (): [number, string] => [
    playback.seconds / (playback.durationSeconds || 1),
    `${playback.seconds.toFixed(1)} s`,
  ];
  return [
    list,
    form.toggle(
      'Play',
      () => playback.isPlaying,
      (isOn) => playback.setPlaying(isOn),
    ),
    form.slider('Time', place, (share) => playback.seek(share * playback.durationSeconds, 'motion')),
  ];
}

function helpPanel(): Node[] {
  const table = (caption: string, rows: (Node | string)[][]): HTMLElement =>
    html(
      'table',
      { class: caption === 'Keys' ? 'keys' : 'pointer' },
      html('caption', {}, caption),
      ...rows.map(([how, what]) => html('tr', {}, html('th', { scope: 'row' }, how), html('td', {}, what))),
    );
  const keys = [...BINDINGS, { shown: 'Esc', meaning: 'Close a panel, or select nothing' }];
  return [
    table('Mouse and touch', POINTER_HELP),
    table(
      'Keys',
      keys.map(({ shown, meaning }) => [html('kbd', {}, shown), meaning]),
    ),
  ];
}

export const PANELS: Record<PanelName, Panel> = {
  file: { title: 'File', fill: filePanel },
  parts: { title: 'Parts', fill: partsPanel },
  view: { title: 'View', fill: viewPanel },
  style: { title: 'Style', fill: stylePanel },
  section: { title: 'Section', fill: sectionPanel },
  measure: { title: 'Measure', fill: measurePanel },
  animation: { title: 'Animation', fill: animationPanel },
  help: { title: 'Help', fill: helpPanel },
};
