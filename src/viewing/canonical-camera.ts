import { mat4d } from 'wgpu-matrix';
import { badArgument, finiteArray, oneOf } from '../arguments.ts';
import { checkSpelling } from '../option-names.ts';
import type { BuiltCamera, Camera } from './camera.ts';
import { checkConventions, fromConventions, toConventions, WINDINGS, type Winding } from './conventions.ts';
import { inverse, row, times, type Vector3, type Vector4 } from './matrix.ts';

/** Right-handed, with w > 0 in the view volume, and depth from 0 at the near plane to 1 at the far one. */
export interface CanonicalCamera extends BuiltCamera {
  frontFace: Winding;
}

/** In ndc: bit 0 of the index is right, bit 1 is top and bit 2 is far. */
export const VOLUME_CORNERS = Array.from(
  { length: 8 },
  (_, i): Vector3 => [i & 1 ? 1 : -1, i & 2 ? 1 : -1, i >> 2],
);

/** A projection and its negative are one map; this takes the one whose view volume has w > 0. */
function withPositiveW(projection: Float64Array): Float64Array {
  const unproject = inverse(projection, 'camera.projection');
  const signs = VOLUME_CORNERS.map((corner) => Math.sign(times(unproject, corner)[3]));
  // Under an oblique near plane the volume runs through infinity, and the part ahead is the one meant.
  const isSplit = signs.includes(1) && signs.includes(-1);
  const isNegated = isSplit ? row(projection, 3)[2] > 0 : signs.includes(-1);
  return isNegated ? projection.map((entry) => -entry) : projection;
}

/** The way in which depth grows at a point of ndc, in the space that `unproject` leads to. */
export function deeperAt(unproject: Float64Array, ndc: Vector3): Vector3 {
  const [point, step]: Vector4[] = [times(unproject, ndc), times(unproject, [0, 0, 1, 0])];
  return [0, 1, 2].map((axis) => step[axis] * point[3] - point[axis] * step[3]) as Vector3;
}

/** Reversed depth shows in the matrix, so a camera that does not state it is still understood. */
function withRisingDepth(projection: Float64Array): Float64Array {
  const [, , wPerZ, wAtOrigin] = row(projection, 3);
  // Where the eye is at the origin, rising depth has it before the near plane.
  const isReversed =
    wAtOrigin === 0 && wPerZ < 0
      ? projection[14] > 0
      : deeperAt(mat4d.inverse(projection), [0, 0, 0.5])[2] > 0;
  return isReversed ? toConventions(projection, { depth: 'reversed' }) : projection;
}

/** Checks a camera, and gives one that draws the same picture in the default conventions. */
export function canonicalCamera(camera: Camera): CanonicalCamera {
  if (!camera) throw badArgument('camera is missing: give { view, projection }');
  checkSpelling(camera, ['depth', 'handedness', 'frontFace'], 'camera');
  const conventions = checkConventions(camera, 'camera.');
  const isLeftHanded = conventions.handedness === 'left';
  const view = finiteArray(camera.view, 16, 'camera.view');
  const given = finiteArray(camera.projection, 16, 'camera.projection');
  inverse(view, 'camera.view');

  const projection = withPositiveW(fromConventions(given, conventions));
  if (projection[15] === 0 && projection[11] > 0) {
    const [axis, other] = isLeftHanded ? ['-z', 'right'] : ['+z', 'left'];
    throw badArgument(`camera.projection looks down ${axis}, so camera.handedness must be '${other}'`);
  }
  return {
    view: isLeftHanded ? mat4d.multiply(mat4d.scaling([1, 1, -1]), view) : view,
    projection: withRisingDepth(projection),
    frontFace: oneOf(camera.frontFace ?? WINDINGS[Number(isLeftHanded)], WINDINGS, 'camera.frontFace'),
  };
}
