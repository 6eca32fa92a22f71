// The viewer's camera, in a form that can be moved, switched between projections and written into a URL.

import { mat4d, vec3d } from 'wgpu-matrix';
import { type CameraFlags, cameraOf } from '../render/options/flags.ts';
import type { Bounds } from '../viewing/bounds.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import { DEFAULT_FOV_Y_DEGREES, fitCamera } from '../viewing/fit-camera.ts';
import { mixed, RADIANS_PER_DEGREE, row, unit, type Vector3 } from '../viewing/matrix.ts';
import { dolly } from '../viewing/motions.ts';
import type { Pose } from '../viewing/pose.ts';
import { recession, shearAbout } from '../viewing/projections.ts';
import { orientationOf } from '../viewing/standard-views.ts';
import type { OrbitSetting } from './camera-orbit.ts';
import { distanceOf, slopeOf } from './controls/steering.ts';

export interface Viewpoint {
  pose: Pose;
  /** Under a parallel projection, the angle that the picture's height makes at the target's distance. */
  fovYDegrees: number;
  isParallel: boolean;
  /** Of an oblique view, and otherwise 0. */
  depthScale: number;
}

export function fovOf(slope: number): number {
  return (2 * Math.atan(slope)) / RADIANS_PER_DEGREE;
}

/** In the model's units, at the target. */
export function heightOf({ pose, fovYDegrees }: Viewpoint): number {
  return 2 * distanceOf(pose) * slopeOf(fovYDegrees);
}

/** As `fittedViewpoint`, from where an orbit says. */
export function orbitedViewpoint(
  flags: CameraFlags,
  { distance, share = 1, ...view }: OrbitSetting,
  bounds: Bounds,
): Viewpoint {
  const fov = flags.fov ?? (flags.orthoHeight === undefined ? DEFAULT_FOV_Y_DEGREES : undefined);
  const fitted = fittedViewpoint({ ...flags, eye: undefined, fov, view: view as never }, bounds);
  return {
    ...fitted,
    pose: dolly(fitted.pose, distance === undefined ? share : distance / distanceOf(fitted.pose)),
  };
}

/** Where the command puts its camera for these flags. */
export function fittedViewpoint(flags: CameraFlags, bounds: Bounds): Viewpoint {
  const { eye, target, view, projection } = cameraOf(flags, bounds);
  const pose = { eye, target, up: unit(row(view, 1)) };
  const isParallel = projection[11] === 0;
  return {
    pose,
    fovYDegrees: fovOf(1 / (projection[5] * (isParallel ? distanceOf(pose) : 1))),
    isParallel,
    depthScale: flags.view ? orientationOf(flags.view, [0, 1, 0]).depthScale : 0,
  };
}

/** Near and far planes that are not given are fitted to the bounds. */
export function cameraAt(
  viewpoint: Viewpoint,
  bounds: Bounds,
  given: { aspect: number; near?: number; far?: number },
): BuiltCamera {
  const { pose, fovYDegrees, isParallel, depthScale } = viewpoint;
  const lens = isParallel ? { orthoHeight: heightOf(viewpoint) } : { fovYDegrees };
  // A parallel camera may have its near plane behind the eye. Switched to perspective, it cannot.
  const near = isParallel || (given.near ?? 0) > 0 ? given.near : undefined;
  const { view, projection } = fitCamera(bounds, { ...given, ...pose, ...lens, near });
  const shear = shearAbout(distanceOf(pose), recession(depthScale));
  return { view, projection: mat4d.multiply(projection, shear) };
}

/** The other projection, in which what is at the target keeps its size. */
export function withOtherProjection(viewpoint: Viewpoint, fovYDegrees: number): Viewpoint {
  if (!viewpoint.isParallel) return { ...viewpoint, isParallel: true };
  const pose = dolly(viewpoint.pose, slopeOf(viewpoint.fovYDegrees) / slopeOf(fovYDegrees));
  return { pose, fovYDegrees, isParallel: false, depthScale: 0 };
}

/** Slides the camera so that `point` is its target, and keeps the size of things there. */
export function centredOn(viewpoint: Viewpoint, point: Vector3): Viewpoint {
  const { eye, target, up } = viewpoint.pose;
  const back = unit(vec3d.subtract(eye, target));
  const depth = vec3d.dot(vec3d.subtract(eye, point), back);
  const distance = viewpoint.isParallel || depth <= 0 ? distanceOf(viewpoint.pose) : depth;
  return { ...viewpoint, pose: { eye: mixed(point, 1, back, distance), target: point, up } };
}

/** From the same side and with the same projection, as close as shows all of the bounds. */
export function framing(viewpoint: Viewpoint, bounds: Bounds, aspect: number): Viewpoint {
  const { pose, fovYDegrees } = viewpoint;
  const centre = mixed(bounds.min, 0.5, bounds.max, 0.5);
  const radius = vec3d.distance(bounds.min, bounds.max) / 2;
  const slope = slopeOf(fovYDegrees) * Math.min(aspect, 1);
  const reach = viewpoint.isParallel ? radius / slope : radius / Math.sin(Math.atan(slope));
  const eye = mixed(centre, 1, unit(vec3d.subtract(pose.eye, pose.target)), reach || distanceOf(pose));
  return { ...viewpoint, pose: { eye, target: centre, up: pose.up } };
}
