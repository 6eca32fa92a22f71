// The package as `npm pack` makes it, installed into a fresh project with no network.

import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { build, createLogger, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { launchBrowser } from '../../src/node/launch-browser.ts';
import { scriptOf } from '../../tools/programs.ts';
import { dot, paint, toJpeg, toWebp } from '../formats/image-files.ts';
import { packedRectangle } from '../formats/packed-gltf.ts';
import { readPng } from '../node/support.ts';

const PROJECT_FILES = {
  'package.json': '{ "type": "module" }',
  'index.html': `<!doctype html><link rel="icon" href="data:,">
    <canvas width="8" height="8"></canvas><script type="module" src="/app.js"></script>`,
  'triangle.obj': 'v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n',
};

const root = mkdtempSync(join(tmpdir(), 'zmin-app-'));
let packedPaths: string[];

beforeAll(() => {
  const packing = execSync(`npm pack --json --offline --pack-destination "${root}"`, { encoding: 'utf8' });
  const [{ filename, files }] = Object.values(JSON.parse(packing));
  packedPaths = files.map(({ path }) => path);
  execFileSync('tar', ['-xf', filename], { cwd: root });

  // Only the declared dependencies are there to be found.
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
  renameSync(join(root, 'package'), join(root, 'node_modules/zmin'));
  cpSync('tests/package/app.js', join(root, 'app.js'));
  for (const [name, content] of Object.entries(PROJECT_FILES)) writeFileSync(join(root, name), content);
});

afterAll(() => rmSync(root, { recursive: true, force: true }));

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

test('it holds what the manifest names, and no source or model', () => {
  const named = [
    manifest.bin.zmin,
    ...['.', './viewing', './clipping', './viewer', './controls']
      .flatMap((entry) => Object.values(manifest.exports[entry]))
      .map((path) => path.slice(2)),
  ];
  expect(packedPaths).toEqual(expect.arrayContaining([...named, 'LICENSE']));
  const expected = /^(dist\/.+\.(js|d\.ts|md)|LICENSE|README\.md|package\.json)$/;
  expect(packedPaths.filter((path) => !expected.test(path))).toEqual([]);
});

test('Node imports it and loads a file', () => {
  const script = `
    import { loadModel } from 'zmin';
    console.log((await loadModel('triangle.obj')).mesh.bounds.max.join());`;
  expect(node('--input-type=module', '--eval', script)).toEqual({ status: 0, output: '2,3,0\n' });
});

test('its viewing and clipping maths work alone', () => {
  const script = `
    import { classifyPoint, frustumPlanes } from 'zmin/clipping';
    import { fitCamera } from 'zmin/viewing';
    const planes = frustumPlanes(fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, { aspect: 1 }));
    console.log(classifyPoint([1, 1, 1], planes), classifyPoint([0, 9, 0], planes));`;
  expect(node('--input-type=module', '--eval', script)).toEqual({ status: 0, output: 'inside outside\n' });
});

test('its viewer may be imported where there is no DOM, and survives a bundler that shakes trees', async () => {
  const script = "import { ZminViewer } from 'zmin/viewer'; console.log(typeof ZminViewer);";
  expect(node('--input-type=module', '--eval', script)).toEqual({ status: 0, output: 'function\n' });

  const input = join(root, 'viewer-app.js');
  writeFileSync(input, "import 'zmin/viewer';");
  const { output } = await build({
    root,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input } },
  });
  expect(output[0].code).toMatch(/customElements\.define\(.zmin-viewer/);
});

test('its command renders', () => {
  const args = 'render triangle.obj -o out.png --size 20x30 --view front --background transparent';
  const command = join('node_modules/zmin', manifest.bin.zmin);
  expect(node(command, ...args.split(' '), '--adapter', 'software')).toEqual({ status: 0, output: '' });
  const { at } = readPng(root, 'out.png');
  expect([at(3, 26)[3], at(16, 3)[3]]).toEqual([255, 0]);
});

