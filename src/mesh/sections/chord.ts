import { between, type Segment, valueAt } from '../../clipping/vertices.ts';

/** The corners of a convex polygon, as x, y and z. */
export type Polygon = number[][];

/**
 * Where a polygon's outline leaves the plane's kept side, and where it comes back. Each point is measured from
 * the kept end of its side, so that a neighbour gets the same one.
 */
export function chordOf(polygon: Polygon, plane: number[]): Segment | undefined {
  const values = polygon.map((point) => valueAt(plane, point));
  const crossing = (kept: number, removed: number): number[] =>
    between(polygon[kept], polygon[removed], values[kept], values[kept] - values[removed]);
  let leaving: number[] | undefined;
  let entering: number[] | undefined;
  for (let from = 0; from < polygon.length; from++) {
    const to = (from + 1) % polygon.length;
    if (values[from] >= 0 && values[to] < 0) leaving = crossing(from, to);
    if (values[from] < 0 && values[to] >= 0) entering = crossing(to, from);
  }
  return leaving && entering && [leaving, entering];
}
