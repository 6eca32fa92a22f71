// A line that runs behind thousands of slivers would be intersected with each. But a surface has no gap within its
// border, so a coarse grid can say where it hides for certain. Only the rest of a line is left to the exact test.

import { nextSide, triangleOfSide } from '../mesh/edges/topology.ts';
import { cullingOf, slopesOf, twiceAreaOf } from './occluders.ts';
import type { Placement } from './placement.ts';
import { ScreenMesh } from './screen-mesh.ts';
import type { VectorView } from './view.ts';

const CELLS_ACROSS = 384;
/** An object is entered if it has this many triangles that are this many cells long. */
const WORTHWHILE = { triangles: 128, cells: 8 };
const LEAST_SURFACE_TRIANGLES = 16;
/** A surface ends at a sharper fold, since what lies beyond may run far back behind it. */
const SMOOTH_COSINE = 0.8;
/** In cells. A border is widened by this, for rounding. */
const BORDER_MARGIN = 1e-3;

/** How far behind a surface a point must be to be hidden, at this z and where z changes by this a pixel. */
export type Tolerance = (z: number, slope: number) => number;

export class OcclusionGrid {
  readonly #view: VectorView;
  readonly #cellPixels: number;
  /** For each cell, the z beyond which all of it is hidden. */
  #depths: Float64Array | undefined;
  /** Of the surface in hand: how far it reaches in each cell, which is without end where its border passes. */
  #reaches = new Float64Array();
  readonly #touched: number[] = [];

  constructor(view: VectorView) {
    this.#view = view;
    this.#cellPixels = Math.max(view.width, view.height) / (CELLS_ACROSS - 1);
  }

  /** Returns whether the object has enough slivers to be entered. */
  add(placement: Placement, toleranceAt: Tolerance): boolean {
    const { drawnTriangleCount } = placement.object.mesh.geometry;
    if (drawnTriangleCount < WORTHWHILE.triangles || this.#view.cull === 'both') return false;
    const mesh = new ScreenMesh(placement);
    const { points, edges } = mesh;
    const { indices, sides, sideEdges, sideStarts, dihedralCosines } = edges;
    const hides = this.#occludersIn(mesh, placement);
    if (!hides) return false;

    /** The triangle that carries the surface on beyond a side, on the screen too, or -1. */
    const beyond = (side: number): number => {
      const edge = sideEdges[side];
      if (sideStarts[edge + 1] - sideStarts[edge] !== 2 || dihedralCosines[edge] < SMOOTH_COSINE) return -1;
      const twin = sides[sideStarts[edge]] + sides[sideStarts[edge] + 1] - side;
      const areaAt = (each: number): number =>
        twiceAreaOf(
          points,
          3 * indices[side],
          3 * indices[nextSide(side)],
          3 * indices[nextSide(nextSide(each))],
        );
      return hides[triangleOfSide(twin)] && areaAt(side) * areaAt(twin) < 0 ? triangleOfSide(twin) : -1;
    };

    const isTaken = new Uint8Array(hides.length);
    for (let seed = 0; seed < hides.length; seed++) {
      if (isTaken[seed] || !hides[seed]) continue;
      const [triangles, border] = [[seed], [] as number[]];
      isTaken[seed] = 1;
      for (const triangle of triangles) {
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
          const next = beyond(side);
          if (next < 0) border.push(side);
          else if (!isTaken[next]) triangles.push(next);
          if (next >= 0) isTaken[next] = 1;
        }
      }
      if (triangles.length >= LEAST_SURFACE_TRIANGLES) this.#addSurface(mesh, triangles, border, toleranceAt);
    }
    return true;
  }

