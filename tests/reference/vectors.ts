export type Vector3 = readonly [number, number, number];
export type Vector4 = readonly [number, number, number, number];

export function add(a: Vector3, b: Vector3): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector3, b: Vector3): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector3, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(a: Vector3): Vector3 {
  return scale(a, 1 / length(a));
}

/** Vector number `index` of a packed array of x, y, z. */
export function vectorAt(packed: ArrayLike<number>, index: number): Vector3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}
