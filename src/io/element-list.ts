import type { FileReport, Locator } from './file-report.ts';
import { type Column, GrowingArray, type Shelf } from './growing-array.ts';

/** Points, lines and faces, laid end to end. They have one corner, two, and three or more. */
export interface Elements {
  /** The vertex at each corner. */
  corners: Uint32Array;
  /** The number of corners of each element. */
  sizes: Uint32Array;
  /** The material of each element. */
  labels?: Uint32Array;
}

export const MAX_CORNERS = 2 ** 16;

/** Gathers elements a corner at a time. Faces are split later, since their vertices may be yet to come. */
export class ElementList {
  private readonly corners: GrowingArray<Uint32Array>;
  private readonly sizes: GrowingArray<Uint32Array>;
  private readonly report: FileReport;
  private firstOpenCorner = 0;

  constructor(report: FileReport, shelf: Shelf | undefined) {
    this.corners = new GrowingArray(Uint32Array, shelf);
    this.sizes = new GrowingArray(Uint32Array, shelf);
    this.report = report;
  }

  get count(): number {
    return this.sizes.length;
  }

  get cornerCount(): number {
    return this.corners.length;
  }

  addCorner(vertex: number): void {
    this.corners.push(vertex);
  }

  /** Ends the face being gathered. Returns false if it had too few corners to keep. */
  closeFace(at: Locator): boolean {
    const size = this.corners.length - this.firstOpenCorner;
    if (size > MAX_CORNERS) {
      throw this.report.error(`a face has ${size} corners, and the limit is ${MAX_CORNERS}`, at);
    }
    if (size < 3) {
      this.report.warn('skipped a face with fewer than three corners', at);
      this.corners.truncate(this.firstOpenCorner);
      return false;
    }
    this.close();
    return true;
  }

  /** A face of the first three of `vertices`. */
  addTriangle(vertices: ArrayLike<number>): void {
    this.corners.pushThree(vertices, 0, 1, 2);
    this.sizes.push(3);
    this.firstOpenCorner += 3;
  }

  addPoint(vertex: number): void {
    this.corners.push(vertex);
    this.close();
  }

  addLine(from: number, to: number): void {
    this.corners.push(from);
    this.addPoint(to);
  }

  get columns(): Record<'corners' | 'sizes', Column<Uint32Array>> {
    return { corners: this.corners, sizes: this.sizes };
  }

  private close(): void {
    this.sizes.push(this.corners.length - this.firstOpenCorner);
    this.firstOpenCorner = this.corners.length;
  }
}

/** A number for each element, in a format where a statement sets it for all that follow. */
export class StickyLabels {
  private readonly labels: GrowingArray<Uint32Array>;
  private readonly elements: ElementList;
  private current = 0;

  constructor(elements: ElementList, shelf: Shelf | undefined) {
    this.labels = new GrowingArray(Uint32Array, shelf);
    this.elements = elements;
  }

  set(label: number): void {
    this.labels.padTo(this.elements.count, this.current);
    this.current = label;
  }

  /** Call after the last element. */
  column(): Column<Uint32Array> {
    this.set(0);
    return this.labels;
  }
}

/** The elements that have each key, in their order. */
export function groupElements(
  { corners, sizes, labels }: Elements,
  keyCount: number,
  keyOf: (element: number) => number,
): Elements[] {
  const counts = new Uint32Array(keyCount);
  const cornerCounts = new Uint32Array(keyCount);
  for (let element = 0; element < sizes.length; element++) {
    const key = keyOf(element);
    counts[key]++;
    cornerCounts[key] += sizes[element];
  }
  const wholeKey = counts.indexOf(sizes.length);
  const groups = Array.from(counts, (count, key) =>
    key === wholeKey
      ? { corners, sizes, labels }
      : {
          corners: new Uint32Array(cornerCounts[key]),
          sizes: new Uint32Array(count),
          labels: labels && new Uint32Array(count),
        },
  );
  if (wholeKey >= 0) return groups;

  // Backwards, so that what is left of each count is the next place to fill.
  for (let element = sizes.length - 1, corner = corners.length; element >= 0; element--) {
    const key = keyOf(element);
    const group = groups[key];
    group.sizes[--counts[key]] = sizes[element];
    if (labels && group.labels) group.labels[counts[key]] = labels[element];
    for (let left = sizes[element]; left > 0; left--) group.corners[--cornerCounts[key]] = corners[--corner];
  }
  return groups;
}
