// A few scenes that between them run every stage. Each runtime draws them with this same code.

import {
  createMesh,
  createRenderer,
  lookAt,
  perspective,
  type Renderer,
  type RenderOptions,
  Scene,
} from 'zmin';
import { box, icosphere, planeGrid, torus } from '../reference/shapes.ts';

export const SIZE = { width: 97, height: 71 };

/** What one runtime drew. Depths are given by their bits, which JSON keeps. */
export type Pictures = Record<string, { pixels: number[]; depthBits: number[]; ids: number[] }>;

const translation = (x: number, y: number, z: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
const projection = perspective({ fovYDegrees: 45, aspect: SIZE.width / SIZE.height, near: 0.1, far: 100 });
const cameraAt = (x: number, y: number, z: number) => ({
  view: lookAt([x, y, z], [0, 0, 0], [0, 1, 0]),
  projection,
});

/** Triangles from far below a pixel to most of the picture. */
async function solids(ringOpacity = 1): Promise<Scene> {
  const scene = new Scene();
  const ball = await createMesh(icosphere({ subdivisions: 4, radius: 0.5, bumpiness: 0.01 }));
  scene.add(ball, { color: 'tomato' });
  scene.add(ball, { transform: translation(-2, 0.5, -3) });
  scene.add(await createMesh(torus(), { creaseAngleDegrees: 40 }), { opacity: ringOpacity });
  scene.add(await createMesh(box([12, 0.2, 12])), { color: 'steelblue', transform: translation(0, -1.2, 0) });
  return scene;
}

/** A textured card with holes, under lines and points. */
async function card(): Promise<Scene> {
  const { positions, indices } = planeGrid({ columns: 3, rows: 3 });
  const uvs = [...positions].filter((_, at) => at % 3 < 2);
  const data = new Uint8Array(4 * 8 * 8).map((_, at) => (at * 73) % 256);
  const scene = new Scene();
  const materials = [
    { baseColorTexture: { image: { width: 8, height: 8, data } }, alphaMode: 'mask' as const },
  ];
  scene.add(await createMesh({ positions, indices, uvs, materials }));
  scene.add(await createMesh({ positions, lines: [0, 15, 3, 12], points: [1, 7] }), {
    transform: translation(0, 0, 0.3),
  });
  return scene;
}

export const SCENES: Record<string, [() => Promise<Scene>, Partial<RenderOptions>]> = {
  shaded: [solids, {}],
  'across the near plane': [solids, { camera: cameraAt(1.2, 0.1, 0.45), cull: 'back' }],
  'levels of detail, four samples and fog': [solids, { lodError: 2, samples: 4, fog: { start: 2, end: 9 } }],
  'hidden-line': [solids, { style: 'hidden-line' }],
  'a drawing with caps': [solids, { style: 'drawing', clipPlanes: [[0, 0, -1, 0.1]], cap: 'hatched' }],
  transparency: [() => solids(0.4), {}],
  'cut-outs, lines and points': [card, {}],
};

async function pictureOf(renderer: Renderer): Promise<Pictures[string]> {
  const [pixels, depths, ids] = await Promise.all([
    renderer.readPixels(),
    renderer.readDepth(),
    renderer.readIds(),
  ]);
  return { pixels: [...pixels], depthBits: [...new Uint32Array(depths.slice().buffer)], ids: [...ids] };
}

/** Without a device, the renderer requests its own. */
export default async function drawScenes(device?: GPUDevice): Promise<Pictures> {
  const renderer = await createRenderer({ ...SIZE, device });
  const pictures: Pictures = {};
  for (const [name, [createScene, options]] of Object.entries(SCENES)) {
    renderer.render(await createScene(), { camera: cameraAt(1.5, 1.2, 3.5), ...options });
    pictures[name] = await pictureOf(renderer);
  }
  renderer.destroy();
  return pictures;
}
