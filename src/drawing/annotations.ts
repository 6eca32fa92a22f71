// What is written round a view, after ISO 128 and ISO 129. Lengths are in millimetres on the paper.

import type { Rgba } from '../scene/color.ts';
import { type Circle, TURN } from './arcs.ts';
import { type Group, group, line, type Point, type Shape, widthOf } from './figure.ts';
import { isWithin, type Round, type Span, sweepOf } from './rounds.ts';
import type { Tracing } from './trace-view.ts';
import { circleOnPage, onPage, type Page } from './view-figure.ts';

export const TEXT_MM = 3.5;
const LETTER_MM = 5;
export const [WIDE_MM, NARROW_MM] = [0.5, 0.25];
/** A long dash, a gap, a dot and a gap, in widths of the line. */
const LONG_DASH_DOT = [24, 3, 0.5, 3].map((widths) => widths * NARROW_MM);
const ARROW_MM = { length: 3, halfWidth: 0.5 };

/** From a view's outline. A cutting line ends before a dimension's line, and that comes before the caption. */
const OFFSET_MM = { cuttingLine: 7, dimension: 10, pastCuttingLine: 17, label: 8 };
/** An extension line starts so far from the part, and runs so far beyond the dimension's line. */
const EXTENSION_MM = { gap: 1, beyond: 2 };
const CENTRE_OVERSHOOT_MM = 2;
const LABEL_PITCH_MM = 5.5;
const LABEL_WIDTH_MM = 16;

/** The outermost points of a view, each where its extension line is shortest. */
export type Extremes = Record<'left' | 'right' | 'top' | 'bottom', Point>;

export interface Room {
  hasDimensions: boolean;
  hasCuttingLines: boolean;
}

function dimensionOffsetOf({ hasCuttingLines }: Room): number {
  return hasCuttingLines ? OFFSET_MM.pastCuttingLine : OFFSET_MM.dimension;
}

/** What a view's writing takes to its left and right, and above and below it. */
export function marginsFor(room: Room): [number, number][] {
  const cuttingLine = room.hasCuttingLines ? OFFSET_MM.cuttingLine + LETTER_MM : 0;
  const dimension = room.hasDimensions ? dimensionOffsetOf(room) : cuttingLine;
  const labels = room.hasDimensions ? cuttingLine / 2 + OFFSET_MM.label + LABEL_WIDTH_MM : cuttingLine + 4;
  return [
    [dimension + 6, labels],
    [cuttingLine + 4, dimension + 12],
  ];
}

/** Nothing for an empty view. A circle reaches further than the polygon that stands for it. */
export function extremesOf({ edges, rounds }: Tracing, page: Page): Extremes | undefined {
  if (edges.pens.length === 0) return undefined;
  const extremes = {
    left: [Infinity, 0],
    right: [-Infinity, 0],
    top: [0, Infinity],
    bottom: [0, -Infinity],
  } as Extremes;
  const beats = (gain: number, isNearer: boolean): boolean => gain > 1e-4 || (gain > -1e-4 && isNearer);
  const include = (x: number, y: number): void => {
    const { left, right, top, bottom } = extremes;
    if (beats(left[0] - x, y > left[1])) extremes.left = [x, y];
    if (beats(x - right[0], y > right[1])) extremes.right = [x, y];
    if (beats(top[1] - y, x < top[0])) extremes.top = [x, y];
    if (beats(y - bottom[1], x < bottom[0])) extremes.bottom = [x, y];
  };
  for (let at = 0; at < edges.ends.length; at += 3) include(edges.ends[at], edges.ends[at + 1]);
  for (const round of rounds)
    for (const angle of [0, 1, 2, 3].map((quarters) => (quarters * TURN) / 4))
      if (isWithin(round.spans, angle)) include(...pointOn(round, angle));
  return Object.fromEntries(
    Object.entries(extremes).map(([side, point]) => [side, onPage(point, page)]),
  ) as Extremes;
}

