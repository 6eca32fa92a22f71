// Long runs: lists, shards, resuming, and what goes wrong in them.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BOXES, meshOfBox } from '../reference/pinhole.ts';
import { folderWith, startZmin, toObj, zmin } from './support.ts';

const [WALL, BRICK] = BOXES.map((box) => toObj(meshOfBox(box)));
const QUICK = '--size 32x32 --adapter software --backend node';
const MODELS = { 'a/model.obj': WALL, 'b/model.obj': BRICK, 'c/model.obj': WALL };
const LIST = { ...MODELS, 'list.txt': Object.keys(MODELS).join('\r\n') };

function filesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return names.filter((name) => /\.(png|npy|json)$/.test(name)).sort();
}

test('shards share the pictures out evenly, and together make those of one run', async () => {
  const folder = folderWith(LIST);
  const line = (out) =>
    `render --list list.txt --orbit 3 -o ${out}/{model}/{camera}.png --save-cameras ${out}/{model}/t.json ${QUICK}`;
  await zmin(folder, line('whole'));
  const counts = [];
  for (const shard of [1, 2]) {
    expect((await zmin(folder, `${line('parts')} --shard ${shard}/2 --annotations coco.json`)).status).toBe(
      0,
    );
    counts.push(JSON.parse(readFileSync(join(folder, `coco-${shard}.json`))).images.map(({ id }) => id));
  }
  expect(counts).toEqual([
    [1, 2, 3, 4, 5],
    [6, 7, 8, 9],
  ]);
  const contentsOf = (out) =>
    filesIn(join(folder, out)).map((name) => [name, readFileSync(join(folder, out, name))]);
  expect(filesIn(join(folder, 'whole'))).toHaveLength(12);
  expect(contentsOf('parts')).toEqual(contentsOf('whole'));
});

test('a run that was killed is resumed, and only what is missing or cut short is drawn again', async () => {
  const folder = folderWith(LIST);
  const line = `render --list list.txt --orbit 30 -o out/{model}/{camera}.png --depth out/{model}/{camera}.npy --annotations out/coco.json ${QUICK}`;
  const { child, ended } = startZmin(folder, line);
  await expect.poll(() => filesIn(join(folder, 'out')).length, { interval: 10 }).toBeGreaterThan(10);
  child.kill('SIGKILL');
  await ended;
  const at = (name) => join(folder, 'out', name);
  const kept = statSync(at('a-model/0000.png')).ino;
  expect(existsSync(at('coco.json'))).toBe(false);
  truncateSync(at('a-model/0001.png'), 60);
  truncateSync(at('a-model/0002.npy'), 200);

  expect((await zmin(folder, `${line} --resume`)).status).toBe(0);
  expect(statSync(at('a-model/0000.png')).ino).toBe(kept);
  const contents = () => filesIn(at('')).map((name) => readFileSync(at(name)));
  const resumed = contents();
  expect(resumed).toHaveLength(181);
  await zmin(folder, line);
  expect(resumed).toEqual(contents());

  // With nothing to do, it neither reads a model nor starts a renderer.
  rmSync(join(folder, 'a/model.obj'));
  expect(await zmin(folder, `${line} --resume`, { VK_ICD_FILENAMES: 'none' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('models that are broken, missing or never arrive are reported, and the rest go on', async () => {
  const server = createServer(() => {}).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const list = ['broken.obj', 'gone.obj', `http://127.0.0.1:${server.address().port}/slow.obj`, 'wall.obj'];
  const folder = folderWith({
    'broken.obj': 'v 0 0 0\nf 1 2 9\n',
    'wall.obj': WALL,
    'list.txt': list.join('\n'),
  });
  const { status, stderr } = await zmin(
    folder,
    `render --list list.txt -o out/{model}.png --timeout 12 ${QUICK}`,
  );
  expect([status, ...stderr.trim().split('\n')]).toEqual([
    2,
    ...[/broken\.obj/, /gone\.obj/, /slow\.obj took over 12 s/].map((text) => expect.stringMatching(text)),
  ]);
  expect(filesIn(join(folder, 'out'))).toEqual(['wall.png']);
});

/** Of the command's own descendants. */
function drawingProcessOf(pid, pattern) {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/ +/));
  const family = new Set([String(pid)]);
  for (const id of family) for (const [child, parent] of rows) if (parent === id) family.add(child);
  return Number(rows.find((row) => family.has(row[0]) && row.join(' ').includes(pattern))[0]);
}

test.each([
  ['node', 'dawn-process', 'SIGKILL', /the webgpu package failed: SIGKILL/],
  ['node', 'dawn-process', 'SIGSTOP', /drawing took over 12 s/],
  ['browser', '--type=gpu-process', 'SIGKILL', /./],
])(
  'on %s, a model during which %s gets %s is reported, and the next has a new renderer',
  async (backend, pattern, signal, message) => {
    const folder = folderWith({ 'first.obj': WALL, 'second.obj': BRICK });
    const { child, ended } = startZmin(
      folder,
      `render first.obj second.obj --orbit 100 -o out/{model}/{camera}.png --timeout 12 ${QUICK} --backend ${backend}`,
    );
    await expect.poll(() => filesIn(join(folder, 'out')).length, { interval: 10 }).toBeGreaterThan(0);
    process.kill(drawingProcessOf(child.pid, pattern), signal);
    const { status, stderr } = await ended;
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(new RegExp(`^zmin: first.obj: .*${message.source}.*\n$`)),
    ]);
    expect(filesIn(join(folder, 'out/second'))).toHaveLength(100);
  },
);

test('without a browser it draws on Dawn by itself, and without a driver it says which to install', async () => {
  const folder = folderWith({ 'wall.obj': WALL });
  const { swiftShader } = await import('../../src/cli/vulkan-drivers.ts');
  const noBrowser = {
    PATH: '',
    ZMIN_BROWSER: '',
    PLAYWRIGHT_BROWSERS_PATH: folder,
    ...(await swiftShader()),
  };
  const line = 'render wall.obj -o a.png --size 8x8 --adapter software';
  expect(await zmin(folder, line, noBrowser)).toMatchObject({ status: 0, stderr: '' });
  expect(await zmin(folder, `${line} --backend node`, { VK_ICD_FILENAMES: 'none' })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^zmin: found no software driver .*mesa-lavapipe.*\n$/),
  });
});
