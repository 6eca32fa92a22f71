// The groups of one view: caps, hidden lines, and visible lines on top.

import { linearToSrgb } from '../mesh/material.ts';
import { LINE_CLASSES, type Stroke } from '../render/options/drawing-options.ts';
import { objectColor } from '../render/residency/object-record.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import type { Scene } from '../scene/scene.ts';
import { arcsIn, type Circle, type Roundness, startedAtCorner, TURN } from './arcs.ts';
import type { CapFills } from './cap-fills.ts';
import { type Group, group, type Ink, type Shape } from './figure.ts';
import type { Polyline } from './polylines.ts';
import type { Span } from './rounds.ts';
import type { StrokeKind, Tracing } from './trace-view.ts';
import type { VectorView } from './view.ts';

/** Where a picture's pixels lie among the units of the figure. */
export interface Page {
  left: number;
  top: number;
  unitsPerPixel: number;
}

export function onPage(line: Polyline, { left, top, unitsPerPixel }: Page): Polyline {
  return line.map((value, at) => (at % 2 === 0 ? left : top) + unitsPerPixel * value);
}

export function circleOnPage(circle: Circle, page: Page): Circle {
  const [x, y] = onPage([circle.x, circle.y], page);
  return { x, y, radius: page.unitsPerPixel * circle.radius };
}

function arcShape(circle: Circle, [from, to]: Span, page: Page): Shape {
  const { x, y, radius } = circleOnPage(circle, page);
  if (to - from > TURN - 1e-3) return { kind: 'circle', x, y, radius };
  const points = [from, to].flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  return { kind: 'line', points, bulges: [Math.tan((to - from) / 4)] };
}

/** The same unbroken line, with one side for each of its arcs. */
function roundedOutline(outline: Polyline, roundness: Roundness, page: Page): Shape {
  const line = startedAtCorner(outline);
  const [points, bulges] = [line.slice(0, 2), [] as number[]];
  const arcs = new Map(arcsIn(line, roundness).map((arc) => [arc.first, arc]));
  for (let point = 0; 2 * point + 2 < line.length; points.push(line[2 * point], line[2 * point + 1])) {
    const arc = arcs.get(point);
    if (arc && Math.abs(arc.sweepRadians) > TURN - 1e-3) return arcShape(arc, [0, TURN], page);
    bulges.push(arc ? Math.tan(arc.sweepRadians / 4) : 0);
    point = arc?.last ?? point + 1;
  }
  return { kind: 'line', points: onPage(points, page), bulges };
}

/** The nearest name at or above the object: a model's parts are often unnamed under a named group. */
function nameOf(scene: Scene, { id }: ObjectState): string | undefined {
  let node: { name: string; parent: typeof node } | undefined = scene.object(id);
  while (node?.name === '') node = node.parent;
  return node?.name;
}

export function viewGroups(
  scene: Scene,
  view: VectorView,
  { strokes, capFills, rounds }: Tracing,
  page: Page,
): Group[] {
  const { lines, hidden, hatch, cap } = view.drawing;
  const inkOf = ({ color, widthPixels }: Stroke): Ink => ({ color, width: widthPixels * page.unitsPerPixel });
  const objectGroup = (object: ObjectState, shapes: Shape[]): Group =>
    group({ object: { id: object.id, name: nameOf(scene, object) } }, shapes);

  // A surface that is seen end on turns away from the eye, so its rim is of the first class that is on.
  const rimClass = LINE_CLASSES.find((kind) => kind !== 'cut' && lines[kind]);
  const shapesOf = (kind: StrokeKind): Group[] => {
    const arcs = new Map<ObjectState, Shape[]>();
    for (const round of kind === 'hidden' || kind === rimClass ? rounds : []) {
      const own = round[kind === 'hidden' ? kind : 'visible'].map((span) => arcShape(round, span, page));
      if (!arcs.get(round.placement.object)?.push(...own)) arcs.set(round.placement.object, own);
    }
    return strokes.flatMap(({ object, lines, roundness }) => {
      const shapes = (lines.get(kind) ?? [])
        .map(
          (line): Shape =>
            kind === 'cut' && roundness
              ? roundedOutline(line, roundness, page)
              : { kind: 'line', points: onPage(line, page) },
        )
        .concat(arcs.get(object) ?? []);
      return shapes.length > 0 ? [objectGroup(object, shapes)] : [];
    });
  };

  function fillsOf({ fills, covered }: CapFills): Group[] {
    const areas = fills.map(({ object, loops }) => {
      const [r, g, b] = objectColor(object).map((value) => linearToSrgb(Math.min(value, 1)));
      return objectGroup(object, [
        { kind: 'area', loops: loops.map((loop) => onPage(loop, page)), color: [r, g, b, 1] },
      ]);
    });
    if (covered.length === 0) return areas;
    const box = [page.left, page.top, view.width * page.unitsPerPixel, view.height * page.unitsPerPixel];
    return [group({ mask: { box, loops: covered.map((loop) => onPage(loop, page)) } }, areas)];
  }

  const groups: Group[] = [];
  if (cap === 'color') groups.push(group({ name: 'caps', layer: 'HATCH' }, capFills.flatMap(fillsOf)));
  if (cap === 'hatched')
    groups.push(group({ name: 'caps', layer: 'HATCH', ends: 'sharp', ink: inkOf(hatch) }, shapesOf('hatch')));

  const dashes = hidden?.gapPixels
    ? [hidden.dashPixels, hidden.gapPixels].map((pixels) => pixels * page.unitsPerPixel)
    : undefined;
  const hiddenLook = hidden && { ends: 'flat' as const, ink: { ...inkOf(hidden), dashes } };
  groups.push(group({ name: 'hidden', layer: 'HIDDEN', ...hiddenLook }, shapesOf('hidden')));

  const classes = LINE_CLASSES.toReversed().flatMap((kind) => {
    const [stroke, shapes] = [lines[kind], shapesOf(kind)];
    const layer = kind === 'cut' ? 'CUT' : kind === 'material' ? 'TANGENT' : 'VISIBLE';
    return stroke && shapes.length > 0 ? [group({ name: kind, layer, ink: inkOf(stroke) }, shapes)] : [];
  });
  return [...groups, group({ name: 'visible', ends: 'round' }, classes)];
}
