// Finds the stretches of lines that triangles hide, by intersecting them. Nothing is sampled.

import { row } from '../viewing/matrix.ts';
import { Coverage } from './coverage.ts';
import { type OccluderSink, twiceAreaOf } from './occluders.ts';
import { Probe } from './probe.ts';
import { SegmentList, type Segments } from './segments.ts';
import type { VectorView } from './view.ts';

/** Triangles are grown by this much, so that no line gets through between two. Thinner ones are then not needed. */
const OVERLAP_PIXELS = 1e-6;

export class HiddenLineFinder implements OccluderSink {
  rounding = 0;
  /** That of the cap whose triangles are coming. It hides hatching in its own plane that has a lower precedence. */
  precedence = -Infinity;

  readonly #segments: Segments;
  readonly #coverage: Coverage;
  readonly #probe = new Probe();
  readonly #isParallel: boolean;
  /** For a unit of the view's, at a distance of 1. */
  readonly #pixelsPerUnit: number;
  #top = 0;

  constructor(segments: Segments, { clipSpace, width, height }: VectorView) {
    const scaleOf = (axis: number): number => Math.hypot(...row(clipSpace.viewFromClip, axis).slice(0, 2));
    this.#segments = segments;
    this.#coverage = new Coverage(segments, 0);
    this.#isParallel = clipSpace.isParallel;
    this.#pixelsPerUnit = Math.max(width / scaleOf(0), height / scaleOf(1)) / 2;
  }

  enter(box: Probe | undefined): boolean {
    this.#top = box ? this.#coverage.narrow(box) : 0;
    return this.#top >= 0;
  }

  triangle(points: ArrayLike<number>, a: number, b: number, c: number): void {
    const probe = this.#probe;
    probe.minX = Math.min(points[a], points[b], points[c]) - OVERLAP_PIXELS;
    probe.maxX = Math.max(points[a], points[b], points[c]) + OVERLAP_PIXELS;
    probe.minY = Math.min(points[a + 1], points[b + 1], points[c + 1]) - OVERLAP_PIXELS;
    probe.maxY = Math.max(points[a + 1], points[b + 1], points[c + 1]) + OVERLAP_PIXELS;
    probe.minZ = this.precedence < 0 ? Math.min(points[a + 2], points[b + 2], points[c + 2]) : -Infinity;
    const twiceArea = twiceAreaOf(points, a, b, c);
    const extent = Math.max(probe.maxX - probe.minX, probe.maxY - probe.minY);
    if (!(Math.abs(twiceArea) > OVERLAP_PIXELS * extent)) return;

    const sign = Math.sign(twiceArea);
    this.#setSide(0, points, a, b, sign);
    this.#setSide(3, points, b, c, sign);
    this.#setSide(6, points, c, a, sign);
    probe.lineCount = 3;
    const count = this.#coverage.search(probe, this.#top);
    if (count === 0) return;

    const riseToB = points[b + 2] - points[a + 2];
    const riseToC = points[c + 2] - points[a + 2];
    const slopeX =
      (riseToB * (points[c + 1] - points[a + 1]) - riseToC * (points[b + 1] - points[a + 1])) / twiceArea;
    const slopeY = (riseToC * (points[b] - points[a]) - riseToB * (points[c] - points[a])) / twiceArea;
    for (let i = 0; i < count; i++) this.#hide(this.#coverage.found[i], points, a, slopeX, slopeY);
  }

  finish(): { visible: Segments; hidden: Segments } {
    const [visible, hidden] = [new SegmentList(), new SegmentList()];
    this.#segments.pens.forEach(({ kind }, segment) => {
      this.#coverage.forEachStretch(segment, (from, to, isHidden) => {
        if (!isHidden || kind !== 'hatch')
          (isHidden ? hidden : visible).addStretch(this.#segments, segment, from, to);
      });
    });
    return { visible: visible.finish(), hidden: hidden.finish() };
  }

  #setSide(at: number, points: ArrayLike<number>, from: number, to: number, sign: number): void {
    const { lines } = this.#probe;
    const x = sign * (points[from + 1] - points[to + 1]);
    const y = sign * (points[to] - points[from]);
    lines[at] = x;
    lines[at + 1] = y;
    lines[at + 2] = OVERLAP_PIXELS * (Math.abs(x) + Math.abs(y)) - x * points[from] - y * points[from + 1];
  }

  /** How far in z a line may seem to be from a surface that it lies in. It grows as the surface turns edge-on. */
  #tolerance(rounding: number, z: number, slope: number): number {
    const nearness = this.#isParallel ? 1 : Math.abs(z);
    return rounding * nearness * (nearness + slope * this.#pixelsPerUnit) + 1e-14 * Math.abs(z);
  }

  /** The triangle's sides are in the probe, and its plane goes through the point at `points[a]`. */
  #hide(segment: number, points: ArrayLike<number>, a: number, slopeX: number, slopeY: number): void {
    const { ends, pens } = this.#segments;
    const { lines } = this.#probe;
    const at = 6 * segment;
    let from = 0;
    let to = 1;
    for (let i = 0; i < 9; i += 3) {
      const atStart = lines[i] * ends[at] + lines[i + 1] * ends[at + 1] + lines[i + 2];
      const atEnd = lines[i] * ends[at + 3] + lines[i + 1] * ends[at + 4] + lines[i + 2];
      if (atStart < 0 && atEnd < 0) return;
      if (atStart < 0) from = Math.max(from, atStart / (atStart - atEnd));
      if (atEnd < 0) to = Math.min(to, atStart / (atStart - atEnd));
    }
    if (!(from < to)) return;

    const behindAtStart =
      ends[at + 2] -
      points[a + 2] -
      slopeX * (ends[at] - points[a]) -
      slopeY * (ends[at + 1] - points[a + 1]);
    const behindAtEnd =
      ends[at + 5] -
      points[a + 2] -
      slopeX * (ends[at + 3] - points[a]) -
      slopeY * (ends[at + 4] - points[a + 1]);
    const sinking = behindAtEnd - behindAtStart;
    const deepest = sinking > 0 ? to : from;
    const behind = behindAtStart + deepest * sinking;
    const { rounding, precedence = Infinity } = pens[segment];
    const z = ends[at + 2] + deepest * (ends[at + 5] - ends[at + 2]);
    const tolerance = this.#tolerance(rounding + this.rounding, z, Math.abs(slopeX) + Math.abs(slopeY));

    // The tolerance decides only whether the line goes behind at all. Where it does so is exact.
    if (behind > tolerance) {
      if (sinking > 0) from = Math.max(from, -behindAtStart / sinking);
      if (sinking < 0) to = Math.min(to, -behindAtStart / sinking);
      this.#coverage.cover(segment, from, to);
    } else if (behind > -tolerance && precedence < this.precedence) this.#coverage.cover(segment, from, to);
  }
}
