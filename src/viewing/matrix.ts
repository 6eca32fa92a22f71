import { mat4d } from 'wgpu-matrix';
import { badArgument, finiteNumbers } from '../arguments.ts';

export type Vector2 = [number, number];
export type Vector3 = [number, number, number];
export type Vector4 = [number, number, number, number];

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** A determinant is rounding noise if it is less than this share of the terms that make it up. */
const SINGULAR_SHARE = 1e-14;

export function row(matrix: ArrayLike<number>, index: number): Vector4 {
  return [matrix[index], matrix[4 + index], matrix[8 + index], matrix[12 + index]];
}

export function matrixFromRows(rows: readonly Vector4[]): Float64Array {
  return mat4d.transpose(rows.flat());
}

export function scaled<Vector extends number[]>(vector: Vector, factor: number): Vector {
  return vector.map((value) => value * factor) as Vector;
}

/** The weighted sum of two vectors. */
export function mixed<Vector extends number[]>(
  a: Vector,
  aWeight: number,
  b: ArrayLike<number>,
  bWeight: number,
): Vector {
  return a.map((value, i) => value * aWeight + b[i] * bWeight) as Vector;
}

/** `matrix * vector`. A vector of three is a point, with w = 1. */
export function times(matrix: ArrayLike<number>, [x, y, z, w = 1]: readonly number[]): Vector4 {
  const entry = (i: number): number =>
    matrix[i] * x + matrix[4 + i] * y + matrix[8 + i] * z + matrix[12 + i] * w;
  return [entry(0), entry(1), entry(2), entry(3)];
}

export function divided([x, y, z, w]: Vector4): Vector3 {
  return [x / w, y / w, z / w];
}

/** `vector * matrix`: carries a plane from the matrix's output space to its input space. */
export function rowTimes(vector: Vector4, matrix: ArrayLike<number>): Vector4 {
  const [x, y, z, w] = vector;
  const column = (i: number): number =>
    x * matrix[4 * i] + y * matrix[4 * i + 1] + z * matrix[4 * i + 2] + w * matrix[4 * i + 3];
  return [column(0), column(1), column(2), column(3)];
}

/** The sum of the sizes of the determinant's terms, from this column on, without the rows in a bit mask. */
function termSizes(matrix: Float64Array, column = 0, usedRows = 0): number {
  if (column === 4) return 1;
  let sum = 0;
  for (let i = 0; i < 4; i++) {
    const size = usedRows & (1 << i) ? 0 : Math.abs(matrix[4 * column + i]);
    if (size > 0) sum += size * termSizes(matrix, column + 1, usedRows | (1 << i));
  }
  return sum;
}

export function inverse(matrix: Float64Array, name: string): Float64Array {
  const result = mat4d.inverse(matrix);
  const isNoise = Math.abs(mat4d.determinant(matrix)) < SINGULAR_SHARE * termSizes(matrix);
  if (isNoise || !result.every(Number.isFinite)) throw badArgument(`${name} is singular`);
  return result;
}

/** Unlike the library's, this has no threshold below which a short vector becomes zero. */
export function unit(vector: ArrayLike<number>): Vector3 {
  const length = Math.hypot(vector[0], vector[1], vector[2]);
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}

/** Exact at right angles, so that a face seen edge-on has no width at all. */
export function sineAndCosine(degrees: number): number[] {
  const radians = (degrees % 360) * RADIANS_PER_DEGREE;
  return [Math.sin(radians), Math.cos(radians)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
}

// Checked copies of what callers pass in.

export function pointFrom(values: ArrayLike<number>, name: string): Vector3 {
  return finiteNumbers(values, 3, name) as Vector3;
}

export function directionFrom(values: ArrayLike<number>, name: string): Vector3 {
  const direction = unit(pointFrom(values, name));
  if (Number.isNaN(direction[0])) throw badArgument(`${name} must not be the zero vector`);
  return direction;
}

/** With a unit normal, so that its value at a point is a distance. */
export function planeFrom(values: ArrayLike<number>, name: string): Vector4 {
  const plane = finiteNumbers(values, 4, name) as Vector4;
  const length = Math.hypot(plane[0], plane[1], plane[2]);
  if (length === 0) throw badArgument(`${name} has no direction: its a, b and c are all 0`);
  return plane.map((value) => value / length) as Vector4;
}
