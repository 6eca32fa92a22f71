import { vec3d } from 'wgpu-matrix';
import { unit, type Vector3 } from './matrix.ts';

/** The points `origin + distance * direction`. */
export interface Ray {
  origin: Vector3;
  direction: Vector3;
}

/** Two unit vectors at right angles to each other and to `direction`. */
export function axesAcross(direction: Vector3): [Vector3, Vector3] {
  const along = unit(direction);
  const first = unit(vec3d.cross(along, Math.abs(along[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  return [first, unit(vec3d.cross(along, first))];
}
