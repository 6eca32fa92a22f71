// What a gesture does to a camera.

import { vec3d } from 'wgpu-matrix';
import type { Size } from '../../gpu/image.ts';
import { pointFrom, RADIANS_PER_DEGREE } from '../../viewing/matrix.ts';
import { dolly, orbit, pan } from '../../viewing/motions.ts';
import type { Pose } from '../../viewing/pose.ts';
import type { Gesture, Place } from './gestures.ts';

/** What `orbitControls` moves. Each field is read anew for each gesture, so any may be a getter. */
export interface OrbitRig {
  readonly pose: Pose;
  /**
   * From the top of the element to its bottom. A parallel camera gives the angle that its height makes at
   * the target's distance, and keeps the two in step.
   */
  readonly fovYDegrees: number;
  /** What a drag to the side turns about. Default: +y. */
  readonly worldUp?: ArrayLike<number>;
  /** Between the eye and the target. Default: no limit. */
  readonly minDistance?: number;
  readonly maxDistance?: number;
  /** With false every drag pans. Default: true. */
  readonly turns?: boolean;
  /** Is given what `pose` is to become. */
  onMove(pose: Pose): void;
  /** A click or a tap, in CSS pixels from the element's top left corner. */
  onTap?(x: number, y: number): void;
  /** In place of the second `onTap` of two. */
  onDoubleTap?(x: number, y: number): void;
}

const DEGREES_PER_SHORTER_SIDE = 270;

export function distanceOf({ eye, target }: Pose): number {
  return vec3d.distance(eye, target);
}

/** Half the picture's height, at a distance of 1. */
export function slopeOf(fovYDegrees: number): number {
  return Math.tan((fovYDegrees * RADIANS_PER_DEGREE) / 2);
}

export function isUpsideDown({ pose, worldUp = [0, 1, 0] }: OrbitRig): boolean {
  // Straight above or below, rounding must not decide.
  return vec3d.dot(pose.up, vec3d.normalize(pointFrom(worldUp, 'worldUp'))) < -1e-6;
}

/** From the target, in the plane through it that faces the eye. */
function offsetAt([x, y]: Place, rig: OrbitRig, { width, height }: Size): { right: number; up: number } {
  const unitsPerPixel = (2 * distanceOf(rig.pose) * slopeOf(rig.fovYDegrees)) / height;
  return { right: unitsPerPixel * (x - width / 2), up: unitsPerPixel * (height / 2 - y) };
}

function zoomed(rig: OrbitRig, size: Size, factor: number, at: Place): Pose {
  const { pose, minDistance = 0, maxDistance = Infinity } = rig;
  const distance = distanceOf(pose);
  // A camera that starts beyond a limit may come back, but does not leap there.
  const [least, greatest] = [Math.min(minDistance / distance, 1), Math.max(maxDistance / distance, 1)];
  return dolly(pose, Math.min(Math.max(factor, least), greatest), pan(pose, offsetAt(at, rig, size)).target);
}

/**
 * Passes a gesture in an element of this size on to the rig. `isInverted` makes the model follow the hand
 * while the camera is upside down.
 */
export function steer(rig: OrbitRig, gesture: Gesture, size: Size, isInverted = isUpsideDown(rig)): void {
  if (gesture.kind === 'zoom') {
    rig.onMove(zoomed(rig, size, gesture.factor, gesture.at));
  } else if (!('from' in gesture)) {
    rig[gesture.kind === 'tap' ? 'onTap' : 'onDoubleTap']?.(...gesture.at);
  } else if (gesture.kind === 'pan' || rig.turns === false) {
    const [start, end] = [gesture.from, gesture.to].map((place) => offsetAt(place, rig, size));
    rig.onMove(pan(rig.pose, { right: start.right - end.right, up: start.up - end.up }));
  } else {
    const { from, to } = gesture;
    const rate = DEGREES_PER_SHORTER_SIDE / Math.min(size.width, size.height);
    const azimuthDegrees = (isInverted ? -rate : rate) * (from[0] - to[0]);
    const elevationDegrees = rate * (to[1] - from[1]);
    rig.onMove(orbit(rig.pose, { azimuthDegrees, elevationDegrees, worldUp: rig.worldUp }));
  }
}
