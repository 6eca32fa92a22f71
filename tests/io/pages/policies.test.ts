// The built package in pages with a Content-Security-Policy, and references as a browser follows them.

import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../../src/cli/launch-browser.ts';
import { bundle } from '../../../tools/bundle.ts';
import { cadSample } from '../../support/cad-samples.ts';
import { type Served, serve } from '../../support/serve.ts';
import { dot, paint, toJpeg, toWebp } from '../image-files.ts';
import { packedRectangle } from '../packed-gltf.ts';

const STRICT = "default-src 'self'";
const DOCUMENTED = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:";
const TRUSTED_TYPES = `${DOCUMENTED}; require-trusted-types-for 'script'; trusted-types 'none'`;

/** Enough squares for the mesh to go to a worker. */
const SIDE = 52;
const UPPER_TRIANGLES = Array.from({ length: SIDE ** 2 }, (_, square) => 2 * square);
const OBJ = 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const GRADIENT = paint(16, 8, (x, y) => [60 + 8 * x, 90 + 8 * y, 128, 255]);
const FADING = paint(4, 1, (x) => [200, 101, 53, 85 * x]);
/** An APP1 segment whose one tag, the orientation, asks for a quarter turn. */
const QUARTER_TURN = Buffer.from(
  'ffe10022457869660000' + '4d4d002a000000080001' + '01120003000000010006000000000000',
  'hex',
);

let browser: Browser;
let files: Record<string, Served>;

function texturedModel(folder: string, image: Served): Record<string, Served> {
  return {
    [`${folder}/a.obj`]: OBJ,
    [`${folder}/a.mtl`]: 'newmtl m\nmap_Kd image\n',
    [`${folder}/image`]: image,
  };
}

beforeAll(async () => {
  const jpeg = await toJpeg(GRADIENT);
  files = {
    ...(await bundle('tests/io/pages/app.js')),
    'index.html': '<!doctype html><script type="module" src="main.js"></script>',
    'draco.glb': await packedRectangle('draco'),
    'meshopt.glb': await packedRectangle('meshopt'),
    ...texturedModel('png', dot(42, 0, 0, 255)),
    ...texturedModel('jpeg', Buffer.concat([jpeg.subarray(0, 2), QUARTER_TURN, jpeg.subarray(2)])),
    ...texturedModel('damaged', jpeg.subarray(0, 180)),
    ...texturedModel('webp', await toWebp(FADING)),
  };
  browser = await launchBrowser({ adapter: 'software' });
});
afterAll(() => browser?.close());

/** An error that nothing catches, or a rejection, fails the test. */
async function open(policy?: string, moreFiles = {}): Promise<Page> {
  const { origin } = await serve(
    { ...files, ...moreFiles },
    policy ? { 'content-security-policy': policy } : {},
  );
  const page = await browser.newPage();
  const uncaught: string[] = [];
  page.on('pageerror', ({ message }) => uncaught.push(message));
  onTestFinished(async () => {
    await page.close();
    expect(uncaught).toEqual([]);
  });
  await page.goto(`${origin}/index.html`);
  return page;
}

async function expectTexturesToDecode(page: Page): Promise<void> {
  const jpeg = await page.evaluate('app.readTexture("jpeg/a.obj")');
  expect(jpeg).toMatchObject({ warnings: [], width: GRADIENT.width });
  expect(Math.max(...GRADIENT.data.map((level, at) => Math.abs(level - jpeg.pixels[at])))).toBeLessThan(6);
  expect((await page.evaluate('app.readTexture("webp/a.obj")')).pixels).toEqual([...FADING.data]);
  expect((await page.evaluate('app.readTexture("damaged/a.obj")')).warnings).toEqual([
    expect.stringContaining('the JPEG image is damaged'),
  ]);
}

test("under default-src 'self' meshes and textures work, and the rest says what to allow", async () => {
  const page = await open(STRICT);
  expect(await page.evaluate(`app.drawSquares(${SIDE})`)).toEqual({
    hasLevels: false,
    levelsFailure: expect.stringMatching(/^limit: building levels of detail .*'wasm-unsafe-eval'/),
    ids: UPPER_TRIANGLES,
  });
  const violations = await page.evaluate('app.violations');
  expect(new Set(violations)).toEqual(new Set(['script-src', 'worker-src']));

  expect(await page.evaluate(`app.buildSquares(${SIDE})`)).toBe(2 * SIDE ** 2);
  await expectTexturesToDecode(page);
  expect(await page.evaluate('app.failureToLoad("draco.glb")')).toMatch(
    /^file: .*Draco .*'wasm-unsafe-eval'/,
  );
  expect(await page.evaluate('app.failureToLoad("meshopt.glb")')).toMatch(
    /^file: .*meshopt .*'wasm-unsafe-eval'/,
  );
  expect(await page.evaluate('app.violations')).toEqual(violations);

  await page.evaluate('OffscreenCanvas.prototype.getContext = () => null');
  expect((await page.evaluate('app.readTexture("jpeg/a.obj")')).warnings).toEqual([
    expect.stringMatching(/the JPEG image needs .*'wasm-unsafe-eval'/),
  ]);
});

