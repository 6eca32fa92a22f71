// What the command leaves behind.

import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, startZmin, zmin } from './support.ts';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

test.each([
  ['SIGINT', 130],
  ['SIGQUIT', 131],
])('%s leaves no draft and no folder of the browser', async (signal, status) => {
  const [folder, temporary] = [folderWith({ 'a.obj': TRIANGLE }), folderWith()];
  const { child, ended } = startZmin(folder, 'render a.obj -o a.png --turntable 900 --adapter software', {
    TMPDIR: temporary,
  });
  await expect.poll(() => readdirSync(folder).length).toBeGreaterThan(1);
  expect(readdirSync(temporary)).not.toEqual([]);
  child.kill(signal);
  expect((await ended).status).toBe(status);
  expect([readdirSync(folder), readdirSync(temporary)]).toEqual([['a.obj'], []]);
});

test('info hears Ctrl-C while it works', async () => {
  const folder = folderWith();
  execFileSync('mkfifo', [join(folder, 'a.obj')]);
  const { child, ended } = startZmin(folder, 'info a.obj');
  const corners = Array.from({ length: 2000 }, (_, i) => `v ${(i * i) % 997} ${(i * i * i) % 991} 0\n`);
  // Faces that cross themselves take seconds, once the whole file is read.
  const pipe = await open(join(folder, 'a.obj'), 'w');
  await pipe.writeFile(corners.join('') + `f ${corners.map((_, i) => i + 1).join(' ')}\n`.repeat(300));
  await pipe.close();
  setTimeout(() => child.kill('SIGINT'), 500);
  expect(await ended).toMatchObject({ status: 130, stdout: '' });
});

test('an output keeps its mode, and a link to nothing yet is followed', async () => {
  const folder = folderWith({ 'a.obj': TRIANGLE });
  writeFileSync(join(folder, 'old.svg'), '');
  chmodSync(join(folder, 'old.svg'), 0o666);
  await zmin(folder, 'draw a.obj -o old.svg');
  expect(statSync(join(folder, 'old.svg')).mode & 0o777).toBe(0o666);

  mkdirSync(join(folder, 'links'));
  symlinkSync('../next.svg', join(folder, 'links/a.svg'));
  symlinkSync('new/a.svg', join(folder, 'next.svg'));
  await zmin(folder, 'draw a.obj -o links/a.svg');
  expect(lstatSync(join(folder, 'links/a.svg')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'new/a.svg'), 'utf8')).toContain('<svg');

  symlinkSync('ring.svg', join(folder, 'ring.svg'));
  expect(await zmin(folder, 'draw a.obj -o ring.svg')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write ring.svg'),
  });
});

test('info --json escapes what could steer a terminal, and loses none of it', async () => {
  const name = 'a\u009b2J\u202eb\u{e0041}';
  const folder = folderWith({
    'a.obj': `mtllib a.mtl\nusemtl ${name}\n${TRIANGLE}`,
    'a.mtl': `newmtl ${name}\nKd 1 0 0`,
  });
  const { stdout } = await zmin(folder, 'info a.obj --json');
  expect(stdout).toMatch(/^[\n -~]+$/);
  expect(JSON.parse(stdout).materials[0].name).toBe(name);
});
