import { expect, test } from 'vitest';
import { buildLevels, createMesh, createRenderer, loadModel, readModel, Scene } from 'zmin';
import { orbitControls } from 'zmin/controls';
import { drawSheet, drawSvg } from 'zmin/drawing';
import { launchOptions, waitForFinalFrame } from 'zmin/playwright';
import * as viewing from 'zmin/viewing';
import { pictureSettings } from '../../src/render/options/picture-settings.ts';

const functions = { ...viewing };
const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const mesh = await createMesh({ positions });
const scene = new Scene();
scene.add(mesh);
const camera = viewing.fitCamera(scene.bounds, { aspect: 1, view: 'front' });
const ray = { origin: [0.25, 0.25, 2], direction: [0, 0, -1] };
const size = { width: 8, height: 8 };
const lens = { fovYDegrees: 45, aspect: 1, near: 1 };
const window = { left: -1, right: 1, bottom: -1, top: 1 };
const render = (options) => pictureSettings(scene, { camera, ...options }, 8, 8);

const TAKERS = {
  createRenderer: (odd) => createRenderer({ ...size, ...odd }),
  createMesh: (odd) => createMesh({ positions }, odd),
  buildLevels: (odd) => buildLevels(mesh, odd),
  loadModel: (odd) => loadModel(new Uint8Array(), odd),
  readModel: (odd) => readModel(new Uint8Array(), odd),
  'a node': (odd) => scene.addGroup(odd),
  raycast: (odd) => scene.raycast(ray, odd),
  render,
  'views[1]': (odd) => render({ views: [{}, odd] }),
  'layers[1]': (odd) => render({ layers: [undefined, odd] }),
  'lights[0]': (odd) => render({ lights: [{ type: 'ambient', ...odd }] }),
  'lines.cut': (odd) => render({ lines: { cut: odd } }),
  ...Object.fromEntries(
    ['fog', 'depthCue', 'cullingTests', 'lines', 'hiddenLines', 'hatch'].map((name) => [
      name,
      (odd) => render({ [name]: odd }),
    ]),
  ),
  'materials[0]': (odd) => createMesh({ positions, materials: [odd] }),
  'materials[0].normalTexture': (odd) => createMesh({ positions, materials: [{ normalTexture: odd }] }),
  drawSvg: (odd) => drawSvg(scene, { camera, ...size, ...odd }),
  drawSheet: (odd) => drawSheet(scene, odd),
  launchOptions,
  waitForFinalFrame: (odd) => waitForFinalFrame(undefined, odd),
  fitCamera: (odd) => viewing.fitCamera(scene.bounds, odd),
  fitViewport: (odd) => viewing.fitViewport(size, 1, odd),
  splitViewport: (odd) => viewing.splitViewport(size, odd),
  ...Object.fromEntries([
    ...['orbit', 'lookAround', 'pan', 'walk', 'follow', 'stereoViews', 'mirrorViews'].map((name) => [
      name,
      (odd) => functions[name](camera, odd),
    ]),
    ...['oblique', 'panoramaViews', 'phigsCamera', 'pointPerspective', 'poseFromAngles', 'screenCamera'].map(
      (name) => [name, functions[name]],
    ),
  ]),
};

async function messageOf(call) {
  try {
    await call();
  } catch (error) {
    expect(error).toMatchObject({ name: 'ZminError', kind: 'argument' });
    return error.message;
  }
  return 'no error';
}

test.each(Object.entries(TAKERS))('%s refuses an option that it does not have', async (owner, take) => {
  const message = await messageOf(() => take({ bogus: 1 }));
  expect(message).toContain(`${owner} has no option "bogus": it takes `);
  expect(message).not.toMatch(/tuning|spell|onDiskFile/);
});

test.each([
  ['lodErorr', 'lodError'],
  ['loderror', 'lodError'],
  ['lineColour', 'lineColor'],
  ['sample', 'samples'],
  ['lineWidth', 'lineWidthPixels'],
])('the error for %s suggests %s', async (slip, name) => {
  expect(await messageOf(() => render({ [slip]: 1 }))).toBe(
    `render has no option "${slip}": did you mean ${name}?`,
  );
});

test.each([
  ['indices', () => createMesh({ positions, indicies: [0, 2, 1] })],
  ['colors', () => createMesh({ positions, colours: [] })],
  ['far', () => viewing.perspective({ ...lens, zFar: 9 })],
  ['far', () => viewing.frustum({ ...window, near: 1, fra: 9 })],
  ['handedness', () => viewing.orthographic({ ...window, near: 1, far: 2, handednes: 'left' })],
  ['frontFace', () => render({ camera: { ...camera, frontface: 'clockwise' } })],
  ['maxDepth', () => render({ viewport: { ...size, maxdepth: 0.5 } })],
  ['onTap', () => orbitControls(undefined, { ontap() {} })],
])('data with a slip for %s is refused', async (name, call) => {
  expect(await messageOf(call)).toContain(`did you mean ${name}?`);
});

test('data may carry other fields, and an unknown option may be undefined', async () => {
  expect((await createMesh({ positions, name: 'sail', color: 'red' })).triangleCount).toBe(1);
  expect(viewing.perspective({ ...lens, name: 'main', eye: [0, 0, 1] })).toEqual(viewing.perspective(lens));
  expect(render({ bogus: undefined })).toEqual(render({}));
});

test("render's options also serve raycast and drawSvg", () => {
  const look = { camera, style: 'wire', samples: 4, colorBy: 'overdraw', cull: 'back' };
  expect(scene.raycast(ray, look).distance).toBe(2);
  expect(drawSvg(scene, { ...look, ...size })).toBe(drawSvg(scene, { camera, cull: 'back', ...size }));
});

test('numbers in place of an object are refused', async () => {
  expect(await messageOf(() => viewing.perspective(45, 1, 0.1, 10))).toBe(
    'perspective takes an object with named fields, not 45',
  );
});

test.each([
  ['featureEdges', () => render({ featureEdges: 1 })],
  ['overlay', () => render({ overlay: 'no' })],
  ['writesDepth', () => render({ layers: [{ writesDepth: 'false' }] })],
  ['writesColor', () => render({ layers: [{ writesColor: 0 }] })],
  ['cullingTests.cones', () => render({ cullingTests: { cones: 'off' } })],
  ['timePasses', () => createRenderer({ ...size, timePasses: 'yes' })],
  ['headless', () => launchOptions({ headless: 'new' })],
])('%s must be true or false', async (name, call) => {
  expect(await messageOf(call)).toContain(`${name} must be true or false`);
});

test('a viewport or a scissor may leave out its corner, as in zmin/viewing', () => {
  const half = { width: 4, height: 8 };
  for (const name of ['viewport', 'scissor']) {
    const [{ corner, grid }] = render({ [name]: half }).views;
    expect([corner, grid.width, grid.height]).toEqual([[0, 0], 4, 8]);
  }
});
