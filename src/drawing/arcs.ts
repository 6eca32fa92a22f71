// Finds the circular arcs in a polyline: runs of points on one circle, with no step large enough to be a flat.

import type { Polyline } from './polylines.ts';

export const TURN = 2 * Math.PI;
const LEAST = { steps: 3, sweepRadians: 0.5, radiusPixels: 1 };
/** How far a point may be from the circle: in pixels, and as a share of the radius. */
const MAX_MISS = { pixels: 0.05, share: 0.002 };
/** A step this many times as long as both beside it is a flat, as on a shaft for a set screw. */
const FLAT_RATIO = 2.5;

export interface Circle {
  x: number;
  y: number;
  radius: number;
}

export interface Arc extends Circle {
  /** The numbers of its first and last points. */
  first: number;
  last: number;
  /** From x towards y. */
  startRadians: number;
  sweepRadians: number;
  /** The largest between two of its points. */
  stepRadians: number;
}

/** What tells a polygon from a circle. */
export interface Roundness {
  maxStepRadians: number;
  /** Whether two faces of a CAD model meet at this point. A side between two such points is a face of its own. */
  isCorner(x: number, y: number): boolean;
}

function circleThrough(line: Polyline, a: number, b: number, c: number): Circle {
  const [x, y] = [line[2 * a], line[2 * a + 1]];
  const [bx, by, cx, cy] = [line[2 * b] - x, line[2 * b + 1] - y, line[2 * c] - x, line[2 * c + 1] - y];
  const [toB, toC, divisor] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  const [dx, dy] = [(cy * toB - by * toC) / divisor, (bx * toC - cx * toB) / divisor];
  return { x: x + dx, y: y + dy, radius: Math.hypot(dx, dy) };
}

function arcOver(
  line: Polyline,
  first: number,
  last: number,
  { maxStepRadians, isCorner }: Roundness,
): Arc | undefined {
  const third = (last - first) / 3;
  const circle = circleThrough(line, first, first + Math.round(third), first + Math.round(2 * third));
  const tolerance = Math.min(MAX_MISS.pixels, MAX_MISS.share * circle.radius);
  const angleAt = (point: number): number =>
    Math.atan2(line[2 * point + 1] - circle.y, line[2 * point] - circle.x);
  const steps: number[] = [];
  for (let point = first + 1; point <= last; point++) {
    const [x, y] = [line[2 * point], line[2 * point + 1]];
    const turn = angleAt(point) - angleAt(point - 1);
    const step = turn - TURN * Math.round(turn / TURN);
    const isOnCircle = Math.abs(Math.hypot(x - circle.x, y - circle.y) - circle.radius) <= tolerance;
    if (!isOnCircle || !(Math.abs(step) < maxStepRadians) || step * (steps[0] ?? step) <= 0) return undefined;
    if (isCorner(x, y) && isCorner(line[2 * point - 2], line[2 * point - 1])) return undefined;
    steps.push(step);
  }
  const sizes = steps.map(Math.abs);
  if (sizes.some((size, i) => size > FLAT_RATIO * Math.max(sizes[i - 1] ?? 0, sizes[i + 1] ?? 0)))
    return undefined;
  return {
    ...circle,
    first,
    last,
    startRadians: angleAt(first),
    sweepRadians: steps.reduce((sum, step) => sum + step),
    stepRadians: sizes.reduce((most, size) => Math.max(most, size)),
  };
}

/** Each is as long as it can be. They do not overlap. */
export function arcsIn(line: Polyline, roundness: Roundness): Arc[] {
  const arcs: Arc[] = [];
  const end = line.length / 2 - 1;
  for (let first = 0; first + LEAST.steps <= end; ) {
    let arc = arcOver(line, first, first + LEAST.steps, roundness);
    // The stride doubles while the arc grows, and then halves.
    for (let stride = 1, isGrowing = true; arc && stride >= 1; stride *= isGrowing ? 2 : 0.5) {
      const longer: Arc | undefined =
        arc.last + stride <= end ? arcOver(line, first, arc.last + stride, roundness) : undefined;
      isGrowing &&= longer !== undefined;
      arc = longer ?? arc;
    }
    if (arc && Math.abs(arc.sweepRadians) >= LEAST.sweepRadians && arc.radius >= LEAST.radiusPixels)
      arcs.push(arc);
    first = arc?.last ?? first + 1;
  }
  return arcs;
}

export function isLoop(line: Polyline): boolean {
  return line.length > 4 && line[0] === line.at(-2) && line[1] === line.at(-1);
}

/** A loop that starts at the end of its longest side, where no arc is cut in two. Any other line stays as it is. */
export function startedAtCorner(line: Polyline): Polyline {
  if (!isLoop(line)) return line;
  let [start, longest] = [0, 0];
  for (let at = 2; at < line.length; at += 2) {
    const length = Math.hypot(line[at] - line[at - 2], line[at + 1] - line[at - 1]);
    if (length > longest) [start, longest] = [at, length];
  }
  return [...line.slice(start, -2), ...line.slice(0, start + 2)];
}
