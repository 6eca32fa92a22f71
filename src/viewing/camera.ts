import { vec3d } from 'wgpu-matrix';
import { badArgument, finiteArray } from '../arguments.ts';
import { matrixFromRows, unit, type Vector3, type Vector4 } from './matrix.ts';

/** Column-major 4x4 matrices. The camera looks down -z, and clip depth runs from 0 to 1. */
export interface Camera {
  view: ArrayLike<number>;
  projection: ArrayLike<number>;
  /** `clockwise` if the camera sees the world mirrored, so that fronts stay fronts. */
  frontFace?: 'counter-clockwise' | 'clockwise';
}

/** Below this sine, `up` counts as lying along the view direction. */
const PARALLEL_SINE = 1e-9;

function rightOf(back: Vector3, up: Vector3): Vector3 {
  const right = vec3d.cross(up, back);
  if (vec3d.length(right) > PARALLEL_SINE) return unit(right);
  const isVertical = Math.abs(back[1]) > Math.SQRT1_2;
  return unit(vec3d.cross(isVertical ? [0, 0, -Math.sign(back[1])] : [0, 1, 0], back));
}

/**
 * The view matrix of a camera at `eye` that looks at `target`. `up` need not be perpendicular to the
 * view direction. If it lies along it, +y is up instead; looking down y it is -z, looking up y +z.
 *
 * @example
 * const view = lookAt([0, 1, 3], [0, 0, 0], [0, 1, 0]);
 */
export function lookAt(
  eye: ArrayLike<number>,
  target: ArrayLike<number>,
  up: ArrayLike<number> = [0, 1, 0],
): Float64Array {
  const position = finiteArray(eye, 3, 'eye');
  const back = unit(vec3d.subtract(position, finiteArray(target, 3, 'target')));
  if (Number.isNaN(back[0])) throw badArgument(`eye and target are the same point (${position.join(', ')})`);
  const upward = unit(finiteArray(up, 3, 'up'));
  if (Number.isNaN(upward[0])) throw badArgument('up must not be the zero vector');

  const right = rightOf(back, upward);
  const axes = [right, unit(vec3d.cross(back, right)), back];
  return matrixFromRows([
    ...axes.map((axis): Vector4 => [...axis, -vec3d.dot(axis, position)]),
    [0, 0, 0, 1],
  ]);
}
