// The groups of one view: caps, hidden lines, and visible lines on top.

import { linearToSrgb } from '../mesh/material.ts';
import { LINE_CLASSES, type Stroke } from '../render/options/drawing-options.ts';
import { objectColor } from '../render/residency/object-record.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import type { Scene } from '../scene/scene.ts';
import type { CapFills } from './cap-fills.ts';
import { type Attributes, element, numeral, type Page, paint, pathData, titleOf } from './markup.ts';
import type { Polyline } from './polylines.ts';
import { type StrokeKind, traceView } from './trace-view.ts';
import { type VectorView, visibleObjectsOf } from './view.ts';

const ROUND = { fill: 'none', 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };

/** FNV-1a. An id made from its content does not clash with another drawing's in one page. */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** The nearest name at or above the object: a model's parts are often unnamed under a named group. */
function nameOf(scene: Scene, { id }: ObjectState): string | undefined {
  let node: { name: string; parent: typeof node } | undefined = scene.object(id);
  while (node?.name === '') node = node.parent;
  return node?.name;
}

export function viewMarkup(scene: Scene, view: VectorView, page: Page): string[] {
  const { strokes, capFills } = traceView(visibleObjectsOf(scene), view);
  const { lines, hidden, hatch, cap } = view.drawing;

  const strokeOf = ({ color, widthPixels }: Stroke): Attributes => ({
    ...paint('stroke', color),
    'stroke-width': widthPixels * page.unitsPerPixel,
  });
  const areaOf = (loops: Polyline[]): string => loops.map((loop) => `${pathData(loop, page)}Z`).join('');
  const objectGroup = (object: ObjectState, children: string[]): string =>
    element('g', { 'data-object': object.id }, [titleOf(nameOf(scene, object)), ...children]);
  const pathsOf = (kind: StrokeKind): string[] =>
    strokes.flatMap(({ object, lines }) => {
      const paths = (lines.get(kind) ?? []).map((line) => `<path d="${pathData(line, page)}"/>\n`);
      return paths.length > 0 ? [objectGroup(object, paths)] : [];
    });

  function fillsOf({ fills, covered }: CapFills): string[] {
    const paths = fills.map(({ object, loops }) => {
      const [r, g, b] = objectColor(object).map((value) => linearToSrgb(Math.min(value, 1)));
      return objectGroup(object, [element('path', { d: areaOf(loops), ...paint('fill', [r, g, b, 1]) })]);
    });
    if (covered.length === 0) return paths;
    const [width, height] = [view.width, view.height].map((pixels) => pixels * page.unitsPerPixel);
    const mask = [
      element('rect', { x: page.left, y: page.top, width, height, fill: '#fff' }),
      element('path', { d: areaOf(covered), fill: '#000' }),
    ];
    const id = `zmin-${digestOf(mask.join(''))}`;
    return [element('mask', { id }, mask), element('g', { mask: `url(#${id})` }, paths)];
  }

  const groups: string[] = [];
  if (cap === 'color') groups.push(element('g', { class: 'caps' }, capFills.flatMap(fillsOf)));
  if (cap === 'hatched')
    groups.push(element('g', { class: 'caps', fill: 'none', ...strokeOf(hatch) }, pathsOf('hatch')));

  const dashes = hidden?.gapPixels ? [hidden.dashPixels, hidden.gapPixels] : [];
  const hiddenLook = hidden && {
    fill: 'none',
    'stroke-linejoin': 'round',
    ...strokeOf(hidden),
    'stroke-dasharray': dashes.map((pixels) => numeral(pixels * page.unitsPerPixel)).join(' ') || undefined,
  };
  groups.push(element('g', { class: 'hidden', ...hiddenLook }, pathsOf('hidden')));

  const classes = LINE_CLASSES.toReversed().flatMap((kind) => {
    const [stroke, paths] = [lines[kind], pathsOf(kind)];
    return stroke && paths.length > 0 ? [element('g', { class: kind, ...strokeOf(stroke) }, paths)] : [];
  });
  return [...groups, element('g', { class: 'visible', ...ROUND }, classes)];
}