function pointOn({ x, y, radius }: Circle, angle: number): Point {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

function moved([x, y]: Point, [alongX, alongY]: Point, distance: number): Point {
  return [x + distance * alongX, y + distance * alongY];
}

/** Writes on and round one view. */
export class Annotator {
  readonly #extremes: Extremes;
  readonly #room: Room;
  readonly #color: Rgba;
  /** Gives the true length of one on the paper, as text. */
  readonly #textOf: (millimetres: number) => string;

  constructor(extremes: Extremes, room: Room, color: Rgba, textOf: (millimetres: number) => string) {
    this.#extremes = extremes;
    this.#room = room;
    this.#color = color;
    this.#textOf = textOf;
  }

  caption(text: string, isSection: boolean): Group {
    const { left, right, bottom } = this.#extremes;
    const place: Point = [(left[0] + right[0]) / 2, bottom[1] + marginsFor(this.#room)[1][1] - 4];
    return this.#narrow({ name: 'caption', layer: 'FRAME' }, [
      this.#text(text, place, { size: isSection ? LETTER_MM : TEXT_MM }),
    ]);
  }

  /** The width below the view, and the height to its left. `sizes` are those two, as all views show them best. */
  overallSizes(sizes: number[]): Group {
    const { left, right, top, bottom } = this.#extremes;
    const offset = dimensionOffsetOf(this.#room);
    return this.#narrow({ name: 'dimensions', layer: 'DIMENSIONS' }, [
      ...this.#dimension([left, right], 0, bottom[1] + offset, sizes[0]),
      ...this.#dimension([top, bottom], 1, left[0] - offset, sizes[1]),
    ]);
  }

  /** A cross through each centre, and one label for all circles of a size. */
  rounds(found: Round[], page: Page): Group[] {
    const drawn = found
      .map((round) => ({
        ...circleOnPage(round, page),
        sweep: sweepOf(round.spans),
        seen: [...round.visible, ...round.cut],
        hidden: round.hidden,
      }))
      .filter(({ sweep, seen, hidden }) => sweep > 0.22 * TURN && seen.length + hidden.length > 0)
      .sort((a, b) => a.radius - b.radius);
    const centres = new Map(
      drawn
        .filter(({ sweep }) => sweep > 0.45 * TURN)
        .map((round) => [`${round.x.toFixed(1)} ${round.y.toFixed(1)}`, round]),
    );
    const crosses = [...centres.values()].flatMap(({ x, y, radius }) => {
      const reach = radius + CENTRE_OVERSHOOT_MM;
      // Each arm starts at the centre, so that dashes cross there.
      return [0, 1, 2, 3].map((quarters) =>
        line([x, y], pointOn({ x, y, radius: reach }, (quarters * TURN) / 4)),
      );
    });

    const sizes = new Map<string, typeof drawn>();
    for (const round of drawn) {
      const text =
        round.sweep > 0.53 * TURN ? `Ø${this.#textOf(2 * round.radius)}` : `R${this.#textOf(round.radius)}`;
      if (!sizes.get(text)?.push(round)) sizes.set(text, [round]);
    }
    const { top, bottom, right } = this.#extremes;
    const labels = Array.from(sizes, ([text, rounds]) => {
      const [round] = rounds.sort(
        (a, b) =>
          Math.sign(b.seen.length) - Math.sign(a.seen.length) || b.x + b.radius - a.x - a.radius || a.y - b.y,
      );
      const rank = Number(round.seen.length === 0) + 2 * Number(text.startsWith('R'));
      return {
        text: rounds.length > 1 ? `${rounds.length}× ${text}` : text,
        round,
        rank,
        y: round.y - round.radius - (right[0] - round.x) / 4,
      };
    })
      .sort((a, b) => a.rank - b.rank)
      .slice(0, Math.floor((bottom[1] - top[1]) / LABEL_PITCH_MM) + 3)
      .sort((a, b) => a.y - b.y);
    const x = right[0] + marginsFor(this.#room)[0][1] - LABEL_WIDTH_MM;
    let y = top[1] - 1 - LABEL_PITCH_MM;
    const leaders = labels.flatMap(({ text, round, y: wanted }, i) => {
      y = Math.max(
        y + LABEL_PITCH_MM,
        Math.min(wanted - 2, bottom[1] - LABEL_PITCH_MM * (labels.length - 2 - i)),
      );
      return this.#leader(text, round, round.seen.length > 0 ? round.seen : round.hidden, [x, y]);
    });
    return [
      group(
        {
          name: 'centres',
          layer: 'CENTRE',
          ends: 'sharp',
          ink: { color: this.#color, width: NARROW_MM, dashes: LONG_DASH_DOT },
        },
        crosses,
      ),
      this.#narrow({ name: 'diameters', layer: 'DIMENSIONS' }, leaders),
    ];
  }

  /** The plane passes through `point`, and the section looks along `sight`. */
  cuttingLine(letter: string, point: Point, sight: Point): Group {
    const { left, right, top, bottom } = this.#extremes;
    const along: Point = [-sight[1], sight[0]];
    const reaches = [left[0], right[0]].flatMap((x) =>
      [top[1], bottom[1]].map((y) => (x - point[0]) * along[0] + (y - point[1]) * along[1]),
    );
    const ends = [
      Math.min(...reaches) - OFFSET_MM.cuttingLine,
      Math.max(...reaches) + OFFSET_MM.cuttingLine,
    ].map((reach) => moved(point, along, reach));
    const color = this.#color;
    const marks = ends.flatMap((end, i) => {
      const inwards: Point = moved([0, 0], along, 1 - 2 * i);
      const tip = moved(end, inwards, 1.5);
      const [x, y] = moved(moved(tip, sight, -5), inwards, -3.5);
      return [
        line(end, moved(end, inwards, 5)),
        line(moved(tip, sight, -9), moved(tip, sight, -ARROW_MM.length)),
        this.#arrowhead(tip, sight, 1.6),
        this.#text(letter, [x, y + 0.36 * LETTER_MM], { size: LETTER_MM }),
      ];
    });
    return group(
      {
        name: `cutting-line ${letter}`,
        layer: 'SECTION-LINE',
        ends: 'sharp',
        ink: { color, width: NARROW_MM, dashes: LONG_DASH_DOT },
      },
      [line(...ends), group({ ink: { color, width: WIDE_MM, dashes: [] } }, marks)],
    );
  }

  #narrow(fields: Pick<Group, 'name' | 'layer'>, shapes: Shape[]): Group {
    return group({ ...fields, ends: 'sharp', ink: { color: this.#color, width: NARROW_MM } }, shapes);
  }

  #text(
    text: string,
    [x, y]: Point,
    look: { size?: number; isTurned?: boolean; isCentred?: boolean } = {},
  ): Shape {
    return { kind: 'text', text, x, y, size: TEXT_MM, color: this.#color, isCentred: true, ...look };
  }

  #arrowhead(tip: Point, towards: Point, scale = 1): Shape {
    const base = moved(tip, towards, -scale * ARROW_MM.length);
    const corners = [1, -1].flatMap((side) =>
      moved(base, [-towards[1], towards[0]], side * scale * ARROW_MM.halfWidth),
    );
    return { kind: 'area', loops: [[...tip, ...corners]], color: this.#color };
  }

  /** Between two points along an axis. Its line lies at `level` on the other axis. */
  #dimension(ends: Point[], axis: number, level: number, size: number): Shape[] {
    const length = ends[1][axis] - ends[0][axis];
    if (length < 1e-3) return [];
    const at = (along: number, across: number): Point => (axis === 0 ? [along, across] : [across, along]);
    const outwards = axis === 0 ? 1 : -1;
    const text = this.#textOf(size);
    // Where there is no room between them, the arrows point in from outside.
    const isTight = length < 3 * ARROW_MM.length;
    const overhang = isTight ? 2 * ARROW_MM.length : 0;
    const halfText = (TEXT_MM * widthOf(text)) / 2 + 1;
    const middle =
      2 * halfText < length ? ends[0][axis] + length / 2 : ends[1 - axis][axis] + outwards * (halfText + 1);
    return [
      line(at(ends[0][axis] - overhang, level), at(ends[1][axis] + overhang, level)),
      ...ends.flatMap((end, i) => [
        line(
          at(end[axis], end[1 - axis] + outwards * EXTENSION_MM.gap),
          at(end[axis], level + outwards * EXTENSION_MM.beyond),
        ),
        this.#arrowhead(at(end[axis], level), at((2 * i - 1) * (isTight ? -1 : 1), 0)),
      ]),
      this.#text(text, at(middle, level - 1), { isTurned: axis === 1 }),
    ];
  }

  /** From a label's shelf to a place on the circle that is drawn: towards its centre, where that can be. */
  #leader(text: string, circle: Circle, spans: Span[], knee: Point): Shape[] {
    const straight = Math.atan2(knee[1] - circle.y, knee[0] - circle.x);
    const tip = pointOn(circle, isWithin(spans, straight) ? straight : (spans[0][0] + spans[0][1]) / 2);
    const distance = Math.hypot(tip[0] - knee[0], tip[1] - knee[1]);
    return [
      line(tip, knee, [knee[0] + TEXT_MM * widthOf(text) + 2, knee[1]]),
      this.#arrowhead(tip, [(tip[0] - knee[0]) / distance, (tip[1] - knee[1]) / distance]),
      this.#text(text, [knee[0] + 1, knee[1] - 1], { isCentred: false }),
    ];
  }
}
