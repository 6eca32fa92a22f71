// Sutherland and Hodgman, "Reentrant Polygon Clipping", 1974.

import { between, checkListOfLists, valueAt } from './vertices.ts';

function keptBy(polygon: number[][], plane: number[]): number[][] {
  const values = polygon.map((vertex) => valueAt(plane, vertex));
  const kept = [];
  for (let from = 0; from < polygon.length; from++) {
    const to = (from + 1) % polygon.length;
    if (values[from] >= 0) kept.push(polygon[from]);
    if (Math.sign(values[from]) * Math.sign(values[to]) >= 0) continue;
    // Always from the inside outwards, so that a neighbour gets the same point on a shared edge.
    const [inside, outside] = values[from] > 0 ? [from, to] : [to, from];
    kept.push(between(polygon[inside], polygon[outside], values[inside], values[inside] - values[outside]));
  }
  return kept;
}

/**
 * The part of a polygon that every plane keeps, with planes as in `clipSegment`. Where it only touches, one or
 * two vertices are left. The pieces of a concave polygon stay joined by edges along the cut.
 *
 * @example
 * // x, y, and a third number that is carried along
 * clipPolygon([[0, 0, 10], [4, 0, 30], [0, 4, 10]], [[-1, 0, 2]]); // [[0, 0, 10], [2, 0, 20], [2, 2, 20], [0, 4, 10]]
 */
export function clipPolygon(
  vertices: readonly ArrayLike<number>[],
  planes: readonly ArrayLike<number>[],
): number[][] {
  const checked = checkListOfLists(planes, 2, 'planes');
  return checked.reduce(keptBy, checkListOfLists(vertices, (checked[0]?.length ?? 2) - 1, 'vertices'));
}
