// The package as `npm pack` makes it, installed into a fresh project.

import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, createLogger, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { waitForFinalFrame } from '../../src/cli/playwright.ts';
import { scriptOf } from '../../tools/programs.ts';
import { decodePicture } from '../demos/screenshots.ts';
import { dot, paint, toJpeg, toWebp } from '../io/image-files.ts';
import { packedRectangle } from '../io/packed-gltf.ts';
import { expectCommandToRender, install, run, temporaryFolder } from './support.ts';

const ICON = '<!doctype html><link rel="icon" href="data:,">';
const PAGES = {
  'index.html': `${ICON}<canvas width="8" height="8"></canvas><script type="module" src="/app.js"></script>`,
  'viewer.html': `${ICON}<zmin-viewer src="/square.obj" view="front" background="blue" bare style="width: 40px; height: 20px; min-height: 0">
    </zmin-viewer><script type="module">import 'zmin/viewer';</script>`,
  'models.html': `${ICON}<script type="module">
    import './models-app.js';
    const worker = new Worker(new URL('./models-app.js', import.meta.url), { type: 'module' });
    globalThis.fromWorker = new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  </script>`,
};

const root = temporaryFolder();
let tarball: string;
let packedPaths: string[];
let withoutPeers: ReturnType<typeof node>;

async function writeApp() {
  const grey = paint(8, 8, () => [100, 100, 100, 255]);
  const images = [
    [dot(100, 0, 0, 255), 'image/png'],
    [await toJpeg(grey), 'image/jpeg'],
    [await toWebp(grey), 'image/webp'],
  ];
  const files = {
    ...PAGES,
    'package.json': '{ "type": "module" }',
    'public/square.obj': 'v 0 0 0 1 0 0\nv 2 0 0 1 0 0\nv 2 2 0 1 0 0\nv 0 2 0 1 0 0\nf 1 2 3 4\n',
    'public/draco.glb': await packedRectangle('draco', images),
    'public/meshopt.glb': await packedRectangle('meshopt', images),
  };
  mkdirSync(join(root, 'public'));
  mkdirSync(join(root, 'crate/maps'), { recursive: true });
  writeFileSync(
    join(root, 'crate/a.obj'),
    'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n',
  );
  writeFileSync(join(root, 'crate/a.mtl'), 'newmtl m\nmap_Kd Maps\\wood.png\n');
  writeFileSync(join(root, 'crate/maps/wood.png'), dot(42, 0, 0, 255));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(root, name), content);
  for (const name of ['app.js', 'models-app.js', 'three-app.js'])
    cpSync(`tests/package/${name}`, join(root, name));
}

beforeAll(async () => {
  // `npm run test:package` has just built it.
  const packing = run(`npm pack --json --ignore-scripts --pack-destination "${root}"`);
  const [{ filename, files }] = Object.values(JSON.parse(packing));
  tarball = join(root, filename);
  packedPaths = files.map(({ path }) => path);
  await writeApp();
  install([tarball, '--omit=optional'], root);
  withoutPeers = importEntries(Object.keys(manifest.exports).filter((entry) => !/json$|three$/.test(entry)));
  symlinkSync(resolve('node_modules/three'), join(root, 'node_modules/three'), 'junction');
});

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

test('it holds no source or model, and passes publint and Are the Types Wrong', () => {
  const expected = /^(dist\/.+\.(js|d\.ts|md)|LICENSE|README\.md|package\.json)$/;
  expect(packedPaths.filter((path) => !expected.test(path))).toEqual([]);
  run(`npx --no -- publint run --strict "${tarball}"`);
  run(`npx --no -- attw --profile esm-only "${tarball}"`);
});

function importEntries(entries) {
  const script = `
    ${entries.map((entry) => `import 'zmin${entry.slice(1)}';`).join('')}
    import { loadModel } from 'zmin';
    import { classifyPoint, frustumPlanes } from 'zmin/clipping';
    import { fitCamera } from 'zmin/viewing';
    const { bounds } = (await loadModel('public/square.obj')).mesh;
    const planes = frustumPlanes(fitCamera(bounds, { aspect: 1 }));
    console.log(classifyPoint([2, 2, 0], planes), classifyPoint([0, 9, 0], planes));`;
  return node('--input-type=module', '--eval', script);
}

test('Node imports every entry point and loads a file, and only zmin/three needs an optional package', () => {
  const fine = { status: 0, output: 'inside outside\n' };
  expect([withoutPeers, importEntries(['./three'])]).toEqual([fine, fine]);
});

test('without its optional packages, the command says which to install', () => {
  const zmin = (...args) => node('node_modules/zmin/dist/node/zmin.js', ...args);
  cpSync('node_modules/occt-import-js/test/testfiles/simple-basic-cube/cube.stp', join(root, 'cube.stp'));
  expect(zmin('info', 'cube.stp')).toEqual({
    status: 2,
    output: expect.stringMatching(/^.*npm install occt-import-js.*\n$/),
  });
  expect(zmin('render', 'public/square.obj', '-o', 'square.png', '--backend', 'node').output).toContain(
    'npm install webgpu',
  );
});

test('its command renders', () => expectCommandToRender(root));

