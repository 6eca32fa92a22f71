import { mat4d } from 'wgpu-matrix';
import type { Camera } from 'zmin';
import { poseFromAngles } from 'zmin/viewing';

export const HOME = poseFromAngles({
  target: [0, 0.9, 0],
  distance: 5.5,
  azimuthDegrees: 17,
  elevationDegrees: 14,
});
export const FOV_DEGREES = 45;
/** The flight is a circle of this radius, which starts at the origin. */
const CIRCLE_RADIUS = 14;
const RADIANS_PER_SECOND = 0.09;
/** A slow frame moves on by no more than this, so that one can still follow. */
const MAX_STEP_SECONDS = 0.2;

export function radiansFlownIn(seconds: number): number {
  return RADIANS_PER_SECOND * Math.min(seconds, MAX_STEP_SECONDS);
}

/** Carries a camera along the circle. */
export function flown({ view, projection }: Camera, radians: number): Camera {
  const turned = mat4d.rotateY(mat4d.translate(Array.from(view), [-CIRCLE_RADIUS, 0, 0]), -radians);
  return { view: mat4d.translate(turned, [CIRCLE_RADIUS, 0, 0]), projection };
}

/** Above and behind a camera, from where one sees all that it sees. */
export function steppedBack({ view, projection }: Camera): Camera {
  const step = mat4d.rotateX(mat4d.translation([0, -7, -20]), 0.35);
  return { view: mat4d.multiply(step, Array.from(view)), projection };
}
