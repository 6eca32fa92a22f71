// Finds the stretches of lines that triangles hide, by intersecting them. Nothing is sampled.

import { row } from '../viewing/matrix.ts';
import { Coverage } from './coverage.ts';
import { type OccluderSink, slopesOf, twiceAreaOf } from './occluders.ts';
import { OcclusionGrid } from './occlusion-grid.ts';
import type { Placement } from './placement.ts';
import { Probe } from './probe.ts';
import { SegmentTree } from './segment-tree.ts';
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
  /** Of the stretches that the grid leaves in doubt. Each shrinks once half of it is hidden. */
  readonly #tree: SegmentTree;
  /** For each of those, its segment, the shares of that at which it starts and ends, and how much of that is in the tree. */
  readonly #stretches: number[] = [];
  /** The objects that are made of slivers. */
  readonly slivered = new Set<Placement>();
  readonly #probe = new Probe();
  readonly #isParallel: boolean;
  /** For a unit of the view's, at a distance of 1. */
  readonly #pixelsPerUnit: number;
  #top = 0;

  constructor(segments: Segments, placements: Placement[], view: VectorView) {
    const { clipSpace, width, height } = view;
    const scaleOf = (axis: number): number => Math.hypot(...row(clipSpace.viewFromClip, axis).slice(0, 2));
    this.#segments = segments;
    this.#coverage = new Coverage(segments);
    this.#isParallel = clipSpace.isParallel;
    this.#pixelsPerUnit = Math.max(width / scaleOf(0), height / scaleOf(1)) / 2;

    const grid = new OcclusionGrid(view);
    const rounding = 2 * placements.reduce((most, placement) => Math.max(most, placement.rounding), 0);
    for (const placement of placements)
      if (grid.add(placement, (z, slope) => this.#tolerance(rounding, z, slope)))
        this.slivered.add(placement);
    const doubtful = new SegmentList();
    segments.pens.forEach((_, segment) => {
      grid.forEachStretch(segments.ends, segment, (from, to, isHidden) => {
        if (isHidden) return void this.#coverage.cover(segment, from, to);
        doubtful.addStretch(segments, segment, from, to);
        this.#stretches.push(segment, from, to, to - from);
      });
    });
    this.#tree = new SegmentTree(doubtful.finish().ends, 0);
  }

  enter(box: Probe | undefined): boolean {
    this.#top = box ? this.#tree.narrow(box) : 0;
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
    this.#setSide(1, points, b, c, sign);
    this.#setSide(2, points, c, a, sign);
    const [slopeX, slopeY] = slopesOf(points, a, b, c);
    probe.planes[12] = -slopeX;
    probe.planes[13] = -slopeY;
    probe.planes[14] = 1;
    probe.planes[15] = slopeX * points[a] + slopeY * points[a + 1] - points[a + 2];
    // A cap also hides hatching that lies in its plane.
    probe.planeCount = this.precedence < 0 ? 4 : 3;
    probe.cornerCount = 3;

    const tree = this.#tree;
    for (let i = tree.search(probe, this.#top) - 1; i >= 0; i--) {
      const at = 4 * tree.found[i];
      const segment = this.#stretches[at];
      if (!this.#hide(segment, points, a, slopeX, slopeY)) continue;
      const [start, end] = [this.#stretches[at + 1], this.#stretches[at + 2]];
      const [from, to] = this.#coverage.openWithin(segment, start, end);
      if (to - from > this.#stretches[at + 3] / 2) continue;
      this.#stretches[at + 3] = to - from;
      tree.shrink(tree.found[i], (from - start) / (end - start), (to - start) / (end - start));
    }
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

  #setSide(side: number, points: ArrayLike<number>, from: number, to: number, sign: number): void {
    const { planes, corners } = this.#probe;
    const x = sign * (points[from + 1] - points[to + 1]);
    const y = sign * (points[to] - points[from]);
    planes[4 * side] = x;
    planes[4 * side + 1] = y;
    planes[4 * side + 3] =
      OVERLAP_PIXELS * (Math.abs(x) + Math.abs(y)) - x * points[from] - y * points[from + 1];
    corners[2 * side] = points[from];
    corners[2 * side + 1] = points[from + 1];
  }

  /** How far in z a line may seem to be from a surface that it lies in. It grows as the surface turns edge-on. */
  #tolerance(rounding: number, z: number, slope: number): number {
    const nearness = this.#isParallel ? 1 : Math.abs(z);
    return rounding * nearness * (nearness + slope * this.#pixelsPerUnit) + 1e-14 * Math.abs(z);
  }

  /** The triangle's sides are in the probe, and its plane goes through the point at `points[a]`. Returns whether it hides any. */
  #hide(segment: number, points: ArrayLike<number>, a: number, slopeX: number, slopeY: number): boolean {
    const { ends, pens } = this.#segments;
    const { planes } = this.#probe;
    const at = 6 * segment;
    let from = 0;
    let to = 1;
    for (let i = 0; i < 12; i += 4) {
      const atStart = planes[i] * ends[at] + planes[i + 1] * ends[at + 1] + planes[i + 3];
      const atEnd = planes[i] * ends[at + 3] + planes[i + 1] * ends[at + 4] + planes[i + 3];
      if (atStart < 0 && atEnd < 0) return false;
      if (atStart < 0) from = Math.max(from, atStart / (atStart - atEnd));
      if (atEnd < 0) to = Math.min(to, atStart / (atStart - atEnd));
    }
    if (!(from < to)) return false;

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
    } else if (!(behind > -tolerance && precedence < this.precedence)) return false;
    this.#coverage.cover(segment, from, to);
    return true;
  }
}
