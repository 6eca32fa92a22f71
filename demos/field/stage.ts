// Where the dragons stand, and their colours. A dragon's bounding box has radius 1.

import { mat4d, vec3d } from 'wgpu-matrix';
import { type Mesh, Scene } from 'zmin';

export const SKY_COLOR = '#232c44';
const SIDE = 34;
const SPACING = 2;

/** Blue, through jade, gold and coral, to violet. */
const PALETTE = [
  [0.25, 0.72, 0.85],
  [0.42, 0.88, 0.68],
  [1, 0.85, 0.45],
  [1, 0.52, 0.4],
  [0.76, 0.52, 0.95],
];

function colorAt(x: number, z: number): number[] {
  const wave = Math.sin(0.13 * x + 0.07 * z + 1.1 * Math.sin(0.17 * z)) / 2 + 0.5;
  const place = 0.999 * wave * (PALETTE.length - 1);
  const from = Math.floor(place);
  return [...vec3d.lerp(PALETTE[from], PALETTE[from + 1], place - from)];
}

/** Turned as if by a current, so that no two show the same side. */
function addDragon(scene: Scene, mesh: Mesh, x: number, z: number): void {
  const { min, max } = mesh.bounds;
  const [middleX, , middleZ] = vec3d.midpoint(min, max);
  const transform = mat4d.translation([x, 0, z]);
  mat4d.rotateY(transform, 0.9 * Math.sin(0.21 * x) + 0.7 * Math.sin(0.16 * z), transform);
  mat4d.uniformScale(transform, 2 / vec3d.distance(min, max), transform);
  mat4d.translate(transform, [-middleX, -min[1], -middleZ], transform);
  scene.add(mesh, { transform, color: colorAt(x, z) });
}

/** With only the dragon that stands at the origin. */
export function createStage(dragon: Mesh): Scene {
  const scene = new Scene();
  addDragon(scene, dragon, 0, 0);
  return scene;
}

/** Adds all the others round it. */
export function fillField(scene: Scene, dragon: Mesh): void {
  for (let row = -SIDE / 2; row < SIDE / 2; row++) {
    for (let column = -SIDE / 2; column < SIDE / 2; column++) {
      if (row !== 0 || column !== 0) addDragon(scene, dragon, SPACING * column, SPACING * row);
    }
  }
}
