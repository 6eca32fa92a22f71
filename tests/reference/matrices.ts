// Column-major 4x4 matrices in f64. They are written out here by rows, as on paper.

import { cross, dot, normalize, subtract, type Vector3, type Vector4 } from './vectors.ts';

export type Matrix = ArrayLike<number>;

/** A view volume: the sides are measured on the near plane, `near` and `far` along the view axis. */
export interface ViewVolume {
  left: number;
  right: number;
  bottom: number;
  top: number;
  near: number;
  far: number;
}

export function fromRows(...rows: [Vector4, Vector4, Vector4, Vector4]): Float64Array {
  return Float64Array.from({ length: 16 }, (_, index) => rows[index % 4][index >> 2]);
}

export function rowOf(matrix: Matrix, row: number): Vector4 {
  return [matrix[row], matrix[row + 4], matrix[row + 8], matrix[row + 12]];
}

/** The value of a matrix row, or of a plane's equation, at a point. */
export function applyRow(row: Vector4, point: Vector3): number {
  return row[0] * point[0] + row[1] * point[1] + row[2] * point[2] + row[3];
}

export function transformPoint(affine: Matrix, point: Vector3): Vector3 {
  const coordinate = (row: number): number => applyRow(rowOf(affine, row), point);
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/** The product of the matrices: the last one acts first. */
export function multiply(...factors: Matrix[]): Float64Array {
  return factors.reduce<Float64Array>(
    (left, right) =>
      left.map((_, index) =>
        rowOf(left, index % 4).reduce((sum, entry, k) => sum + entry * right[4 * (index >> 2) + k], 0),
      ),
    identity(),
  );
}

function axesOf(affine: Matrix): Vector3[] {
  return [0, 4, 8].map((start) => [affine[start], affine[start + 1], affine[start + 2]]);
}

export function isMirroring(affine: Matrix): boolean {
  const [x, y, z] = axesOf(affine);
  return dot(x, cross(y, z)) < 0;
}

/** The inverse of a rotation and a translation. */
export function invertRigid(rigid: Matrix): Float64Array {
  const origin: Vector3 = [rigid[12], rigid[13], rigid[14]];
  const [x, y, z] = axesOf(rigid).map((axis): Vector4 => [...axis, -dot(axis, origin)]);
  return fromRows(x, y, z, [0, 0, 0, 1]);
}

export function identity(): Float64Array {
  return scaling([1, 1, 1]);
}

export function scaling([x, y, z]: Vector3): Float64Array {
  return fromRows([x, 0, 0, 0], [0, y, 0, 0], [0, 0, z, 0], [0, 0, 0, 1]);
}

export function translation([x, y, z]: Vector3): Float64Array {
  return fromRows([1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, z], [0, 0, 0, 1]);
}

export function rotation(axis: Vector3, radians: number): Float64Array {
  const [x, y, z] = normalize(axis);
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  const versine = 1 - cos;
  return fromRows(
    [x * x * versine + cos, x * y * versine - z * sin, x * z * versine + y * sin, 0],
    [y * x * versine + z * sin, y * y * versine + cos, y * z * versine - x * sin, 0],
    [z * x * versine - y * sin, z * y * versine + x * sin, z * z * versine + cos, 0],
    [0, 0, 0, 1],
  );
}

export function lookAt(eye: Vector3, target: Vector3, up: Vector3): Float64Array {
  const back = normalize(subtract(eye, target));
  const right = normalize(cross(up, back));
  return invertRigid([...right, 0, ...cross(back, right), 0, ...back, 0, ...eye, 1]);
}

/** A perspective projection, which may be off-axis. `far` may be Infinity. */
export function frustum({ left, right, bottom, top, near, far }: ViewVolume): Float64Array {
  const depthScale = 1 / (near / far - 1);
  return fromRows(
    [(2 * near) / (right - left), 0, (right + left) / (right - left), 0],
    [0, (2 * near) / (top - bottom), (top + bottom) / (top - bottom), 0],
    [0, 0, depthScale, depthScale * near],
    [0, 0, -1, 0],
  );
}

export function perspective(lens: {
  fovYDegrees: number;
  aspect: number;
  near: number;
  far: number;
}): Float64Array {
  const { fovYDegrees, aspect, near, far } = lens;
  const top = near * Math.tan((fovYDegrees * Math.PI) / 360);
  return frustum({ left: -top * aspect, right: top * aspect, bottom: -top, top, near, far });
}

export function orthographic({ left, right, bottom, top, near, far }: ViewVolume): Float64Array {
  return fromRows(
    [2 / (right - left), 0, 0, (left + right) / (left - right)],
    [0, 2 / (top - bottom), 0, (bottom + top) / (bottom - top)],
    [0, 0, 1 / (near - far), near / (near - far)],
    [0, 0, 0, 1],
  );
}

/** A parallel projection in which a point moves by (`shearX`, `shearY`) for each unit of depth. */
export function obliqueParallel(volume: ViewVolume, shearX: number, shearY: number): Float64Array {
  const shear = fromRows([1, 0, -shearX, 0], [0, 1, -shearY, 0], [0, 0, 1, 0], [0, 0, 0, 1]);
  return multiply(orthographic(volume), shear);
}

/**
 * Replaces the near plane by a view-space plane whose positive side is kept. This tilts the far plane
 * too, which is made to cross the view axis at `far`.
 */
export function withNearPlane(projection: Matrix, plane: Vector4, far: number): Float64Array {
  const farPoint: Vector3 = [0, 0, -far];
  const factor = applyRow(rowOf(projection, 3), farPoint) / applyRow(plane, farPoint);
  const [a, b, c, d] = plane.map((entry) => entry * factor);
  return fromRows(rowOf(projection, 0), rowOf(projection, 1), [a, b, c, d], rowOf(projection, 3));
}
