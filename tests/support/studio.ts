import { createMesh, Scene } from 'zmin';
import { lookAt, multiply, orthographic, translation } from '../reference/matrices.ts';
import { icosphere, planeGrid } from '../reference/shapes.ts';
import { openRenderer, readFrame } from './draw.ts';
import { colorAt } from './frames.ts';
import { asFloor, photograph } from './scenes.ts';

export const SIZE = { width: 96, height: 96 };
export const SPHERE = icosphere({ subdivisions: 4 });
export const BALL = { ...SPHERE, normals: SPHERE.positions };
export const MATT = { roughness: 1 };
export const BLACK = { baseColor: [0, 0, 0], unlit: true };
export const { camera: SLANTED } = photograph([], { ...SIZE, eye: [1.5, 3, 4], target: [0, 0.5, 0] });

export const skyOf = (radiance) => ({ width: 1, height: 1, data: new Float32Array(3).fill(radiance) });
export const linearOf = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
export const greenAt = (frame, x, y) => linearOf(colorAt(frame, x, y)[1]);
export const shifted = (point, shift) => point.map((value, axis) => value + shift[axis]);

/** Each part is a shape, its material, and options of its node. */
export async function sceneOf(...parts) {
  const scene = new Scene();
  for (const [shape, material, options] of parts)
    scene.add(await createMesh({ ...shape, materials: [material] }), options);
  return scene;
}

export async function frameOf(scene, options, size = SIZE) {
  const renderer = await openRenderer(size);
  renderer.render(scene, { toneMapping: 'none', ...options });
  return readFrame(renderer);
}

export const floorOf = (side, shift = [0, 0, 0]) => [
  planeGrid({ width: side, height: side }),
  MATT,
  { transform: multiply(translation(shift), asFloor(0)) },
];

/** From above, with x to the right and z downwards. A near plane may cut away what hangs over the floor. */
export function planOf(half, { shift = [0, 0, 0], below = 9 } = {}) {
  return {
    camera: {
      view: lookAt(shifted([0, 10, 0], shift), shift, [0, 0, -1]),
      projection: orthographic({
        left: -half,
        right: half,
        bottom: -half,
        top: half,
        near: 10 - below,
        far: 11,
      }),
    },
    placeOf: (x, y) => [x, y].map((pixel) => half * ((2 * pixel + 1) / SIZE.width - 1)),
  };
}
