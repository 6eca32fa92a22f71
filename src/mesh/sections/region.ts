// What clip planes and a cutaway leave of a mesh, in its stored coordinates.

import { type Bounds, rangeOver } from '../../viewing/bounds.ts';
import { rowTimes, type Vector3, type Vector4 } from '../../viewing/matrix.ts';
import type { Geometry } from '../geometry.ts';

/** A stored vertex is taken to be within this share of the mesh's largest coordinate of where it was meant. */
export const ROUNDING_SHARE = 1e-6;
const MAX_OFFSET_ROUNDING_SHARE = 1e-4;

/** In the world. */
export interface Knives {
  clipPlanes: readonly Vector4[];
  cutaway: readonly Vector4[];
}

/** The points that are on no bound's negative side, unless they are on that of every plane of the corner. */
export interface Region {
  bounds: Vector4[];
  /** Empty if nothing is cut away. */
  corner: Vector4[];
}

export function negated([a, b, c, d]: Vector4): Vector4 {
  return [-a, -b, -c, -d];
}

export function storedBox({ bounds, offset }: Geometry): Bounds {
  const stored = (corner: Vector3): Vector3 => corner.map((value, axis) => value - offset[axis]) as Vector3;
  return { min: stored(bounds.min), max: stored(bounds.max) };
}

/**
 * How far rounding may have moved a vertex, and how much of that is the same for all: a mesh far from
 * the origin is stored near it, but if its source was single precision it was rounded out there.
 */
export function roundingOf(geometry: Geometry): { whole: number; byOffset: number } {
  const { min, max } = storedBox(geometry);
  const reach = Math.max(...max, ...min.map(Math.abs));
  const wasSingle = [...geometry.bounds.min, ...geometry.bounds.max].every(
    (value) => value === Math.fround(value),
  );
  const byOffset = wasSingle
    ? Math.min(2 ** -23 * Math.hypot(...geometry.offset), MAX_OFFSET_ROUNDING_SHARE * reach)
    : 0;
  return { whole: ROUNDING_SHARE * reach + 2 * byOffset, byOffset };
}

/**
 * The clip planes and then the cutaway. Each has some slack, so that a face that lies in it is kept whole however
 * it was rounded. No two get quite the same, so that of two alike one does all the cutting.
 */
export function storedPlanes(
  geometry: Geometry,
  worldFromStored: Float64Array,
  { clipPlanes, cutaway }: Knives,
): Vector4[] {
  const rounding = roundingOf(geometry).whole;
  return [...clipPlanes, ...cutaway].map((inWorld, i): Vector4 => {
    const [a, b, c, d] = rowTimes(inWorld, worldFromStored);
    return [a, b, c, d + (0.25 + i / 64) * rounding * Math.hypot(a, b, c)];
  });
}

/** With only the planes that pass through the box. Undefined if nothing of the box is left. */
export function regionWithin(box: Bounds, { bounds, corner }: Region): Region | undefined {
  const removesSome = (plane: Vector4): boolean => rangeOver(box, plane)[0] < 0;
  const removesAll = (plane: Vector4): boolean => rangeOver(box, plane)[1] < 0;
  if (bounds.some(removesAll) || (corner.length > 0 && corner.every(removesAll))) return undefined;
  return {
    bounds: bounds.filter(removesSome),
    corner: corner.every(removesSome) ? corner.filter((plane) => !removesAll(plane)) : [],
  };
}

/** Of what lies on some of the region's own planes, what is on the region's surface. */
export function regionOn({ bounds, corner }: Region, ...own: Vector4[]): Region {
  const others = (planes: Vector4[]): Vector4[] => planes.filter((plane) => !own.includes(plane));
  return own.some((plane) => corner.includes(plane))
    ? { bounds: [...others(bounds), ...others(corner).map(negated)], corner: [] }
    : { bounds: others(bounds), corner };
}

/** Convex cells that make up the region, and do not overlap. */
export function convexCellsOf({ bounds, corner }: Region): Vector4[][] {
  if (corner.length === 0) return [bounds];
  return corner.map((plane, i) => [...bounds, ...corner.slice(0, i).map(negated), plane]);
}
