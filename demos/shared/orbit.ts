import { vec3d } from 'wgpu-matrix';
import { lookAt } from 'zmin';

export interface OrbitPose {
  target: ArrayLike<number>;
  distance: number;
  /** About +y. At 0 the eye is on the +z side of the target. */
  yawRadians: number;
  /** Above the horizon. It has no bounds: past a pole, the camera is upside down. */
  pitchRadians: number;
}

/** To the right and up, in the plane through the target that faces the eye. */
export type Offset = readonly [right: number, up: number];

function axesOf({
  yawRadians: yaw,
  pitchRadians: pitch,
}: OrbitPose): Record<'right' | 'up' | 'back', Float64Array> {
  const right = vec3d.create(Math.cos(yaw), 0, -Math.sin(yaw));
  const back = vec3d.create(
    Math.sin(yaw) * Math.cos(pitch),
    Math.sin(pitch),
    Math.cos(yaw) * Math.cos(pitch),
  );
  return { right, up: vec3d.cross(back, right), back };
}

export function eyeOf(pose: OrbitPose): Float64Array {
  return vec3d.addScaled(Array.from(pose.target), axesOf(pose).back, pose.distance);
}

export function viewOf(pose: OrbitPose): Float64Array {
  return lookAt(eyeOf(pose), pose.target, axesOf(pose).up);
}

export function isUpsideDown(pose: OrbitPose): boolean {
  return Math.cos(pose.pitchRadians) < 0;
}

export function turned(pose: OrbitPose, yawRadians: number, pitchRadians: number): OrbitPose {
  return {
    ...pose,
    yawRadians: pose.yawRadians + yawRadians,
    pitchRadians: pose.pitchRadians + pitchRadians,
  };
}

export function panned(pose: OrbitPose, [x, y]: Offset): OrbitPose {
  const { right, up } = axesOf(pose);
  return { ...pose, target: vec3d.addScaled(vec3d.addScaled(Array.from(pose.target), right, x), up, y) };
}

/** Moves to `distance`, while the point at `anchor` keeps its place in the picture. */
export function zoomed(pose: OrbitPose, distance: number, [x, y]: Offset): OrbitPose {
  const share = 1 - distance / pose.distance;
  return { ...panned(pose, [share * x, share * y]), distance };
}
