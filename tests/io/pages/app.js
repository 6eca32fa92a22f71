// What the tests do in a page. Playwright's own scripts are exempt from a policy, so the work is done here.

import {
  buildLevels,
  createMesh,
  createRenderer,
  loadModel,
  lookAt,
  orthographic,
  readModel,
  Scene,
} from 'zmin';
import 'zmin/viewer';

const violations = [];
addEventListener('securitypolicyviolation', (event) => violations.push(event.effectiveDirective));

const failureOf = (work) =>
  work.then(
    () => undefined,
    ({ kind, message }) => `${kind}: ${message}`,
  );

/** Unit squares, row by row from the top, each cut along its rising diagonal. The upper triangle is first. */
function squares(side) {
  const corners = (x, y) => [x, y, 0, x + 1, y + 1, 0, x, y + 1, 0, x, y, 0, x + 1, y, 0, x + 1, y + 1, 0];
  const cells = Array.from({ length: side ** 2 }, (_, at) =>
    corners(at % side, side - 1 - Math.floor(at / side)),
  );
  return { positions: cells.flat() };
}

async function triangleIds(mesh, side) {
  const renderer = await createRenderer({ width: side, height: side });
  const scene = new Scene();
  scene.add(mesh);
  // Each pixel's centre lies a quarter of a square above that square's centre.
  const [x, y] = [side / 2, side / 2 + 0.25];
  const view = lookAt([x, y, 1], [x, y, 0], [0, 1, 0]);
  renderer.render(scene, {
    camera: { view, projection: orthographic({ height: side, aspect: 1, near: 0, far: 2 }) },
  });
  return [...(await renderer.readIds())].filter((_, at) => at % 2 === 1);
}

globalThis.app = {
  violations,
  failureToLoad: (url, options) => failureOf(loadModel(url, options)),

  async failureToDraw(look) {
    const renderer = await createRenderer({ width: 1, height: 1 });
    const projection = orthographic({ height: 1, aspect: 1, near: 0, far: 2 });
    renderer.render(new Scene(), { camera: { view: lookAt([0, 0, 1], [0, 0, 0]), projection }, ...look });
    return failureOf(renderer.finished());
  },

  async drawSquares(side) {
    const mesh = await createMesh(squares(side));
    return {
      hasLevels: mesh.hasLevels,
      levelsFailure: await failureOf(buildLevels(mesh)),
      ids: await triangleIds(mesh, side),
    };
  },

  async buildSquares(side) {
    return (await createMesh(squares(side), { levelsOfDetail: false })).triangleCount;
  },

  async readTexture(url, options) {
    const { meshes, warnings } = await readModel(url, options);
    const image = meshes[0].materials?.[0].baseColorTexture?.image;
    return { warnings, width: image?.width, pixels: image && [...image.data] };
  },

  async showViewer(src) {
    const viewer = document.createElement('zmin-viewer');
    viewer.setAttribute('size', '64x48');
    viewer.src = src;
    document.body.append(viewer);
    await viewer.finished();
    return { state: viewer.state, width: viewer.offsetWidth, display: getComputedStyle(viewer).display };
  },
};
