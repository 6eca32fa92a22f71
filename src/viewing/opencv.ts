// Cameras as computer vision states them.

import { mat4d, vec3d } from 'wgpu-matrix';
import { badArgument, finite, finiteNumbers, positive } from '../arguments.ts';
import { checkSpelling } from '../option-names.ts';
import type { BuiltCamera, Camera } from './camera.ts';
import { canonicalCamera } from './canonical-camera.ts';
import { matrixFromRows, row, scaled, type Vector4 } from './matrix.ts';
import { type PerspectivePlanes, throughWindow } from './projections.ts';

/** A pinhole camera in OpenCV's conventions. */
export interface OpenCvCamera {
  /** In pixels. */
  width: number;
  height: number;
  /** fx, fy, cx and cy, in pixels. The centre of the first pixel is (0, 0). */
  intrinsics: ArrayLike<number>;
  /** The second entry of the camera matrix. Default: 0. */
  skew?: number;
  /** From the world to the camera, 3x4 by rows. x points right, y down and z forward. Default: the identity. */
  pose?: ArrayLike<number>;
}

const AT_ORIGIN = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
/** Wide enough for a rotation that was written down with three decimals. */
const ROTATION_TOLERANCE = 5e-3;

/** With the last row of an affine transform. */
export function matrixFromPose(pose: readonly number[]): Float64Array {
  return matrixFromRows([...[0, 4, 8].map((at) => pose.slice(at, at + 4) as Vector4), [0, 0, 0, 1]]);
}

/** Between a view that looks down +z with y down, and one that looks down -z with y up. It is its own inverse. */
export function turnedOver(view: Float64Array): Float64Array {
  return mat4d.multiply(mat4d.scaling([1, -1, -1]), view);
}

export function poseOf(matrix: Float64Array): number[] {
  return [0, 1, 2].flatMap((i) => row(matrix, i));
}

export function viewFromOpenCv(pose: ArrayLike<number> = AT_ORIGIN, name = 'pose'): Float64Array {
  const matrix = matrixFromPose(finiteNumbers(pose, 12, name));
  const [x, y, z] = [0, 1, 2].map((i) => row(matrix, i));
  const faults = [
    vec3d.length(x) - 1,
    vec3d.length(y) - 1,
    vec3d.dot(x, y),
    vec3d.distance(vec3d.cross(x, y), z),
  ];
  if (faults.some((fault) => Math.abs(fault) > ROTATION_TOLERANCE))
    throw badArgument(`${name} must only turn and move, but it scales, shears or mirrors`);
  return turnedOver(matrix);
}

/**
 * The camera that draws each point where OpenCV's `projectPoints` puts it, in a picture of that size. For a lens that
 * distorts, see `capture`.
 *
 * @example
 * const camera = cameraFromOpenCv({ width: 640, height: 480, intrinsics: [525, 525, 319.5, 239.5], near: 0.1 });
 */
export function cameraFromOpenCv(camera: OpenCvCamera & PerspectivePlanes): BuiltCamera {
  checkSpelling(camera, ['pose', 'skew', 'far'], 'cameraFromOpenCv');
  const [width, height] = [positive(camera.width, 'width'), positive(camera.height, 'height')];
  const [fx, fy, cx, cy] = finiteNumbers(camera.intrinsics, 4, 'intrinsics');
  const [left, top] = [-(cx + 0.5) / positive(fx, 'fx'), (cy + 0.5) / positive(fy, 'fy')];
  const projection = throughWindow(
    { left, right: left + width / fx, bottom: top - height / fy, top },
    1,
    camera,
  );
  projection[4] = 0 - (2 * finite(camera.skew ?? 0, 'skew')) / width;
  return { view: viewFromOpenCv(camera.pose), projection };
}

/** Whether a canonical projection has its eye at the origin, and x to the right and y up. */
export function isPinhole(projection: Float64Array): boolean {
  return [1, 3, 7, 12, 13, 15].every((at) => projection[at] === 0) && projection[0] > 0 && projection[5] > 0;
}

/**
 * The inverse of `cameraFromOpenCv`, for a perspective camera of any conventions and a picture of this size.
 *
 * @example
 * const { intrinsics, pose } = openCvFromCamera(camera, { width: 640, height: 480 });
 */
export function openCvFromCamera(
  camera: Camera,
  size: { width: number; height: number },
): Required<OpenCvCamera> & { intrinsics: number[]; pose: number[] } {
  const [width, height] = [positive(size?.width, 'width'), positive(size?.height, 'height')];
  const { view, projection } = canonicalCamera(camera);
  if (!isPinhole(projection))
    throw badArgument('OpenCV has only upright perspective cameras, and this is none');
  const [x, y] = [scaled(row(projection, 0), width / 2), scaled(row(projection, 1), height / 2)].map((each) =>
    scaled(each, -1 / projection[11]),
  );
  return {
    width,
    height,
    intrinsics: [x[0], y[1], (width - 1) / 2 - x[2], (height - 1) / 2 + y[2]],
    skew: 0 - x[1],
    pose: poseOf(turnedOver(view)),
  };
}
