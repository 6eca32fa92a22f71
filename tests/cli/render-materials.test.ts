import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { folderWith, readPng, zmin } from './support.ts';

test("a model's textures, materials, lines and points reach the command's picture", async () => {
  const folder = folderWith({
    'a.obj': `mtllib a.mtl
      v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv -1 0.25 0\nv 0 0.25 0\nv -0.5 0.75 0
      vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
      usemtl flag\nf 1/1 2/2 3/3 4/4
      usemtl ink\nl 5 6\np 7\n`,
    'a.mtl': 'newmtl flag\nmap_Kd a.png\nnewmtl ink\nKd 0 1 0\n',
    'a.png': encode({ width: 1, height: 2, data: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) }),
  });
  const flags = '--size 44x22 --eye 0,0.5,5 --target 0,0.5,0 --ortho-height 1 --background black';
  const outcome = await zmin(folder, `render a.obj -o out.png ${flags} --adapter software`);
  expect(outcome).toEqual({ status: 0, stdout: '', stderr: '' });

  const { at } = readPng(folder, 'out.png');
  const brightChannels = (x: number, y: number) => at(x, y).map((byte) => byte > 128);
  expect(brightChannels(33, 5)).toEqual([true, false, false, true]);
  expect(brightChannels(33, 16)).toEqual([false, false, true, true]);
  expect([at(11, 16), at(11, 5), at(11, 10)]).toEqual([
    [0, 255, 0, 255],
    [0, 255, 0, 255],
    [0, 0, 0, 255],
  ]);
});
