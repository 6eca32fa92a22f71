import { lengthPixelsOf, RESOLUTION_PIXELS, type Segments } from './segments.ts';

/** Which stretches of each segment have been covered. */
export class Coverage {
  readonly #segments: Segments;
  /** Ascending starts and ends, as shares of a segment's length. */
  readonly #stretches: (number[] | undefined)[];

  constructor(segments: Segments) {
    this.#segments = segments;
    this.#stretches = new Array(segments.pens.length).fill(undefined);
  }

  /** Stretches that all but meet are merged. */
  cover(segment: number, from: number, to: number): void {
    const slack = RESOLUTION_PIXELS / 4 / lengthPixelsOf(this.#segments, segment);
    const stretches = this.#stretches[segment] ?? [];
    let first = 0;
    while (first < stretches.length && stretches[first + 1] < from - slack) first += 2;
    let last = first;
    while (last < stretches.length && stretches[last] <= to + slack) last += 2;
    const start = last > first ? Math.min(from, stretches[first]) : from;
    const end = last > first ? Math.max(to, stretches[last - 1]) : to;
    if (last === first + 2) {
      stretches[first] = start;
      stretches[first + 1] = end;
    } else stretches.splice(first, last - first, start, end);
    this.#stretches[segment] = stretches;
    if (start <= slack && end >= 1 - slack && end - start > 0.5) this.#stretches[segment] = [0, 1];
  }

  /** The least stretch that has all that is not covered between two shares. If there is none, its ends are crossed. */
  openWithin(segment: number, from: number, to: number): [from: number, to: number] {
    const stretches = this.#stretches[segment] ?? [];
    const open: [number, number] = [from, to];
    for (let i = 0; i < stretches.length; i += 2) {
      if (stretches[i] <= from && stretches[i + 1] > from) open[0] = stretches[i + 1];
      if (stretches[i] < to && stretches[i + 1] >= to) open[1] = stretches[i];
    }
    return open;
  }

  /** Calls back with each stretch of a segment, from its start to its end. */
  forEachStretch(segment: number, visit: (from: number, to: number, isCovered: boolean) => void): void {
    const stretches = this.#stretches[segment] ?? [];
    for (let i = 0; i <= stretches.length; i++) {
      const from = i === 0 ? 0 : stretches[i - 1];
      const to = i === stretches.length ? 1 : stretches[i];
      if (to > from) visit(from, to, i % 2 === 1);
    }
  }
}
