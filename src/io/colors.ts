import { srgbToLinear } from '../mesh/material.ts';
import { type Column, convertedColumn, GrowingArray, type Shelf } from './growing-array.ts';

export function saturate(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

const LINEAR_OF_BYTE = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

/** Gathers sRGB colours whose range may be known only at the end. */
export class ColorList {
  /** NaN where the file gives nothing. */
  private readonly values: GrowingArray<Float32Array>;
  private largest = 0;

  constructor(shelf: Shelf | undefined) {
    this.values = new GrowingArray(Float32Array, shelf);
  }

  get count(): number {
    return this.values.length / 4;
  }

  add(red: number, green: number, blue: number, alpha = Number.NaN): void {
    const { values } = this;
    values.push(red);
    values.push(green);
    values.push(blue);
    values.push(alpha);
    this.largest = Math.max(this.largest, red || 0, green || 0, blue || 0);
  }

  /** Adds white, up to `count` colours. */
  padTo(count: number): void {
    this.values.padTo(4 * count, Number.NaN);
  }

  /** As linear RGBA, or nothing if there are none. Without `full`, it is 1, 255 or 65535, as the values suggest. */
  column(full = this.largest < 2 ? 1 : this.largest < 256 ? 255 : 65535): Column<Float32Array> | undefined {
    if (this.count === 0) return undefined;
    return convertedColumn(this.values, (colors) => {
      for (let at = 0; at < colors.length; at++) {
        const value = Number.isNaN(colors[at]) ? full : Math.min(Math.max(colors[at], 0), full);
        if (at % 4 === 3) colors[at] = value / full;
        else colors[at] = full === 255 ? LINEAR_OF_BYTE[Math.round(value)] : srgbToLinear(value / full);
      }
      return colors;
    });
  }
}
