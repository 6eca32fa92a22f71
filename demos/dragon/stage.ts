// Where the dragons stand, and the lens that sees them. A dragon's bounding box has radius 1.

import { vec3d } from 'wgpu-matrix';
import { type Camera, type Mesh, orthographic, perspective, Scene } from 'zmin';
import { eyeOf, type OrbitPose, viewOf } from '../shared/orbit.ts';
import type { Settings } from './settings.ts';

export const HOME: OrbitPose = { target: [0, 0, 0], distance: 2.8, yawRadians: -0.3, pitchRadians: 0.15 };
/** Across the shorter side, so that the dragon fits an upright phone too. */
export const FOV_DEGREES = 36;

const COLUMN_SPACING = 1.8;
const ROW_SPACING = 1.2;
/** No part of any dragon is further from the origin. */
const SCENE_RADIUS = 8;
const NEAR_SHARE_OF_DISTANCE = 0.01;

/** A square of dragons, with the middle of its front row at the origin. */
export function arrange(mesh: Mesh, dragonsPerSide: number): Scene {
  const { min, max } = mesh.bounds;
  const scale = 2 / vec3d.distance(min, max);
  const [x, y, z] = vec3d.scale(vec3d.midpoint(min, max), -scale);
  const scene = new Scene();
  for (let row = 0; row < dragonsPerSide; row++) {
    for (let column = 0; column < dragonsPerSide; column++) {
      const place = [x + COLUMN_SPACING * (column - (dragonsPerSide - 1) / 2), y, z - ROW_SPACING * row];
      scene.add(mesh, { transform: [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, ...place, 1] });
    }
  }
  return scene;
}

export function cameraOf(pose: OrbitPose, kind: Settings['projection'], aspect: number): Camera {
  const slope = Math.tan((FOV_DEGREES * Math.PI) / 360) / Math.min(aspect, 1);
  const reach = vec3d.length(eyeOf(pose)) + SCENE_RADIUS;
  const fovYDegrees = (Math.atan(slope) * 360) / Math.PI;
  const projection =
    kind === 'parallel'
      ? orthographic({ height: 2 * slope * pose.distance, aspect, near: -reach, far: reach })
      : perspective({ fovYDegrees, aspect, near: NEAR_SHARE_OF_DISTANCE * pose.distance });
  return { view: viewOf(pose), projection };
}
