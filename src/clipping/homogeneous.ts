// Clipping before the division by w, which is what keeps geometry behind the eye from coming back into view.

import { checkConventions, type DepthConvention } from '../viewing/conventions.ts';
import { clipSegment } from './liang-barsky.ts';
import { clipPolygon } from './sutherland-hodgman.ts';
import type { Segment } from './vertices.ts';

/** Over x, y, z, w and a constant: left, right, bottom, top, least and greatest depth. */
export function volumePlanes(depth: DepthConvention | undefined): number[][] {
  const isSymmetric = checkConventions({ depth }).depth === 'negative-one-to-one';
  return [
    [1, 0, 0, 1, 0],
    [-1, 0, 0, 1, 0],
    [0, 1, 0, 1, 0],
    [0, -1, 0, 1, 0],
    [0, 0, 1, isSymmetric ? 1 : 0, 0],
    [0, 0, -1, 1, 0],
  ];
}

/**
 * The part of a segment of clip space (x, y, z, w, then any attributes) in the canonical view volume, where
 * -w <= x, y <= w and, by default, 0 <= z <= w.
 *
 * @example
 * clipHomogeneousSegment([0, 0, 1, 2], [0, 0, -3, -2]); // [[0, 0, 1, 2], [0, 0, 0, 1]]
 */
export function clipHomogeneousSegment(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  depth?: DepthConvention,
): Segment | undefined {
  return clipSegment(from, to, volumePlanes(depth));
}

/**
 * As `clipHomogeneousSegment`, for a polygon.
 *
 * @example
 * const corners = [[0, 0, 1, 2], [6, 0, 1, 2], [0, 1, 1, 2]];
 * const outline = clipHomogeneousPolygon(corners).map(([x, y, , w]) => [x / w, y / w]);
 */
export function clipHomogeneousPolygon(
  vertices: readonly ArrayLike<number>[],
  depth?: DepthConvention,
): number[][] {
  return clipPolygon(vertices, volumePlanes(depth));
}
