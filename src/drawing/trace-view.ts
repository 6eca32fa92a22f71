// The lines of one view, from top to bottom.

import type { ObjectState } from '../scene/object-slots.ts';
import type { Roundness } from './arcs.ts';
import { type CapFills, capFillsOf, facesEye } from './cap-fills.ts';
import { withoutRepeats } from './coincidence.ts';
import { addFeatureLines, addOwnLines } from './feature-lines.ts';
import { addHatching, patternsApart, patternsById } from './hatch.ts';
import { HiddenLineFinder } from './hidden-lines.ts';
import { sendOccluders, sendPolygon } from './occluders.ts';
import { type Placement, place } from './placement.ts';
import { type Polyline, polylinesOf } from './polylines.ts';
import { moveToRounds, type Round, roundsAmong } from './rounds.ts';

import { addSections, type Cap } from './sections.ts';
import { type Pen, SegmentList, type Segments, selected, shortened } from './segments.ts';
import type { VectorView } from './view.ts';

export type StrokeKind = Pen['kind'] | 'hidden';

/** What a view on a sheet has, and a plain picture does not. */
export interface Conventions {
  /** Whether circles are found. They are where a surface is seen end on, and never in a pictorial view. */
  hasRounds: boolean;
  /** Whether hidden lines are drawn even if the view has hatching. */
  keepsHidden: boolean;
}

export interface Tracing {
  /** In the order of the objects. */
  strokes: { object: ObjectState; lines: Map<StrokeKind, Polyline[]>; roundness?: Roundness }[];
  capFills: CapFills[];
  rounds: Round[];
  /** All that has an edge, whether it is seen or not. */
  edges: Segments;
}

/** A polygon of up to six sides is one at any crease angle. */
const MAX_ROUND_STEP_DEGREES = 59;

function hide(
  segments: Segments,
  placements: Placement[],
  caps: Cap[],
  view: VectorView,
): { visible: Segments; hidden: Segments } {
  const finder = new HiddenLineFinder(shortened(segments), placements, view);
  caps.forEach(({ placement, polygons }, precedence) => {
    finder.rounding = placement.rounding;
    finder.precedence = precedence;
    for (const polygon of polygons) sendPolygon(polygon, (...triangle) => finder.triangle(...triangle));
  });
  finder.precedence = -Infinity;
  for (const placement of placements.toSorted((a, b) => a.distance - b.distance)) {
    sendOccluders(placement, view, finder, finder.slivered.has(placement));
  }
  return finder.finish();
}

function strokesOf(
  placements: Placement[],
  lists: Segments[],
  roundnessOf?: (placement: Placement) => Roundness,
): Tracing['strokes'] {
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
  return [...strokes].map(([placement, lines]) => ({
    object: placement.object,
    lines,
    roundness: roundnessOf?.(placement),
  }));
}

function segmentsByObject({ pens }: Segments): Map<Placement, number[]> {
  const lists = new Map<Placement, number[]>();
  for (const [segment, { placement }] of pens.entries())
    if (!lists.get(placement)?.push(segment)) lists.set(placement, [segment]);
  return lists;
}

/** The odd offset keeps round coordinates off the sides of the cells. */
function cornerKey({ object }: Placement, x: number, y: number): string {
  return `${object.id} ${Math.floor(8 * x + 0.317)} ${Math.floor(8 * y + 0.317)}`;
}

export function traceView(objects: ObjectState[], view: VectorView, conventions?: Conventions): Tracing {
  const { drawing } = view;
  const placements = objects.flatMap((object) => place(object, view) ?? []);
  const list = new SegmentList();
  const corners = new Set<string>();
  const caps = placements.flatMap((placement) => {
    addFeatureLines(
      list,
      placement,
      drawing,
      conventions && ((x, y) => corners.add(cornerKey(placement, x, y))),
    );
    addOwnLines(list, placement, drawing);
    return addSections(list, placement, view);
  });

  // Where solids overlap, the smaller cap shows, and so a solid that lies inside another. Of equals, the first.
  caps.reverse().sort((a, b) => b.area - a.area);
  const isHatched = ({ plane }: Cap): boolean => drawing.cap === 'hatched' && facesEye(plane, view);
  const patterns = (conventions ? patternsApart : patternsById)(caps, drawing);
  for (const [precedence, cap] of caps.entries())
    if (isHatched(cap)) addHatching(list, cap, precedence, patterns[precedence]);

  const all = list.finish();
  const { visible, hidden } = hide(all, placements, caps, view);
  const capFills = drawing.cap === 'color' ? capFillsOf(caps, placements, view) : [];
  if (!conventions) {
    const lists = withoutRepeats(drawing.hidden ? [visible, hidden] : [visible]);
    return { strokes: strokesOf(placements, lists), capFills, rounds: [], edges: all };
  }

  // Where faces run into each other smoothly, there is nothing to dash.
  const hasHidden = drawing.hidden && (conventions.keepsHidden || !caps.some(isHatched));
  const [seen, ...unseen] = withoutRepeats(
    hasHidden ? [visible, selected([hidden], ({ kind }) => kind !== 'material')] : [visible],
  );
  // Each part keeps all of its cut, also where another's lies on it, and so has closed outlines.
  const outlined = selected([seen, visible], ({ kind }, from) => (kind === 'cut') === (from === 1));
  const edges = selected([all], ({ kind }) => kind !== 'hatch');
  const maxStepRadians =
    (Math.min(drawing.creaseAngleDegrees, MAX_ROUND_STEP_DEGREES) * Math.PI) / 180 - 1e-3;
  const roundnessOf = (placement: Placement): Roundness => ({
    maxStepRadians,
    isCorner: (x, y) => corners.has(cornerKey(placement, x, y)),
  });
  const rounds = conventions.hasRounds ? roundsAmong(edges, segmentsByObject(edges), roundnessOf) : [];
  const lists = moveToRounds(rounds, [outlined, ...unseen]);
  return {
    strokes: strokesOf(placements, lists, conventions.hasRounds ? roundnessOf : undefined),
    capFills,
    rounds,
    edges,
  };
}
