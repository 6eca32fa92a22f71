// Holes and shafts that are seen end on. Their circles are found among all lines, hidden or not. The pieces of line
// that lie along one are then replaced by arcs, so that a shaft and its hole are one circle however each was meshed.

import { type Arc, arcsIn, type Circle, type Roundness, startedAtCorner, TURN } from './arcs.ts';
import type { Placement } from './placement.ts';
import { polylinesOf } from './polylines.ts';
import { Probe } from './probe.ts';
import { SegmentTree } from './segment-tree.ts';
import { SegmentList, type Segments } from './segments.ts';

const SAME_CIRCLE_PIXELS = 0.1;
const SLACK_RADIANS = 1e-3;

/** Angles from x towards y, of which the second is the greater. */
export type Span = [from: number, to: number];

export interface Round extends Circle {
  /** The first object that has it. */
  placement: Placement;
  stepRadians: number;
  /** Where the circle is an edge at all, and where that is drawn as each kind of line. */
  spans: Span[];
  visible: Span[];
  hidden: Span[];
  cut: Span[];
}

function withinTurn(radians: number): number {
  return radians - TURN * Math.floor(radians / TURN);
}

export function sweepOf(spans: Span[]): number {
  return spans.reduce((sum, [from, to]) => sum + to - from, 0);
}

export function isWithin(spans: Span[], radians: number): boolean {
  return spans.some(
    ([from, to]) => withinTurn(radians - from + SLACK_RADIANS) <= to - from + 2 * SLACK_RADIANS,
  );
}

/** Joins those that overlap, or are nearer than `gap`. */
function united(spans: Span[], gap: number): Span[] {
  const sorted = spans
    .map(([from, to]): Span => [withinTurn(from), withinTurn(from) + to - from])
    .sort(([a], [b]) => a - b);
  const joined: Span[] = [];
  for (const span of sorted) {
    const last = joined.at(-1);
    if (last && span[0] <= last[1] + gap) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  const last = joined.at(-1);
  while (last && joined.length > 1 && joined[0][0] + TURN <= last[1] + gap)
    last[1] = Math.max(last[1], (joined.shift() as Span)[1] + TURN);
  return last && last[1] - last[0] >= TURN - gap ? [[0, TURN]] : joined;
}

function without(spans: Span[], removed: Span[]): Span[] {
  const cuts = [-TURN, 0, TURN].flatMap((shift) => removed.map(([from, to]) => [from + shift, to + shift]));
  return cuts.reduce<Span[]>(
    (left, [start, end]) =>
      left
        .flatMap(([from, to]): Span[] => [
          [from, Math.min(to, start)],
          [Math.max(from, end), to],
        ])
        .filter(([from, to]) => from < to),
    spans,
  );
}

function spanOf({ startRadians, sweepRadians }: Pick<Arc, 'startRadians' | 'sweepRadians'>): Span {
  return [startRadians + Math.min(sweepRadians, 0), startRadians + Math.max(sweepRadians, 0)];
}

/** `lists` has the numbers of each object's segments. */
export function roundsAmong(
  { ends }: Segments,
  lists: Map<Placement, number[]>,
  roundnessOf: (placement: Placement) => Roundness,
): Round[] {
  const found = [...lists].flatMap(([placement, segments]) =>
    polylinesOf(ends, segments)
      .flatMap((line) => arcsIn(startedAtCorner(line), roundnessOf(placement)))
      .map((arc) => ({ arc, placement })),
  );
  // The longest arc gives the best circle.
  found.sort((a, b) => Math.abs(b.arc.sweepRadians) - Math.abs(a.arc.sweepRadians));
  const cells = new Map<string, Round[]>();
  for (const { arc, placement } of found) {
    const { x, y, radius, stepRadians } = arc;
    const near = [-1, 1].flatMap((across) =>
      [-1, 1].map((down) => `${Math.round(x + across / 4)} ${Math.round(y + down / 4)}`),
    );
    const same = near
      .flatMap((cell) => cells.get(cell) ?? [])
      .find((other) => Math.hypot(other.x - x, other.y - y, other.radius - radius) < SAME_CIRCLE_PIXELS);
    const round = same ?? {
      x,
      y,
      radius,
      placement,
      stepRadians,
      spans: [],
      visible: [],
      hidden: [],
      cut: [],
    };
    const cell = `${Math.round(x)} ${Math.round(y)}`;
    if (!same) cells.set(cell, [...(cells.get(cell) ?? []), round]);
    round.stepRadians = Math.max(round.stepRadians, stepRadians);
    round.spans.push(spanOf(arc));
  }
  const rounds = [...cells.values()].flat();
  // Where other lines meet a circle, its chain may have taken a step along one of those.
  for (const round of rounds) round.spans = united(round.spans, 2.5 * round.stepRadians);
  return rounds;
}

/** Where a segment lies along the circle, if it is one of its sides or a part of one. */
function spanAlong(round: Round, ends: Float64Array, segment: number): Span | undefined {
  const { x, y, radius, stepRadians, spans } = round;
  const [ax, ay, bx, by] = [0, 1, 3, 4].map((at) => ends[6 * segment + at] - (at % 3 === 0 ? x : y));
  const least = radius * Math.cos(stepRadians / 2) - SAME_CIRCLE_PIXELS;
  const isInRing = [Math.hypot(ax, ay), Math.hypot(bx, by), Math.hypot(ax + bx, ay + by) / 2].every(
    (distance) => distance >= least && distance <= radius + SAME_CIRCLE_PIXELS,
  );
  if (!isInRing || !isWithin(spans, Math.atan2(ay + by, ax + bx))) return undefined;
  return spanOf({
    startRadians: Math.atan2(ay, ax),
    sweepRadians: Math.atan2(ax * by - ay * bx, ax * bx + ay * by),
  });
}

/** Takes what lies along the rounds out of the visible and the hidden segments. Cuts stay, as whole outlines. */
export function moveToRounds(rounds: Round[], lists: Segments[]): Segments[] {
  if (rounds.length === 0) return lists;
  const probe = new Probe();
  const rests = lists.map((segments, list) => {
    const tree = new SegmentTree(segments.ends, 0);
    const isTaken = new Uint8Array(segments.pens.length);
    for (const round of rounds) {
      const { x, y, radius } = round;
      Object.assign(probe, {
        minX: x - radius - 1,
        maxX: x + radius + 1,
        minY: y - radius - 1,
        maxY: y + radius + 1,
      });
      for (const segment of tree.found.subarray(0, tree.search(probe))) {
        const { kind } = segments.pens[segment];
        const span = kind !== 'hatch' && spanAlong(round, segments.ends, segment);
        if (!span) continue;
        const state = list > 0 ? 'hidden' : kind === 'cut' ? 'cut' : 'visible';
        round[state].push(span);
        if (state !== 'cut') isTaken[segment] = 1;
      }
    }
    const rest = new SegmentList();
    for (const segment of segments.pens.keys())
      if (!isTaken[segment]) rest.addStretch(segments, segment, 0, 1);
    return rest.finish();
  });
  for (const round of rounds) {
    // The corners of one polygon hide bits of the sides of another.
    const [visible, hidden, cut] = [round.visible, round.hidden, round.cut].map((spans) =>
      united(spans, round.stepRadians),
    );
    const isLong = ([from, to]: Span): boolean => to - from > round.stepRadians / 4;
    round.cut = cut;
    round.visible = without(visible, cut).filter(isLong);
    round.hidden = without(hidden, [...visible, ...cut]).filter(isLong);
  }
  return rests;
}
