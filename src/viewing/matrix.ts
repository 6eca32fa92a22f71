import { mat4d } from 'wgpu-matrix';
import { badArgument } from '../arguments.ts';

export type Vector3 = [number, number, number];
export type Vector4 = [number, number, number, number];

export function row(matrix: ArrayLike<number>, index: number): Vector4 {
  return [matrix[index], matrix[4 + index], matrix[8 + index], matrix[12 + index]];
}

export function matrixFromRows(rows: readonly Vector4[]): Float64Array {
  return mat4d.transpose(rows.flat());
}

/** `vector * matrix`: carries a plane from the matrix's output space to its input space. */
export function rowTimes(vector: Vector4, matrix: Float64Array): Vector4 {
  const [x, y, z, w] = vector;
  const column = (i: number): number =>
    x * matrix[4 * i] + y * matrix[4 * i + 1] + z * matrix[4 * i + 2] + w * matrix[4 * i + 3];
  return [column(0), column(1), column(2), column(3)];
}

export function inverse(matrix: Float64Array, name: string): Float64Array {
  const result = mat4d.inverse(matrix);
  if (!result.every(Number.isFinite)) throw badArgument(`${name} is singular`);
  return result;
}

/** Unlike the library's, this has no threshold below which a short vector becomes zero. */
export function unit(vector: ArrayLike<number>): Vector3 {
  const length = Math.hypot(vector[0], vector[1], vector[2]);
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}