test('under Trusted Types meshes are built without a worker, and the viewer has its styles', async () => {
  const page = await open(TRUSTED_TYPES);
  expect(await page.evaluate(`app.buildSquares(${SIDE})`)).toBe(2 * SIDE ** 2);
  expect(await page.evaluate('app.showViewer("draco.glb")')).toEqual({
    state: 'final',
    width: 64,
    display: 'block',
  });
  expect(new Set(await page.evaluate('app.violations'))).toEqual(new Set(['require-trusted-types-for']));
  expect(page.workers()).toEqual([]);
});

test('under the documented policy everything works, and nothing is refused', async () => {
  const page = await open(DOCUMENTED);
  const worker = page.waitForEvent('worker');
  expect(await page.evaluate(`app.buildSquares(${SIDE})`)).toBe(2 * SIDE ** 2);
  await worker;
  await expectTexturesToDecode(page);
  for (const url of ['draco.glb', 'meshopt.glb'])
    expect(await page.evaluate(`app.failureToLoad("${url}")`)).toBeUndefined();
  expect(await page.evaluate('app.violations')).toEqual([]);
});

test('a reference that redirects to another server is read only with allowExternal', async () => {
  const anyOrigin = { 'access-control-allow-origin': '*' };
  const third = await serve(files, anyOrigin);
  const models = {
    ...texturedModel('within', { redirect: '/png/image' }),
    ...texturedModel('away', { redirect: `${third.origin}/png/image` }),
  };
  const second = await serve({ ...files, ...models }, anyOrigin);
  const page = await open(undefined, models);
  const read = (url: string, options = {}) =>
    page.evaluate(([...args]) => app.readTexture(...args), [url, options]);
  const found = { warnings: [], pixels: [42, 0, 0, 255] };
  const refused = {
    warnings: [expect.stringContaining('redirects to another server; allowExternal')],
    pixels: undefined,
  };

  expect(await read('away/a.obj')).toMatchObject(refused);
  expect(third.requests).toEqual([]);
  expect(await read(`${second.origin}/away/a.obj`)).toMatchObject(refused);
  for (const origin of ['', second.origin]) {
    expect(await read(`${origin}/within/a.obj`)).toMatchObject(found);
    expect(await read(`${origin}/away/a.obj`, { allowExternal: true })).toMatchObject(found);
  }
});

test('the code for lines comes with the first frame that has any, which fails if it cannot', async () => {
  const [script] = Object.keys(files).filter((name) => name.startsWith('drafting'));
  const page = await open(undefined, { [script]: undefined });
  expect(await page.evaluate(() => app.failureToDraw({}))).toBeUndefined();
  expect(await page.evaluate(() => app.failureToDraw({ style: 'wire' }))).toMatch(
    /^file: a script of zmin could not be loaded/,
  );
});

test('a page reads archives, KTX2 and STEP, or says what it lacks for that', async () => {
  const occt = (name) => readFileSync(`node_modules/occt-import-js/dist/${name}`);
  const more = {
    'a.zip': readFileSync('tests/fixtures/reported/download.zip'),
    'a.3mf': readFileSync('tests/fixtures/reported/slicer-project.3mf'),
    'a.step': readFileSync(cadSample('cube-10x10mm/Cube 10x10.stp')),
    'cad/occt-import-js.js': occt('occt-import-js.js'),
    'cad/occt-import-js.wasm': occt('occt-import-js.wasm'),
    ...texturedModel('ktx2', readFileSync('tests/fixtures/images/ramp-alpha-lossy-uastc.ktx2')),
  };
  const loadStep = 'app.failureToLoad("a.step", { occtUrl: "cad" })';
  const free = await open(undefined, more);
  expect(await free.evaluate(loadStep)).toBeUndefined();
  expect(await free.evaluate('app.failureToLoad("a.step")')).toMatch(/npm install occt-import-js.* occtUrl$/);
  expect(await free.evaluate('app.readTexture("ktx2/a.obj")')).toMatchObject({ warnings: [], width: 40 });

  const strict = await open(DOCUMENTED, more);
  expect(await strict.evaluate('app.readTexture("a.zip")')).toMatchObject({ warnings: [], width: 16 });
  expect(await strict.evaluate('app.failureToLoad("a.3mf")')).toBeUndefined();
  expect(await strict.evaluate(loadStep)).toContain("'unsafe-eval'");
  expect((await strict.evaluate('app.readTexture("ktx2/a.obj")')).warnings).toEqual([
    expect.stringContaining("'unsafe-eval'"),
  ]);
});
