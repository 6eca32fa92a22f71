// A user's app: the tests copy it into a project that has nothing but the packed zmin.

import { createMesh, createRenderer, lookAt, orthographic, Scene } from 'zmin';

/** Enough triangles for the mesh to be built in a worker. */
const CELLS = 80;

/** The square from (0, 0) to (1, 1). */
function grid() {
  const positions = [];
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const [left, bottom] = [cell % CELLS, Math.floor(cell / CELLS)];
    for (const corner of [0, 1, 3, 0, 3, 2]) {
      positions.push((left + (corner & 1)) / CELLS, (bottom + (corner >> 1)) / CELLS, 0);
    }
  }
  return { positions };
}

async function draw() {
  const scene = new Scene();
  scene.add(await createMesh(grid()), { color: 'red' });
  const renderer = await createRenderer({ canvas: document.querySelector('canvas') });
  const view = lookAt([0, 0, 3], [0, 0, 0]);
  const projection = orthographic({ height: 2, aspect: 1, near: 1, far: 5 });
  renderer.render(scene, { camera: { view, projection } });
  return { depth: [...(await renderer.readDepth())], pixels: [...(await renderer.readPixels())] };
}

globalThis.drawing = draw();