test('its types are whole, check a use, and hide what is internal', () => {
  const lines = [
    "import { createRenderer, loadModel, lookAt, Scene } from 'zmin';",
    'const renderer = await createRenderer({ width: 1, height: 1 });',
    'export const device: GPUDevice = renderer.device;',
    'const camera = { view: lookAt([0, 0, 1], [0, 0, 0]), projection: [] };',
    "renderer.render(new Scene(), { camera, style: 'toon' });",
    "export const data = (await loadModel('a.ply')).mesh?.data;",
  ];
  writeFileSync(join(root, 'use.ts'), lines.join('\n'));
  const flags = '--strict --noEmit --module nodenext --target es2023 --pretty false'.split(' ');
  const { output } = node(resolve(scriptOf('typescript', 'tsc')), ...flags, 'use.ts');
  expect(output.match(/^\S.*/gm)).toEqual([
    expect.stringMatching(/^use\.ts\(5,.*"toon"/),
    expect.stringMatching(/^use\.ts\(6,.*'data' does not exist/),
  ]);
});

describe('a Vite app with no configuration draws, building its mesh in a worker', () => {
  const quiet = { root, logLevel: 'warn' } as const;

  async function expectToDraw(server) {
    onTestFinished(() => server.close());
    const browser = await launchBrowser({ adapter: 'software' });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.addInitScript(() => {
      globalThis.workerMessages = [];
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          this.addEventListener('message', ({ data }) => globalThis.workerMessages.push(data.kind));
        }
      };
    });
    await page.goto(server.resolvedUrls.local[0]);
    const { depth, pixels } = await page.evaluate('drawing');

    // The square fills the top right quarter.
    const isCovered = (pixel) => pixel % 8 >= 4 && pixel < 32;
    expect(depth).toEqual(Array.from({ length: 64 }, (_, pixel) => (isCovered(pixel) ? 3 : Infinity)));
    expect(pixels.slice(4 * 7, 4 * 8)).toEqual([255, 0, 0, 255]);
    expect(await page.evaluate('workerMessages')).toContain('built');
    expect(complaints).toEqual([]);
  }

  test('in development', async () => expectToDraw(await (await createServer(quiet)).listen()));

  test('when built', async () => {
    await build(quiet);
    await expectToDraw(await preview(quiet));
  });
});

describe('a Vite app with no configuration', () => {
  // Vite writes into the options that it is given.
  const quiet = () => ({ root, logLevel: 'warn' }) as const;
  const buildPage = (input, more = {}) =>
    build({ ...quiet(), build: { rolldownOptions: { input: join(root, input) } }, ...more });

  beforeAll(async () => {
    const grey = paint(8, 8, () => [100, 100, 100, 255]);
    const images = [
      [dot(100, 0, 0, 255), 'image/png'],
      [await toJpeg(grey), 'image/jpeg'],
      [await toWebp(grey), 'image/webp'],
    ];
    mkdirSync(join(root, 'public'));
    for (const packing of ['draco', 'meshopt'])
      writeFileSync(join(root, `public/${packing}.glb`), await packedRectangle(packing, images));
    mkdirSync(join(root, 'crate/maps'), { recursive: true });
    writeFileSync(
      join(root, 'crate/a.obj'),
      'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n',
    );
    writeFileSync(join(root, 'crate/a.mtl'), 'newmtl m\nmap_Kd Maps\\wood.png\n');
    writeFileSync(join(root, 'crate/maps/wood.png'), dot(42, 0, 0, 255));
    cpSync('tests/package/models-app.js', join(root, 'models-app.js'));
    writeFileSync(
      join(root, 'models.html'),
      `<script type="module">
        import './models-app.js';
        const worker = new Worker(new URL('./models-app.js', import.meta.url), { type: 'module' });
        globalThis.fromWorker = new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      </script>`,
    );
  });

  async function expectToRead(server) {
    onTestFinished(() => server.close());
    const browser = await launchBrowser({ adapter: 'software' });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${server.resolvedUrls.local[0]}models.html`);
    const expected = Array(2).fill({ triangles: 6, reds: [100, 100, 100], warnings: [] });
    expect(await page.evaluate('summaries')).toEqual(expected);
    expect(await page.evaluate('fromWorker')).toEqual(expected);

    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(root, 'crate')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 9, y: 9, data });
    expect(await page.evaluate('dropped')).toEqual({ triangles: 1, reds: [42], warnings: [] });
  }

  test('runs every decoder in development', async () =>
    expectToRead(await (await createServer(quiet())).listen()));

  test("runs every decoder when built, and meets none of Node's modules", async () => {
    const warnings = [];
    await buildPage('models.html', {
      customLogger: { ...createLogger('warn'), warn: (text) => warnings.push(text) },
    });
    expect(warnings.join()).not.toMatch(/externalized|node:/);
    await expectToRead(await preview(quiet()));
  });

  test.each([
    ['index.html', []],
    ['models.html', ['end_header', 'KHR_draco', 'there is no such file', 'is in CMYK']],
  ])('carries in %s only the readers that it can reach', async (input, expected) => {
    const { output } = await buildPage(input);
    const code = output.map((file) => file.code ?? '').join();
    expect(
      ['end_header', 'KHR_draco', 'there is no such file', 'is in CMYK'].filter((text) =>
        code.includes(text),
      ),
    ).toEqual(expected);
  });
});
