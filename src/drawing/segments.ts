import { clipSegment } from '../clipping/liang-barsky.ts';
import { GrowingArray } from '../io/growing-array.ts';
import { convexCellsOf, type Region } from '../mesh/sections/region.ts';
import type { LineClass } from '../render/options/drawing-options.ts';
import { type Placement, project } from './placement.ts';

/** Points of the page that are closer than this are one point, and lines one line. */
export const RESOLUTION_PIXELS = 0.02;

/** What some segments have in common. */
export interface Pen {
  placement: Placement;
  kind: LineClass | 'hatch';
  /** How far rounding may have moved them, in the view's units. */
  rounding: number;
  /** For hatching, its cap's `precedence`. */
  precedence?: number;
}

/** Straight lines in screen space. */
export interface Segments {
  /** x, y, z of one end, then of the other. */
  ends: Float64Array;
  pens: Pen[];
}

export class SegmentList {
  readonly #ends = new GrowingArray(Float64Array);
  readonly #pens: Pen[] = [];

  /** From the point at `points[a]` to that at `points[b]`. */
  add(pen: Pen, points: ArrayLike<number>, a: number, b: number): void {
    if (points[a] === points[b] && points[a + 1] === points[b + 1]) return;
    for (let i = 0; i < 3; i++) this.#ends.push(points[a + i]);
    for (let i = 0; i < 3; i++) this.#ends.push(points[b + i]);
    this.#pens.push(pen);
  }

  /** What lies in the region of a segment in stored coordinates. */
  addClipped(pen: Pen, from: number[], to: number[], region: Region): void {
    for (const planes of convexCellsOf(region)) {
      const ends = clipSegment(from, to, planes)?.flatMap((end) =>
        project(pen.placement.screenFromStored, end),
      );
      if (ends?.every(Number.isFinite)) this.add(pen, ends, 0, 3);
    }
  }

  /** The stretch of another list's segment between two shares of its length. */
  addStretch({ ends, pens }: Segments, segment: number, from: number, to: number): void {
    const at = 6 * segment;
    for (let i = at; i < at + 3; i++) this.#ends.push((1 - from) * ends[i] + from * ends[i + 3]);
    for (let i = at; i < at + 3; i++) this.#ends.push((1 - to) * ends[i] + to * ends[i + 3]);
    this.#pens.push(pens[segment]);
  }

  finish(): Segments {
    return { ends: this.#ends.take(), pens: this.#pens };
  }
}

/** Those of several lists whose pens pass the test, which also hears the number of the list. */
export function selected(lists: Segments[], passes: (pen: Pen, list: number) => boolean): Segments {
  const kept = new SegmentList();
  for (const [list, segments] of lists.entries())
    for (const [segment, pen] of segments.pens.entries())
      if (passes(pen, list)) kept.addStretch(segments, segment, 0, 1);
  return kept.finish();
}

export function lengthPixelsOf({ ends }: Segments, segment: number): number {
  const x = ends[6 * segment + 3] - ends[6 * segment];
  const y = ends[6 * segment + 4] - ends[6 * segment + 1];
  return Math.sqrt(x * x + y * y);
}

/** Shorter pieces than this would be more work than they save. */
const LEAST_PIECE_PIXELS = 24;

/** Splits long segments, whose boxes would overlap much that they do not, into at most a few times as many. */
export function shortened(segments: Segments): Segments {
  const lengths = segments.pens.map((_, segment) => lengthPixelsOf(segments, segment));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const piecePixels = Math.max(LEAST_PIECE_PIXELS, total / (2 * lengths.length + 10_000));
  const list = new SegmentList();
  lengths.forEach((length, segment) => {
    const count = Math.ceil(length / piecePixels);
    for (let i = 0; i < count; i++) list.addStretch(segments, segment, i / count, (i + 1) / count);
  });
  return list.finish();
}
