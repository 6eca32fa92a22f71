import { mat4d, vec4d } from 'wgpu-matrix';
import { badArgument } from '../arguments.ts';
import type { Camera } from './camera.ts';
import { canonicalCamera } from './canonical-camera.ts';
import type { Winding } from './conventions.ts';
import { inverse, matrixFromRows, row, rowTimes, scaled, type Vector3, type Vector4 } from './matrix.ts';

/**
 * A camera as the rasterizer wants it. Clip coordinates are (x, y, d, w): the projection's own x, y
 * and w, and in place of z a row d chosen so that d / w orders points as z / w does but loses nothing
 * in a float. It is -1 / distance under perspective, and the distance under a parallel projection.
 * The near and far planes become ordinary planes of this space, so they cost depth no precision.
 */
export interface ClipSpace {
  /** The camera's place in the world. Relative space is the world moved to put this at zero. */
  origin: Vector3;
  frontFace: Winding;
  viewFromRelative: Float64Array;
  clipFromRelative: Float64Array;
  relativeFromClip: Float64Array;
  viewFromClip: Float64Array;
  nearPlane: Vector4;
  farPlane: Vector4;
  isParallel: boolean;
  /** Its dot product with (ndc x, ndc y, d / w, 1) is the depth from 0 at the near plane to 1 at the far one. */
  windowDepth: Vector4;
}

function difference(a: Vector4, b: Vector4): Vector4 {
  return a.map((value, i) => value - b[i]) as Vector4;
}

function gradient([x, y, z]: Vector4): number {
  return Math.hypot(x, y, z);
}

export function clipSpaceOf(camera: Camera): ClipSpace {
  const { view, projection, frontFace } = canonicalCamera(camera);

  const place = inverse(view, 'camera.view').subarray(12);
  const origin: Vector3 = [place[0] / place[3], place[1] / place[3], place[2] / place[3]];
  if (!origin.every(Number.isFinite)) throw badArgument('camera.view puts the camera at infinity');
  const viewFromRelative = view.slice();
  viewFromRelative.set([0, 0, 0, 1 / place[3]], 12);

  const unproject = inverse(projection, 'camera.projection');
  const inverseWAt = (depth: number): number => vec4d.dot(row(unproject, 3), [0, 0, depth, 1]);
  const [x, y, z, w] = [0, 1, 2, 3].map((i) => row(projection, i));

  // Where w changes little from the camera to the far plane, 1 / w would have few bits to tell by.
  const isParallel = w[3] * Math.min(inverseWAt(0), inverseWAt(1)) > 0.5;
  const unitW = 1 / (isParallel ? w[3] : gradient(w));
  const fromCamera = difference(z, scaled(w, z[3] / w[3]));
  const d: Vector4 = isParallel ? scaled(fromCamera, 1 / gradient(fromCamera)) : [0, 0, 0, -1];

  const clipFromView = matrixFromRows([scaled(x, unitW), scaled(y, unitW), d, scaled(w, unitW)]);
  const viewFromClip = inverse(clipFromView, 'camera.projection');
  const clipPlane = (viewPlane: Vector4): Vector4 => {
    const plane = rowTimes(viewPlane, viewFromClip);
    // An infinite far plane has no gradient.
    return scaled(plane, 1 / (gradient(viewPlane) || Math.abs(viewPlane[3])));
  };

  return {
    origin,
    frontFace,
    viewFromRelative,
    clipFromRelative: mat4d.multiply(clipFromView, viewFromRelative),
    relativeFromClip: mat4d.multiply(inverse(viewFromRelative, 'camera.view'), viewFromClip),
    viewFromClip,
    nearPlane: clipPlane(z),
    farPlane: clipPlane(difference(w, z)),
    isParallel,
    windowDepth: rowTimes(scaled(z, unitW), viewFromClip),
  };
}

export function clipFromOtherClip(space: ClipSpace, other: ClipSpace): Float64Array {
  const shift = other.origin.map((value, axis) => value - space.origin[axis]);
  return mat4d.multiply(mat4d.translate(space.clipFromRelative, shift), other.relativeFromClip);
}

/** The same camera with d negated, so that the least depth is that of the farthest surface. */
export function withDepthTurned(space: ClipSpace): ClipSpace {
  const turn = mat4d.scaling([1, 1, -1]);
  return {
    ...space,
    clipFromRelative: mat4d.multiply(turn, space.clipFromRelative),
    relativeFromClip: mat4d.multiply(space.relativeFromClip, turn),
    viewFromClip: mat4d.multiply(space.viewFromClip, turn),
    nearPlane: rowTimes(space.nearPlane, turn),
    farPlane: rowTimes(space.farPlane, turn),
    windowDepth: rowTimes(space.windowDepth, turn),
  };
}

export function clipPlaneFromWorld({ origin, relativeFromClip }: ClipSpace, [a, b, c, d]: Vector4): Vector4 {
  return rowTimes([a, b, c, d + a * origin[0] + b * origin[1] + c * origin[2]], relativeFromClip);
}
