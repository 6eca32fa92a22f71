import { joinIntoChains, straightestFirst } from '../mesh/edges/chains.ts';
import { RESOLUTION_PIXELS } from './segments.ts';

/** x and y of each point in turn. A loop ends with its first point. */
export type Polyline = number[];

/** A shorter line would be only a dot. */
const LEAST_LENGTH_PIXELS = 0.1;
/** A point is left out if the line then still passes this close to it. */
const STRAIGHT_PIXELS = RESOLUTION_PIXELS / 4;
const CELL_PIXELS = 2 * RESOLUTION_PIXELS;
const CELLS_IN_ROW = 2 ** 24;

/** Gives one number to points that fall in one cell of a fine grid, or near each other across a cell's side. */
class Welder {
  readonly points: number[] = [];
  readonly #cells = new Map<number, number>();

  vertexAt(x: number, y: number): number {
    const column = Math.round(x / CELL_PIXELS);
    const row = Math.round(y / CELL_PIXELS);
    const cell = column + CELLS_IN_ROW * row;
    const own = this.#cells.get(cell);
    if (own !== undefined) return own;
    const across = x < column * CELL_PIXELS ? -1 : 1;
    const down = y < row * CELL_PIXELS ? -CELLS_IN_ROW : CELLS_IN_ROW;
    const vertex =
      this.#nearIn(cell + across, x, y) ??
      this.#nearIn(cell + down, x, y) ??
      this.#nearIn(cell + across + down, x, y) ??
      this.points.push(x, y) / 2 - 1;
    this.#cells.set(cell, vertex);
    return vertex;
  }

  #nearIn(cell: number, x: number, y: number): number | undefined {
    const vertex = this.#cells.get(cell);
    if (vertex === undefined) return undefined;
    const distance = Math.max(
      Math.abs(this.points[2 * vertex] - x),
      Math.abs(this.points[2 * vertex + 1] - y),
    );
    return distance <= RESOLUTION_PIXELS ? vertex : undefined;
  }
}

/**
 * Drops the points on straight runs. From each kept point it narrows a wedge of the directions that pass near
 * all points since: Zhao and Saalfeld, "Linear-time sleeve-fitting polyline simplification algorithms" (1997).
 */
function straightened(line: Polyline): Polyline {
  const kept = line.slice(0, 2);
  for (let start = 0; start + 2 < line.length; kept.push(line[start], line[start + 1])) {
    const aheadX = line[start + 2] - line[start];
    const aheadY = line[start + 3] - line[start + 1];
    let least = -Infinity;
    let greatest = Infinity;
    let reach = 0;
    let end = start + 2;
    for (; end < line.length; end += 2) {
      const x = line[end] - line[start];
      const y = line[end + 1] - line[start + 1];
      const angle = Math.atan2(aheadX * y - aheadY * x, aheadX * x + aheadY * y);
      const distance = Math.sqrt(x * x + y * y);
      if (angle < least || angle > greatest || distance < reach) break;
      least = Math.max(least, angle - STRAIGHT_PIXELS / distance);
      greatest = Math.min(greatest, angle + STRAIGHT_PIXELS / distance);
      reach = distance;
    }
    start = end - 2;
  }
  return kept;
}

function lengthOf(line: Polyline): number {
  let length = 0;
  for (let i = 2; i < line.length; i += 2)
    length += Math.hypot(line[i] - line[i - 2], line[i + 1] - line[i - 1]);
  return length;
}

/** Joins some of the segments whose x, y and z at both ends are in `coordinates`. */
export function polylinesOf(coordinates: Float64Array, segments: number[]): Polyline[] {
  const welder = new Welder();
  const vertices: number[] = [];
  for (const segment of segments) {
    const from = welder.vertexAt(coordinates[6 * segment], coordinates[6 * segment + 1]);
    const to = welder.vertexAt(coordinates[6 * segment + 3], coordinates[6 * segment + 4]);
    if (from !== to) vertices.push(from, to);
  }
  const { points } = welder;
  const ends = new Uint32Array(vertices);
  const { starts, steps } = joinIntoChains(ends, points.length / 2, straightestFirst(ends, points, 2));

  const lines: Polyline[] = [];
  for (let chain = 0; chain + 1 < starts.length; chain++) {
    const first = ends[steps[starts[chain]]];
    const line = [points[2 * first], points[2 * first + 1]];
    for (let step = starts[chain]; step < starts[chain + 1]; step++) {
      const vertex = ends[steps[step] ^ 1];
      line.push(points[2 * vertex], points[2 * vertex + 1]);
    }
    if (lengthOf(line) >= LEAST_LENGTH_PIXELS) lines.push(straightened(line));
  }
  return lines;
}
