// Colour and depth from many cameras, as whole processes: `zmin render`, Blender and pyrender.

import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { judged, millisecondsOf, type Table } from '../../../demos/benchmark/study.ts';
import type { AdapterKind } from '../../../src/cli/browser-flags.ts';
import { launchOffscreenBrowser } from '../../../src/cli/launch-browser.ts';
import { PageServer } from '../../../src/cli/page-server.ts';
import { readNerf } from '../../../src/viewing/camera-files/nerf.ts';
import { buildCode } from '../../build.ts';
import { bundle } from '../../bundle.ts';
import { installFromConda } from '../../conda.ts';
import { installRuntimes } from '../../runtimes/install.ts';
import { checkSameOutline } from '../command.ts';
import { DRAGON_PATH } from '../in-node.ts';
import { COMMAND } from '../in-turns.ts';

const FOLDER = resolve('out/bench-views');
const MODELS = { dragon: DRAGON_PATH, 'small dragon': DRAGON_PATH.replace('vrip', 'vrip_res4') };
const SIZE = { width: 512, height: 512 };
const [RACE_VIEWS, LONG_VIEWS] = [60, 1000];
const CAMERAS = join(FOLDER, 'transforms.json');
const run = promisify(execFile);

function zminArguments(model: string, count: number, folder: string, flags: string[]): string[] {
  const outputs = [
    '-o',
    join(folder, '{camera}.png'),
    '--depth',
    join(folder, '{camera}.npy'),
    '--save-cameras',
    CAMERAS,
  ];
  return [
    COMMAND,
    'render',
    model,
    '--orbit',
    `${count}`,
    '--size',
    `${SIZE.width}x${SIZE.height}`,
    ...outputs,
    ...flags,
  ];
}

function pictureIn(folder: string, view: number): string {
  return join(folder, `${String(view).padStart(4, '0')}.png`);
}

/** Between the writing of the tenth picture and of the last, which leaves out loading and compiling. */
function viewsPerSecond(folder: string, count: number): number {
  const [first, last] = [9, count - 1].map((view) => statSync(pictureIn(folder, view)).mtimeMs);
  return (1000 * (count - 10)) / (last - first);
}

async function race(adapter: AdapterKind, onProgress: (text: string) => void): Promise<Table> {
  const python = join(installFromConda('zmin-pyrender', ['pyrender', 'pillow', 'mesalib']), 'bin/python');
  const zminWith =
    (flags: string[], variables = {}) =>
    (model: string, folder: string) =>
      run(process.execPath, zminArguments(model, RACE_VIEWS, folder, [...flags, '--adapter', adapter]), {
        env: { ...process.env, ...variables },
      });
  const ours = {
    'zmin, browser': zminWith([]),
    'zmin, node': zminWith(['--backend', 'node']),
    ...(adapter === 'software' && {
      'zmin, node on lavapipe': zminWith(['--backend', 'node'], installRuntimes()),
    }),
  };
  const theirs = {
    Blender: (model: string, folder: string) =>
      run(
        'blender',
        [
          '-b',
          '--factory-startup',
          '--python-exit-code',
          '1',
          '-P',
          'tools/bench/views/in-blender.py',
          '--',
          model,
          CAMERAS,
          folder,
        ],
        { maxBuffer: 1e9 },
      ),
    pyrender: (model: string, folder: string) =>
      run(python, ['tools/bench/views/in-pyrender.py', model, CAMERAS, folder]),
  };

  const rows: string[][] = [];
  for (const [name, path] of Object.entries(MODELS)) {
    const model = join(FOLDER, 'model.ply');
    writeFileSync(model, gunzipSync(readFileSync(path)));
    const cells: string[] = [];
    const rates: number[] = [];
    for (const [contender, draw] of Object.entries({ ...ours, ...theirs })) {
      onProgress(`Views of the ${name}: ${contender}`);
      const folder = join(FOLDER, `${rates.length}`);
      mkdirSync(folder, { recursive: true });
      const seconds = (await millisecondsOf(() => draw(model, folder))) / 1000;
      await checkSameOutline([join(FOLDER, '0'), folder].map((each) => pictureIn(each, RACE_VIEWS / 2)));
      rates.push(viewsPerSecond(folder, RACE_VIEWS));
      cells.push(`${rates.at(-1)?.toFixed(1)} (${seconds.toFixed(0)} s)`);
    }
    const lead = Math.max(...rates.slice(0, -2)) / Math.max(...rates.slice(-2));
    rows.push([
      name,
      ...cells,
      lead.toFixed(2),
      name === 'dragon' ? `2, ${lead >= 2 ? 'met' : 'missed'}` : '',
    ]);
  }
  return {
    title: 'Views a second',
    note: `Colour as a PNG and depth as floats, at ${SIZE.width}x${SIZE.height}, on the ${adapter} adapter. In brackets is the whole process for ${RACE_VIEWS} views.`,
    head: ['Model', ...Object.keys({ ...ours, ...theirs }), 'Fastest zmin over the rest', 'Goal'],
    rows,
  };
}