test('its types are whole, check a use, and hide what is internal', () => {
  const lines = [
    "import { createRenderer, loadModel, lookAt, Scene } from 'zmin';",
    'const renderer = await createRenderer({ width: 1, height: 1 });',
    'export const device: GPUDevice = renderer.device;',
    'const camera = { view: lookAt([0, 0, 1], [0, 0, 0]), projection: [] };',
    "renderer.render(new Scene(), { camera, style: 'toon' });",
    "export const geometry = (await loadModel('a.ply')).mesh?.geometry;",
  ];
  writeFileSync(join(root, 'use.ts'), lines.join('\n'));
  const flags = '--strict --noEmit --module nodenext --target es2023 --pretty false'.split(' ');
  const { output } = node(resolve(scriptOf('typescript', 'tsc')), ...flags, 'use.ts');
  expect(output.match(/^\S.*/gm)).toEqual([
    expect.stringMatching(/^use\.ts\(5,.*"toon"/),
    expect.stringMatching(/^use\.ts\(6,.*'geometry' does not exist/),
  ]);
});

// Vite writes into the options that it is given.
const quiet = () => ({ root, logLevel: 'warn' }) as const;

async function serveBuilt() {
  const warnings = [];
  await build({
    ...quiet(),
    build: { rolldownOptions: { input: Object.keys(PAGES).map((page) => join(root, page)) } },
    customLogger: { ...createLogger('warn'), warn: (text) => warnings.push(text) },
  });
  expect(warnings.join()).not.toMatch(/externalized|node:/);
  return preview(quiet());
}

describe.each([
  ['in development', async () => (await createServer(quiet())).listen()],
  ['when built', serveBuilt],
])('a Vite app with no configuration, %s,', (_, serve) => {
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    [server, browser] = await Promise.all([serve(), launchBrowser({ adapter: 'software' })]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  async function open(path) {
    const page = await browser.newPage();
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    onTestFinished(() => page.close().then(() => expect(complaints).toEqual([])));
    await page.addInitScript(() => {
      globalThis.workerMessages = [];
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          this.addEventListener('message', ({ data }) => globalThis.workerMessages.push(data.kind));
        }
      };
    });
    await page.goto(server.resolvedUrls.local[0] + path, { timeout: 0 });
    return page;
  }

  test('draws, building its mesh in a worker', async () => {
    const page = await open('');
    const { depth, pixels } = await page.evaluate('drawing');
    // The square fills the top right quarter.
    const isCovered = (pixel) => pixel % 8 >= 4 && pixel < 32;
    expect(depth).toEqual(Array.from({ length: 64 }, (_, pixel) => (isCovered(pixel) ? 3 : Infinity)));
    expect(pixels.slice(4 * 7, 4 * 8).map((value) => value > 127)).toEqual([true, false, false, true]);
    expect(await page.evaluate('workerMessages')).toContain('built');
  });

  test('shows the element', async () => {
    const page = await open('viewer.html');
    await waitForFinalFrame(page);
    const { data } = decodePicture(await page.locator('zmin-viewer').screenshot());
    const strongestAt = (x) => {
      const color = [...data.subarray(4 * (40 * 10 + x)).subarray(0, 3)];
      return 'rgb'[color.indexOf(Math.max(...color))];
    };
    expect([3, 20, 36].map(strongestAt)).toEqual(['b', 'r', 'b']);
  });

  test('runs every decoder, in a page and in a worker, and reads a dropped folder', async () => {
    const page = await open('models.html');
    const expected = Array(2).fill({ triangles: 6, reds: [100, 100, 100], warnings: [] });
    expect(await page.evaluate('summaries')).toEqual(expected);
    expect(await page.evaluate('fromWorker')).toEqual(expected);

    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(root, 'crate')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 9, y: 9, data });
    expect(await page.evaluate('dropped')).toEqual({ triangles: 1, reds: [42], warnings: [] });
  });
});

describe('an app with only the renderer and one mesh', () => {
  /** Every script, those that are loaded on demand too. */
  async function scriptsOf(input) {
    const options = { write: false, rolldownOptions: { input: join(root, input) } };
    const { output } = await build({ root, logLevel: 'error', build: options });
    return output.flatMap((file) => file.code ?? (file.fileName.endsWith('.js') ? file.source : []));
  }

  test('carries no reader or decoder', async () => {
    const traces = ['end_header', 'KHR_draco', 'there is no such file', 'is in CMYK'];
    const tracesIn = (scripts) => traces.filter((text) => scripts.join().includes(text));
    expect(tracesIn(await scriptsOf('models-app.js'))).toEqual(traces);
    expect(tracesIn(await scriptsOf('app.js'))).toEqual([]);
  });

  test('starts with under half of the same on three.js, and is smaller even with both mesh builders', async () => {
    const gzippedBytes = (scripts) => scripts.map((code) => gzipSync(code).length);
    const [scripts, [three]] = [await scriptsOf('app.js'), gzippedBytes(await scriptsOf('three-app.js'))];
    // The studio look, streaming and the styles with lines are scripts of their own, which this app never asks for.
    const unasked = ['shadow atlas', 'isOverBudget:', 'dihedralCosines'].map((trace) =>
      scripts.findLastIndex((code) => code.includes(trace)),
    );
    expect(unasked.every((place) => place > 0) && !scripts[0].includes('shadow atlas')).toBe(true);
    const [first, ...onDemand] = gzippedBytes(scripts.filter((_, i) => !unasked.includes(i)));
    const whole = onDemand.reduce((sum, bytes) => sum + bytes, first);
    console.log(`Gzipped bytes: ${first} on zmin, and on demand ${onDemand}; ${three} on three.js`);
    expect(first / three).toBeLessThan(0.5);
    expect(whole / three).toBeLessThan(1);
  });
});
