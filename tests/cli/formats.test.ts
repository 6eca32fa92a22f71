import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cadSample } from '../support/cad-samples.ts';
import { folderWith, readPng, zmin } from './support.ts';

// Each is a square whose quarters are red and green above, and blue and yellow below.
const REPORTED = [
  'splat-colours.ply',
  'interlaced-palette.obj',
  'tiff-texture.obj',
  'download.zip',
  'slicer-project.3mf',
  'colour-group.3mf',
];

test('the reported kinds of file show their colours, also once they are baked', async () => {
  const folder = folderWith({ 'list.txt': [...REPORTED, 'baked-zip.zmin', 'baked-3mf.zmin'].join('\n') });
  cpSync('tests/fixtures/reported', folder, { recursive: true });
  await zmin(folder, 'bake download.zip -o baked-zip.zmin');
  await zmin(folder, 'bake slicer-project.3mf -o baked-3mf.zmin');
  const { status } = await zmin(
    folder,
    'render --list list.txt -o out/{model}.png --view front --ortho-height 2 --size 40x40 --adapter software',
  );
  expect(status).toBe(0);
  for (const name of [...REPORTED, 'baked-zip', 'baked-3mf']) {
    const { at } = readPng(folder, `out/${name.split('.')[0]}.png`);
    const hues = [
      [10, 10],
      [30, 10],
      [10, 30],
      [30, 30],
    ].map(([x, y]) => {
      const color = at(x, y).slice(0, 3);
      return color.map((value) => Number(value > 0.6 * Math.max(...color))).join('');
    });
    expect(hues, name).toEqual(['100', '010', '001', '110']);
  }
});

test('a STEP file keeps its unit and its parts when it is baked', async () => {
  const folder = folderWith();
  cpSync(cadSample('cax-if/dm1-id-214.stp'), join(folder, 'a.stp'));
  await zmin(folder, 'bake a.stp -o a.zmin');
  const [source, baked] = await Promise.all(
    ['a.stp', 'a.zmin'].map(async (name) => JSON.parse((await zmin(folder, `info ${name} --json`)).stdout)),
  );
  expect(source).toMatchObject({ unit: 'in', objects: 7, meshes: 3 });
  expect(baked).toMatchObject({ unit: 'in', objects: 7, meshes: 3, area: expect.closeTo(source.area, 1) });
});