/** Of a process and all its descendants. */
function megabytesOf(pid: number | undefined): number {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const rows = lines.map((line) => line.trim().split(/ +/).map(Number));
  const family = new Set([pid]);
  for (const id of family) for (const [child, parent] of rows) if (parent === id) family.add(child);
  return rows.reduce((sum, [id, , kilobytes]) => sum + (family.has(id) ? kilobytes / 1000 : 0), 0);
}

/** The same frames in a page, with nothing read. */
async function secondsOfFrames(adapter: AdapterKind): Promise<number> {
  const [server, browser] = [new PageServer(), await launchOffscreenBrowser({ adapter })];
  const files = {
    ...(await bundle('tools/bench/views/frames-page.js')),
    '': '<script type="module" src="main.js"></script>',
  };
  for (const [name, text] of Object.entries(files))
    server.offered.set(name, {
      contentType: name ? 'text/javascript' : 'text/html',
      body: [Buffer.from(text)],
    });
  server.offered.set('model', { contentType: 'application/octet-stream', body: [readFileSync(DRAGON_PATH)] });
  try {
    const page = await browser.newPage();
    await page.goto(await server.listen());
    return await page.evaluate(
      `secondsOfFrames(${JSON.stringify(readNerf(readFileSync(CAMERAS, 'utf8'), CAMERAS, () => SIZE))})`,
    );
  } finally {
    server.close();
    await browser.close();
  }
}

async function longRun(adapter: AdapterKind): Promise<Table> {
  const running = run(
    process.execPath,
    zminArguments(DRAGON_PATH, LONG_VIEWS, join(FOLDER, 'long'), ['--adapter', adapter]),
  );
  const megabytes: number[] = [];
  const sampling = setInterval(() => megabytes.push(megabytesOf(running.child.pid)), 5000);
  const seconds = (await millisecondsOf(() => running).finally(() => clearInterval(sampling))) / 1000;
  const frames = await secondsOfFrames(adapter);
  const memory = [0.25, 0.5, 0.9].map((share) => megabytes[Math.floor(share * megabytes.length)]?.toFixed(0));
  return {
    title: `${LONG_VIEWS} views of the dragon`,
    note: 'In a browser, from start to exit. The memory is that of all its processes, early, midway and late.',
    head: ['Seconds', 'Their frames alone', 'Ratio', 'Goal', 'Megabytes'],
    rows: [[seconds.toFixed(0), frames.toFixed(0), ...judged(seconds / frames, 1.2), memory.join(', ')]],
  };
}

export async function benchViews(adapter: AdapterKind, onProgress: (text: string) => void): Promise<Table[]> {
  await buildCode();
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const raced = await race(adapter, onProgress);
  onProgress(`Drawing ${LONG_VIEWS} views, twice`);
  const long = await longRun(adapter);
  rmSync(join(FOLDER, 'long'), { recursive: true });
  return [raced, long];
}
