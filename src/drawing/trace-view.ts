// The lines of one view, from top to bottom.

import type { ObjectState } from '../scene/object-slots.ts';
import { type CapFills, capFillsOf, facesEye } from './cap-fills.ts';
import { withoutRepeats } from './coincidence.ts';
import { addFeatureLines, addOwnLines } from './feature-lines.ts';
import { addHatching } from './hatch.ts';
import { HiddenLineFinder } from './hidden-lines.ts';
import { sendOccluders, sendPolygon } from './occluders.ts';
import { type Placement, place } from './placement.ts';
import { type Polyline, polylinesOf } from './polylines.ts';

import { addSections, type Cap } from './sections.ts';
import { type Pen, SegmentList, type Segments, shortened } from './segments.ts';
import type { VectorView } from './view.ts';

export type StrokeKind = Pen['kind'] | 'hidden';

export interface Tracing {
  /** In the order of the objects. */
  strokes: { object: ObjectState; lines: Map<StrokeKind, Polyline[]> }[];
  capFills: CapFills[];
}

function hide(
  segments: Segments,
  placements: Placement[],
  caps: Cap[],
  view: VectorView,
): { visible: Segments; hidden: Segments } {
  const finder = new HiddenLineFinder(shortened(segments), view);
  caps.forEach(({ placement, polygons }, precedence) => {
    finder.rounding = placement.rounding;
    finder.precedence = precedence;
    for (const polygon of polygons) sendPolygon(polygon, (...triangle) => finder.triangle(...triangle));
  });
  finder.precedence = -Infinity;
  for (const placement of placements.toSorted((a, b) => a.distance - b.distance)) {
    sendOccluders(placement, view, finder);
  }
  return finder.finish();
}

function strokesOf(placements: Placement[], lists: Segments[]): Tracing['strokes'] {
  const strokes = new Map(placements.map((placement) => [placement, new Map<StrokeKind, Polyline[]>()]));
  lists.forEach(({ ends, pens }, list) => {
    const groups = new Map(placements.map((placement) => [placement, new Map<StrokeKind, number[]>()]));
    pens.forEach((pen, segment) => {
      const kind = list === 0 ? pen.kind : 'hidden';
      const group = groups.get(pen.placement);
      if (!group?.get(kind)?.push(segment)) group?.set(kind, [segment]);
    });
    for (const [placement, group] of groups) {
      for (const [kind, segments] of group) strokes.get(placement)?.set(kind, polylinesOf(ends, segments));
    }
  });
  return [...strokes].map(([{ object }, lines]) => ({ object, lines }));
}

export function traceView(objects: ObjectState[], view: VectorView): Tracing {
  const { drawing } = view;
  const placements = objects.flatMap((object) => place(object, view) ?? []);
  const list = new SegmentList();
  const caps = placements.flatMap((placement) => {
    addFeatureLines(list, placement, drawing);
    addOwnLines(list, placement, drawing);
    return addSections(list, placement, view);
  });

  // Where solids overlap, the smaller cap shows, and so a solid that lies inside another. Of equals, the first.
  caps.reverse().sort((a, b) => b.area - a.area);
  caps.forEach((cap, precedence) => {
    if (drawing.cap === 'hatched' && facesEye(cap.plane, view)) addHatching(list, cap, precedence, drawing);
  });

  const { visible, hidden } = hide(list.finish(), placements, caps, view);
  return {
    strokes: strokesOf(placements, withoutRepeats(drawing.hidden ? [visible, hidden] : [visible])),
    capFills: drawing.cap === 'color' ? capFillsOf(caps, placements, view) : [],
  };
}
