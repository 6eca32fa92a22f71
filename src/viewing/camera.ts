import { mat3d, quatd, vec3d } from 'wgpu-matrix';
import { badArgument, finiteArray } from '../arguments.ts';
import { type Conventions, checkConventions, type Handedness, type Winding } from './conventions.ts';
import {
  directionFrom,
  matrixFromRows,
  mixed,
  pointFrom,
  scaled,
  unit,
  type Vector3,
  type Vector4,
} from './matrix.ts';

/**
 * Column-major 4x4 matrices. Unless it says otherwise, the camera looks down -z and clip depth runs from
 * 0 to 1.
 *
 * @example
 * const { matrixWorldInverse, projectionMatrix } = threeCamera;
 * const [view, projection] = [matrixWorldInverse.elements, projectionMatrix.elements];
 * const camera: Camera = { view, projection, depth: 'negative-one-to-one' };
 */
export interface Camera extends Conventions {
  view: ArrayLike<number>;
  projection: ArrayLike<number>;
  /** `clockwise` if the camera sees the world mirrored, so that fronts stay fronts. That is a left-handed one's default. */
  frontFace?: Winding;
}

/** A camera that this library made. */
export interface BuiltCamera extends Camera {
  view: Float64Array;
  projection: Float64Array;
}

/** A camera's axes in the world. */
export interface Axes {
  right: Vector3;
  up: Vector3;
  /** Against the view direction. */
  back: Vector3;
}

/** Below this sine, `up` counts as lying along the view direction. */
const PARALLEL_SINE = 1e-9;
/** Wide enough for a rotation matrix that was written down with four decimals. */
const ROTATION_TOLERANCE = 1e-3;

function rightOf(back: Vector3, up: Vector3): Vector3 {
  const right = vec3d.cross(up, back);
  if (vec3d.length(right) > PARALLEL_SINE) return unit(right);
  const isVertical = Math.abs(back[1]) > Math.SQRT1_2;
  return unit(vec3d.cross(isVertical ? [0, 0, -Math.sign(back[1])] : [0, 1, 0], back));
}

/** From unit vectors. */
export function axesOf(back: Vector3, roughlyUp: Vector3): Axes {
  const right = rightOf(back, roughlyUp);
  return { right, up: unit(vec3d.cross(back, right)), back };
}

export function backOf(eye: Vector3, target: Vector3): Vector3 {
  const back = unit(mixed(eye, 1, target, -1));
  if (Number.isNaN(back[0])) throw badArgument(`eye and target are the same point (${eye.join(', ')})`);
  return back;
}

export function viewFromAxes({ right, up, back }: Axes, eye: Vector3): Float64Array {
  const rows = [right, up, back].map((axis): Vector4 => [...axis, -vec3d.dot(axis, eye)]);
  return matrixFromRows([...rows, [0, 0, 0, 1]]);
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
  handedness: Handedness = 'right',
): Float64Array {
  const position = pointFrom(eye, 'eye');
  const axes = axesOf(backOf(position, pointFrom(target, 'target')), directionFrom(up, 'up'));
  if (checkConventions({ handedness }).handedness === 'right') return viewFromAxes(axes, position);
  return viewFromAxes({ right: scaled(axes.right, -1), up: axes.up, back: scaled(axes.back, -1) }, position);
}

/** The u, v, n coordinate system. */
export interface ViewPlane {
  /** Its origin. */
  referencePoint: ArrayLike<number>;
  /** The n axis, which points at the viewer. */
  normal: ArrayLike<number>;
  /** Its projection on the plane is the v axis. Default: +y, with the fallback of `lookAt`. */
  up?: ArrayLike<number>;
}

/**
 * The view matrix that takes the world to the u, v, n coordinates of a view plane.
 *
 * @example
 * const view = viewFromPlane({ referencePoint: [0, 0, 5], normal: [0, 0, 1] });
 */
export function viewFromPlane({ referencePoint, normal, up = [0, 1, 0] }: ViewPlane): Float64Array {
  const axes = axesOf(directionFrom(normal, 'normal'), directionFrom(up, 'up'));
  return viewFromAxes(axes, pointFrom(referencePoint, 'referencePoint'));
}

/** Where a camera stands in the world, as a glTF node or a three.js object gives it. */
export interface Placement {
  /** A quaternion x, y, z, w, or the nine numbers of a column-major matrix. */
  rotation: ArrayLike<number>;
  /** The eye. */
  translation: ArrayLike<number>;
}

function rotationAxes(rotation: ArrayLike<number>): Vector3[] {
  if (rotation?.length === 9) {
    const entries = [...finiteArray(rotation, 9, 'rotation')];
    return [0, 3, 6].map((at) => entries.slice(at, at + 3) as Vector3);
  }
  const quaternion = finiteArray(rotation, 4, 'rotation');
  const length = Math.hypot(...quaternion);
  if (length === 0) throw badArgument('rotation must not be the zero quaternion');
  const matrix = mat3d.fromQuat(quatd.divScalar(quaternion, length));
  return [0, 4, 8].map((at) => [...matrix.subarray(at, at + 3)] as Vector3);
}

/**
 * The view matrix of a camera that is rotated about its eye and then moved.
 *
 * @example
 * const view = viewFromPlacement({ rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], translation: [5, 0, 0] });
 */
export function viewFromPlacement({ rotation, translation }: Placement): Float64Array {
  const given = rotationAxes(rotation);
  const axes = axesOf(unit(given[2]), unit(given[1]));
  const isRotation = [axes.right, axes.up, axes.back].every(
    (axis, i) => vec3d.distance(axis, given[i]) < ROTATION_TOLERANCE,
  );
  if (!isRotation) throw badArgument('rotation must only turn, but it scales, shears or mirrors');
  return viewFromAxes(axes, pointFrom(translation, 'translation'));
}
