import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unpack } from '../../../src/cli/page/parcel.ts';
import { sceneOf } from '../../../src/cli/page/plain-model.ts';
import { folderWith, zmin } from '../../cli/support.ts';
import { CUBES, startView } from './support.ts';

async function started(folder, args, variables = {}) {
  const view = await startView(folder, args, variables);
  onTestFinished(view.stop);
  return view;
}

/** Unlike `fetch`, this sends the path and the Host header as they are written. */
function statusOf(url, options) {
  return new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

test('it serves the viewer, the flags and the models, on loopback and nothing else, until Ctrl-C', async () => {
  const folder = folderWith({ 'cubes.obj': CUBES, 'notes.txt': 'private' });
  const flags = '--style wire --eye -1,2,3 --clip 1,0,0,0 --clip 0,1,0,0 --cap';
  const { url, stop } = await started(folder, `cubes.obj cubes.obj ${flags}`);
  const { hostname, pathname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  expect(await (await fetch(`${url}order`)).json()).toEqual({
    names: ['cubes.obj', 'cubes.obj'],
    attributes: {
      'draw-style': 'wire',
      eye: '-1,2,3',
      clip: '1,0,0,0;0,1,0,0',
      cap: '',
      look: 'plain',
      'occt-url': 'occt/',
      samples: '4',
    },
  });
  const model = unpack(await (await fetch(`${url}models/1`)).arrayBuffer());
  expect(sceneOf([model]).objects).toHaveLength(2);

  for (const path of ['notes.txt', '../notes.txt', 'models/2', '../zmin.js']) {
    expect(await statusOf(url, { path: pathname + path }), path).toBe(404);
  }
  expect(await statusOf(url, { path: '/order' })).toBe(404);
  expect(await statusOf(`${url}order`, { method: 'POST' })).toBe(404);
  const hosts = [`localhost:${port}`, `example.com:${port}`, `127.0.0.1.example.com:${port}`];
  expect(await Promise.all(hosts.map((host) => statusOf(url, { headers: { host } })))).toEqual([
    200, 403, 403,
  ]);

  expect(await zmin(folder, `view cubes.obj --port ${port}`)).toEqual({
    status: 2,
    stdout: '',
    stderr: `zmin: cannot listen on port ${port}: address already in use\n`,
  });
  expect(await stop()).toEqual({
    status: 130,
    stdout: `${url}\n`,
    stderr: 'zmin: the viewer is at this address until you press Ctrl-C\n',
  });
});

test('a reference that leads out of the folders is not followed', async () => {
  const root = folderWith({ 'outside.mtl': 'newmtl red\nKd 1 0 0\n' });
  const folder = join(root, 'inner');
  mkdirSync(folder);
  writeFileSync(join(folder, 'cubes.obj'), `mtllib ../outside.mtl\nusemtl red\n${CUBES}`);
  const { stop } = await started(folder, 'cubes.obj');
  expect((await stop()).stderr).toMatch(/warning: .*outside\.mtl.*--allow-external/);
});

test("on a desktop it hands the address to the user's browser", async () => {
  const opener = '#!/bin/sh\necho "$1" > opened.part && mv opened.part opened\n';
  const folder = folderWith({ 'cubes.obj': CUBES, 'xdg-open': opener, open: opener });
  for (const name of ['xdg-open', 'open']) chmodSync(join(folder, name), 0o755);
  const desktop = { DISPLAY: ':99', CI: '', SSH_CONNECTION: '', PATH: folder + delimiter + process.env.PATH };
  const { url } = await started(folder, 'cubes.obj', desktop);
  await vi.waitUntil(() => existsSync(join(folder, 'opened')), 30_000);
  expect(readFileSync(join(folder, 'opened'), 'utf8')).toBe(`${url}\n`);
});

test.each([
  ['missing.ply', 'cannot read missing.ply'],
  ['broken.obj', 'broken.obj'],
  ['cubes.obj --near 5 --far 1', 'near (5) must be less than far (1)'],
  ['cubes.obj --port 65536', 'Expected a port'],
])('"view %s" is refused in one line before anything is served', async (args, words) => {
  const folder = folderWith({ 'cubes.obj': CUBES, 'broken.obj': 'v 0 0 0\nf 1 2 3\n' });
  const { status, stdout, stderr } = await zmin(folder, `view ${args}`);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^zmin: .+\n$/);
  expect(stderr).toContain(words);
});
