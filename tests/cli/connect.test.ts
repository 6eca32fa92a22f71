// `zmin render --connect`, against Playwright servers that these tests start on loopback.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../src/cli/find-browser.ts';
import { scriptOf } from '../../tools/programs.ts';
import { compareWithReference } from '../reference/compare.ts';
import { lookAt, perspective } from '../reference/matrices.ts';
import { torus } from '../reference/shapes.ts';
import { folderWith, readNpy, toObj, zmin } from './support.ts';

async function startServer(...flags) {
  const args = [scriptOf('playwright-core'), 'run-server', '--host', '127.0.0.1', '--port', '0', ...flags];
  const server = spawn(process.execPath, args);
  const closed = once(server, 'close');
  const stop = () => {
    server.kill();
    return closed;
  };
  onTestFinished(stop);
  const [line] = await once(server.stdout, 'data');
  return { endpoint: /ws:\S+/.exec(line)[0], stop };
}

test('a model and a picture of several megabytes travel over the connection alone', async () => {
  const objects = [torus({ segments: 800, tubeSegments: 200 })];
  const folder = folderWith({
    'ring.obj': toObj(objects[0]),
    'no-listening.cjs':
      "require('node:net').Server.prototype.listen = () => { throw new Error('listened'); };",
  });
  const { endpoint } = await startServer('--unsafe');
  const [width, height] = [640, 480];
  const flags = `--size ${width}x${height} --eye 1,2,3 --target 0,0,0 --near 1 --far 9 --connect ${endpoint}`;
  const variables = { ZMIN_BROWSER: await findBrowser(), NODE_OPTIONS: '--require ./no-listening.cjs' };
  const outputs = '-o out.png --depth depth.npy --ids ids.npy --adapter software';
  expect(await zmin(folder, `render ring.obj ${outputs} ${flags}`, variables)).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });

  const camera = {
    view: lookAt([1, 2, 3], [0, 0, 0], [0, 1, 0]),
    projection: perspective({ fovYDegrees: 45, aspect: width / height, near: 1, far: 9 }),
  };
  const frame = { depth: readNpy(folder, 'depth.npy').values, ids: readNpy(folder, 'ids.npy').values };
  expect(compareWithReference({ width, height, camera, cull: 'none', objects }, frame).mismatches).toEqual(
    [],
  );
});

test('a server that takes no flags, or is gone, gives one line without its secret path, and status 3', async () => {
  const folder = folderWith({ 'a.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', 'out.png': 'old' });
  const { endpoint, stop } = await startServer('--path', '/secret');
  const expectRefusal = async (words) => {
    const { status, stderr } = await zmin(
      folder,
      `render a.obj -o out.png --adapter software --connect ${endpoint}`,
    );
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^zmin: .+\n$/)]);
    expect(stderr).toContain(words);
    expect(stderr).not.toContain('secret');
  };
  await expectRefusal('run-server --unsafe');
  await stop();
  await expectRefusal('cannot connect to the Playwright server at 127.0.0.1');
  expect(readFileSync(join(folder, 'out.png'), 'utf8')).toBe('old');
});
