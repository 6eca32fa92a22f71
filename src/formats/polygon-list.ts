import type { Polygons } from '../geometry/triangulate.ts';
import type { FileReport, Locator } from './file-report.ts';
import { type FloatArray, GrowingArray } from './growing-array.ts';

/** What the reader of a polygon format finds. Every corner names a vertex that exists. */
export interface PolygonMesh {
  positions: FloatArray;
  normals?: Float32Array;
  polygons: Polygons;
  hasLines: boolean;
}

// Splitting a polygon that crosses itself takes quadratic time or worse.
const MAX_CORNERS = 2 ** 16;

/** Gathers faces a corner at a time. They are split later, since their vertices may be yet to come. */
export class PolygonList {
  private readonly corners = new GrowingArray(Uint32Array);
  private readonly sizes = new GrowingArray(Uint32Array);
  private readonly report: FileReport;
  private firstOpenCorner = 0;

  constructor(report: FileReport) {
    this.report = report;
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
      this.corners.length = this.firstOpenCorner;
      return false;
    }
    this.sizes.push(size);
    this.firstOpenCorner = this.corners.length;
    return true;
  }

  toPolygons(): Polygons {
    return { corners: this.corners.toArray(), sizes: this.sizes.toArray() };
  }
}