  /** Calls back with each stretch of a segment, from its start to its end, and whether it is hidden for certain. */
  forEachStretch(
    ends: Float64Array,
    segment: number,
    visit: (from: number, to: number, isHidden: boolean) => void,
  ): void {
    const depths = this.#depths;
    const at = 6 * segment;
    const [x, y] = [ends[at] / this.#cellPixels, ends[at + 1] / this.#cellPixels];
    const [runX, runY] = [ends[at + 3] / this.#cellPixels - x, ends[at + 4] / this.#cellPixels - y];
    const steps = depths ? Math.ceil(Math.max(Math.abs(runX), Math.abs(runY))) : 0;
    let [from, wasHidden] = [0, false];
    for (let step = 0; depths && step < steps; step++) {
      // A step stays within two columns and two rows.
      const start = step / steps;
      const end = (step + 1) / steps;
      const [column, nextColumn] = [cellAt(x + start * runX), cellAt(x + end * runX)];
      const [row, nextRow] = [CELLS_ACROSS * cellAt(y + start * runY), CELLS_ACROSS * cellAt(y + end * runY)];
      const rise = ends[at + 5] - ends[at + 2];
      const isHidden =
        ends[at + 2] + rise * (rise > 0 ? start : end) >
        Math.max(
          depths[row + column],
          depths[row + nextColumn],
          depths[nextRow + column],
          depths[nextRow + nextColumn],
        );
      if (isHidden !== wasHidden && step > 0) {
        visit(from, start, wasHidden);
        from = start;
      }
      wasHidden = isHidden;
    }
    visit(from, 1, wasHidden);
  }

  /** Which triangles are drawn whole, or nothing if too few of them are long. */
  #occludersIn(mesh: ScreenMesh, placement: Placement): Uint8Array | undefined {
    const { points } = mesh;
    const { indices, clusterStarts } = mesh.edges;
    const culledSignOf = cullingOf(placement, this.#view);
    const hides = new Uint8Array(indices.length / 3);
    const spanOf = (a: number, b: number): number =>
      Math.abs(points[a] - points[b]) + Math.abs(points[a + 1] - points[b + 1]);
    let longCount = 0;
    for (let cluster = 0; cluster + 1 < clusterStarts.length; cluster++) {
      const culledSign = culledSignOf(cluster);
      for (let t = clusterStarts[cluster]; t < clusterStarts[cluster + 1]; t++) {
        const a = indices[3 * t];
        const b = indices[3 * t + 1];
        const c = indices[3 * t + 2];
        const sign = Math.sign(twiceAreaOf(points, 3 * a, 3 * b, 3 * c));
        if (!sign || sign === culledSign || mesh.fateOf(a, b, c) !== 'whole') continue;
        hides[t] = 1;
        if (spanOf(3 * a, 3 * b) + spanOf(3 * a, 3 * c) > WORTHWHILE.cells * this.#cellPixels) longCount++;
      }
    }
    return longCount >= WORTHWHILE.triangles ? hides : undefined;
  }

  /** A cell that the surface touches and its border does not, it fills. */
  #addSurface(
    { points, edges: { indices } }: ScreenMesh,
    triangles: number[],
    border: number[],
    toleranceAt: Tolerance,
  ): void {
    if (!this.#depths) {
      this.#depths = new Float64Array(CELLS_ACROSS ** 2).fill(Infinity);
      this.#reaches = new Float64Array(CELLS_ACROSS ** 2).fill(-Infinity);
    }
    const [depths, reaches, touched, size] = [this.#depths, this.#reaches, this.#touched, this.#cellPixels];
    const reach = (cell: number, z: number): void => {
      if (reaches[cell] === -Infinity) touched.push(cell);
      reaches[cell] = Math.max(reaches[cell], z);
    };
    for (const triangle of triangles) {
      const [a, b, c] = [0, 1, 2].map((corner) => 3 * indices[3 * triangle + corner]);
      const [slopeX, slopeY] = slopesOf(points, a, b, c);
      const [nearest, farthest] = [Math.min, Math.max].map((pick) =>
        pick(points[a + 2], points[b + 2], points[c + 2]),
      );
      const margin = 2 * toleranceAt(Math.max(-nearest, farthest), Math.abs(slopeX) + Math.abs(slopeY));
      // The plane's z at the far corner of the first cell.
      const base =
        points[a + 2] +
        slopeX * (size * Number(slopeX > 0) - points[a]) +
        slopeY * (size * Number(slopeY > 0) - points[a + 1]);
      this.#scan(points, [a, b, c], 0, (row, first, last) => {
        for (let column = first; column <= last; column++)
          reach(
            CELLS_ACROSS * row + column,
            margin + Math.min(base + size * (slopeX * column + slopeY * row), farthest),
          );
      });
    }
    for (const side of border) {
      this.#scan(
        points,
        [3 * indices[side], 3 * indices[nextSide(side)]],
        BORDER_MARGIN,
        (row, first, last) => {
          for (let column = first; column <= last; column++) reach(CELLS_ACROSS * row + column, Infinity);
        },
      );
    }
    for (const cell of touched.splice(0)) {
      if (reaches[cell] < depths[cell]) depths[cell] = reaches[cell];
      reaches[cell] = -Infinity;
    }
  }

  /** Calls back with the first and last column that a convex figure touches in each row. */
  #scan(
    points: Float64Array,
    corners: number[],
    margin: number,
    visit: (row: number, first: number, last: number) => void,
  ): void {
    const [xs, ys] = [0, 1].map((axis) => corners.map((at) => points[at + axis] / this.#cellPixels));
    for (
      let row = cellAt(Math.min(...ys) - margin), end = cellAt(Math.max(...ys) + margin);
      row <= end;
      row++
    ) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = 0, j = corners.length - 1; i < corners.length; j = i++) {
        const top = Math.max(Math.min(ys[i], ys[j]), row - margin);
        const bottom = Math.min(Math.max(ys[i], ys[j]), row + 1 + margin);
        if (top > bottom) continue;
        const slope = (xs[j] - xs[i]) / (ys[j] - ys[i]);
        const atTop = ys[i] === ys[j] ? xs[i] : xs[i] + slope * (top - ys[i]);
        const atBottom = ys[i] === ys[j] ? xs[j] : xs[i] + slope * (bottom - ys[i]);
        least = Math.min(least, atTop, atBottom);
        greatest = Math.max(greatest, atTop, atBottom);
      }
      if (least <= greatest) visit(row, cellAt(least - margin), cellAt(greatest + margin));
    }
  }
}

function cellAt(coordinate: number): number {
  return Math.min(Math.max(Math.floor(coordinate), 0), CELLS_ACROSS - 1);
}
