// Many pictures from one run, and their comparison with references.

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { box } from '../reference/shapes.ts';
import { folderWith, readNpy, readPng, toObj, zmin } from './support.ts';

const outputsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith('.obj'))
    .sort();

test('each model gets each view and frame, and a broken one among them is reported', async () => {
  const folder = folderWith({
    'bar.obj': toObj(box([4, 2, 1])),
    'broken.obj': 'v 0 0 0\nf 1 2 9\n',
    'cube.obj': toObj(box([3, 3, 3])),
  });
  const flags = '--view front,top --turntable 4 --size 50x50 --ortho-height 5 --adapter software';
  const outputs = '-o {view}-{model}.png --depth d.npy';
  const { status, stderr } = await zmin(folder, `render bar.obj broken.obj cube.obj ${outputs} ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^zmin: broken\.obj.*\n$/)]);
  expect(outputsIn(folder)).toHaveLength(2 * 2 * 4 * 2);

  const sidesIn = (model, view, frame) => {
    const { values } = readNpy(folder, `d-${model}-${view}-000${frame}.npy`);
    const { at } = readPng(folder, `${view}-${model}-000${frame}.png`);
    const steps = [...Array(50).keys()];
    const across = steps.filter((x) => values[25 * 50 + x] < Infinity);
    return [across.length / 10, steps.filter((y) => at(25, y)[0] !== 0x1b).length / 10].join('x');
  };
  const turnOf = (model, view) => [0, 1, 2, 3].map((frame) => sidesIn(model, view, frame));
  expect(turnOf('bar', 'front')).toEqual(['4x2', '1x2', '4x2', '1x2']);
  expect(turnOf('bar', 'top')).toEqual(['4x1', '1x4', '4x1', '1x4']);
  expect(turnOf('cube', 'front')).toEqual(Array(4).fill('3x3'));
});

test('pictures are held to their references, and a difference is drawn', async () => {
  const folder = folderWith({ 'cube.obj': toObj(box([1, 1, 1])) });
  // The cube is out of sight, so every picture is the background.
  const flags = '--size 40x40 --tile 40x32 --clip 1,0,0,-9 --background #808080 --adapter software';
  const writeReference = (view, changes, width = 40) => {
    const data = new Uint8Array(3 * width * 40).fill(0x80);
    for (const [pixel, grey] of changes) data.fill(grey, 3 * pixel, 3 * pixel + 3);
    writeFileSync(join(folder, `ref-${view}.png`), encode({ width, height: 40, channels: 3, data }));
  };
  writeReference('front', []);
  writeReference('back', [
    [5, 0x81],
    [1500, 0x7f],
    [1599, 0],
  ]);
  writeReference('top', [], 41);

  const compare = (more) => zmin(folder, `render cube.obj -o new.png --reference ref.png ${flags} ${more}`);
  expect(await compare('--view front,back,top')).toEqual({
    status: 1,
    stdout: '',
    stderr:
      'zmin: new-back.png differs from ref-back.png in 3 of 1600 pixels: see new-back.diff.png\n' +
      'zmin: new-top.png is 40x40, but ref-top.png is 41x40\n',
  });
  expect(outputsIn(folder).filter((name) => name.startsWith('new'))).toEqual([
    'new-back.diff.png',
    'new-back.png',
    'new-front.png',
    'new-top.png',
  ]);
  const redPixelsOf = (name) => {
    const { data } = readPng(folder, name);
    return [...Array(1600).keys()].filter((pixel) => data[4 * pixel] === 255 && data[4 * pixel + 1] === 0);
  };
  expect(redPixelsOf('new-back.diff.png')).toEqual([5, 1500, 1599]);

  const lenient = '--view front,back --threshold 0.02 --max-diff-pixels 1 --diff d.png';
  expect(await compare(lenient)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(['d-front.png', 'd-back.png'].map(redPixelsOf)).toEqual([[], [1599]]);
});
