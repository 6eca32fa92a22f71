import fc from 'fast-check';

export const RUNS = { numRuns: 1000 };

/** On so coarse a grid, corners, parallels, touching and zero lengths are the usual case. */
export const gridCoordinate = fc.integer({ min: -4, max: 4 });
/** Fractions that no float holds, so that every step rounds. */
export const roundedCoordinate = fc
  .noBias(fc.integer({ min: -4e6, max: 4e6 }))
  .map((value) => value / 1_000_003);

export const pointOf = (coordinate, dimensions) =>
  fc.array(coordinate, { minLength: dimensions, maxLength: dimensions });

export const boxOf = (coordinate, dimensions) =>
  fc.tuple(pointOf(coordinate, dimensions), pointOf(coordinate, dimensions)).map(([a, b]) => ({
    min: a.map((value, axis) => Math.min(value, b[axis])),
    max: a.map((value, axis) => Math.max(value, b[axis])),
  }));

export const planesOfBox = ({ min, max }) =>
  min.flatMap((least, axis) => [
    [...min.map((_, i) => Number(i === axis)), -least],
    [...min.map((_, i) => -Number(i === axis)), max[axis]],
  ]);

export const valueOn = (plane, point) =>
  plane.reduce((sum, factor, i) => sum + factor * (i < plane.length - 1 ? point[i] : 1), 0);

export const edgesOf = (polygon) => polygon.map((from, i) => [from, polygon[(i + 1) % polygon.length]]);

export const areaOf = (polygon) =>
  edgesOf(polygon).reduce((sum, [[x0, y0], [x1, y1]]) => sum + (x0 * y1 - x1 * y0) / 2, 0);
