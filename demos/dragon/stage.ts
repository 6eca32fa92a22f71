// Where the dragons stand, and the lens that sees them. A dragon's bounding box has radius 1.

import { vec3d } from 'wgpu-matrix';
import { type Mesh, Scene } from 'zmin';
import { poseFromAngles } from 'zmin/viewing';

export const HOME = poseFromAngles({ azimuthDegrees: -17.1887, elevationDegrees: 8.5944, distance: 2.8 });
/** Across the shorter side, so that the dragon fits an upright phone too. */
export const FOV_DEGREES = 36;

const COLUMN_SPACING = 1.8;
const ROW_SPACING = 1.2;
/** No part of any dragon is further from the origin. */
export const SCENE_RADIUS = 8;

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
