/** An axis-aligned box. With nothing in it, `min` is `Infinity` and `max` is `-Infinity`. */
export interface Bounds {
  min: [number, number, number];
  max: [number, number, number];
}

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

export function isEmpty(bounds: Bounds): boolean {
  return bounds.min[0] > bounds.max[0];
}

export function includePoint({ min, max }: Bounds, positions: ArrayLike<number>, vertex: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = positions[3 * vertex + axis];
    if (value < min[axis]) min[axis] = value;
    if (value > max[axis]) max[axis] = value;
  }
}

/** The least and greatest value over the box of `ax + by + cz + d`. */
export function rangeOver({ min, max }: Bounds, plane: ArrayLike<number>): [number, number] {
  const range: [number, number] = [plane[3], plane[3]];
  for (let axis = 0; axis < 3; axis++) {
    range[0] += Math.min(plane[axis] * min[axis], plane[axis] * max[axis]);
    range[1] += Math.max(plane[axis] * min[axis], plane[axis] * max[axis]);
  }
  return range;
}
