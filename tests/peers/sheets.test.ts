import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, readPng, toObj, zmin } from '../cli/support.ts';
import { ring, tube } from '../drawing/turned-parts.ts';
import { box } from '../reference/shapes.ts';
import { cadSample } from '../support/cad-samples.ts';

const TITLE = 'Кронштейн 支架 (a) \\ 5%';
const run = (folder, program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
const dxfIn = (folder, name) => JSON.parse(run(folder, 'python', resolve('tests/peers/read-dxf.py'), name));

test('poppler prints an edge of 50 mm at 1:2 as 25 mm', async () => {
  const folder = folderWith({ 'a.obj': toObj(box([50, 30, 10])) });
  expect((await zmin(folder, 'draw a.obj -o a.pdf --view front --scale 1:2')).status).toBe(0);
  // Twenty dots a millimetre.
  run(folder, 'pdftoppm', '-r', '508', '-png', '-singlefile', 'a.pdf', 'a');
  const { width, height, data } = readPng(folder, 'a.png');
  const inked = Array.from({ length: width }, (_, x) => x).filter(
    (x) => data[3 * (width * (height >> 1) + x)] < 128,
  );
  // Two lines, each 0.5 mm wide.
  expect([inked.length / 20, (inked.at(-1) + 1 - inked[0]) / 20]).toEqual([
    expect.closeTo(1, 0),
    expect.closeTo(25.5, 0.7),
  ]);
});

test('a STEP assembly gives a sheet that poppler and ezdxf read, with its title as text', async () => {
  const folder = folderWith({ 'a.stp': readFileSync(cadSample('cax-if/as1-oc-214.stp')) });
  for (const output of ['a.pdf', 'a.dxf'])
    expect(
      (
        await zmin(folder, [
          'draw',
          'a.stp',
          '-o',
          output,
          '--up',
          '0,0,1',
          '--section',
          '0,1,0,-75',
          '--title',
          TITLE,
        ])
      ).status,
    ).toBe(0);

  expect(run(folder, 'pdfinfo', 'a.pdf')).toMatch(/Page size:.*\(A3\)/);
  const written = [TITLE, 'A-A', '200', '150', '84', '6× Ø10', '6× Ø15', 'Scale 1:2, unit mm, third angle'];
  expect(run(folder, 'pdftotext', 'a.pdf', '-').split('\n')).toEqual(expect.arrayContaining(written));

  const { faults, unit, layers, cuts, texts } = dxfIn(folder, 'a.dxf');
  expect([faults, unit]).toEqual([[], 'mm']);
  expect(layers).toMatchObject({
    VISIBLE: ['Continuous', 50],
    HIDDEN: ['HIDDEN', 25],
    CENTRE: ['CENTER', 25],
  });
  expect(texts).toEqual(expect.arrayContaining(written));
  expect(cuts.every(({ isClosed }) => isClosed)).toBe(true);
  // The rod, at its true size.
  expect(cuts.map(({ area }) => area)).toContainEqual(expect.closeTo(2000, -1.5));
});

test('a section alone goes to a cutter as closed outlines, with true arcs', async () => {
  const flatted = ring(2, 96).map(([x, y]) => [Math.min(x, 1), y]);
  const folder = folderWith({ 'a.obj': toObj(tube(flatted, ring(0.5, 20), 0, 1)) });
  await zmin(folder, 'draw a.obj -o a.dxf --views none --section 0,0,-1,0.3 --unit in');
  const { faults, unit, cuts, texts } = dxfIn(folder, 'a.dxf');
  expect([faults, unit, texts]).toEqual([[], 'in', []]);
  expect(cuts.sort((a, b) => a.area - b.area)).toEqual([
    { type: 'CIRCLE', isClosed: true, area: expect.closeTo(Math.PI / 4, 2) },
    { type: 'LWPOLYLINE', isClosed: true, area: expect.closeTo((8 * Math.PI) / 3 + Math.sqrt(3), 2) },
  ]);
});
