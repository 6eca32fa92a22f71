import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { groupOf, lengthOf } from '../drawing/support.ts';
import { box, torus } from '../reference/shapes.ts';
import { folderWith, readNpy, toObj, zmin } from './support.ts';

const CUBE = { 'cube.obj': toObj(box([1, 1, 1])) };
const ISO = '--view iso --size 800x600 --ortho-height 6';
const ISO_EDGE = Math.sqrt(2 / 3);

async function draw(folder, args) {
  const line = Array.isArray(args) ? args : args.split(' ');
  const result = await zmin(folder, ['draw', ...line, '-o', 'out.svg'], { ZMIN_BROWSER: 'no-such-browser' });
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  return readFileSync(join(folder, 'out.svg'), 'utf8');
}

async function openPage() {
  const browser = await launchBrowser({ adapter: 'software' });
  onTestFinished(() => browser.close());
  return browser.newPage();
}

test('a cube shows 9 edges and hides 3, in the same bytes each time, without a browser', async () => {
  const folder = folderWith(CUBE);
  const svg = await draw(folder, `cube.obj ${ISO}`);
  expect(svg).toContain('viewBox="0 0 800 600"');
  expect(lengthOf(svg, 'visible')).toBeCloseTo(9 * ISO_EDGE, 3);
  expect(lengthOf(svg, 'hidden')).toBeCloseTo(3 * ISO_EDGE, 3);
  expect(await draw(folder, `cube.obj ${ISO} --adapter software --lod-error 1 --style drawing`)).toBe(svg);
});

test('it cuts, caps, and leaves out what it is told to', async () => {
  const corner = '--cutaway -1,0,0,0 --cutaway 0,-1,0,0 --cutaway 0,0,-1,0';
  const svg = await draw(
    folderWith(CUBE),
    `cube.obj ${ISO} ${corner} --cap --hidden none --crease-angle 100`,
  );
  expect(lengthOf(svg, 'cut')).toBeCloseTo(4.5 * ISO_EDGE, 3);
  expect(lengthOf(svg, 'visible')).toBeCloseTo((6 + 4.5) * ISO_EDGE, 3);
  expect(lengthOf(svg, 'hidden')).toBe(0);
  // Three squares of 50 pixels, seen aslant, with a line every 8.
  expect(lengthOf(svg, 'caps')).toBeCloseTo((3 * 50 * 50) / Math.sqrt(3) / 8 / 100, 0);
});

test('a browser reads a sheet at its size in millimetres, and names as text', async () => {
  const name = '<script>&"\'.obj';
  const folder = folderWith({ [name]: CUBE['cube.obj'] });
  const svg = await draw(folder, [
    name,
    ...'--sheet a4 --unit in --scale 2:1 --arrangement first-angle'.split(' '),
  ]);
  const page = await openPage();
  const read = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    document.body.append(root);
    const millimetresOf = (element) => (element.getBoundingClientRect().width * 25.4) / 96;
    return {
      widths: [root, root.querySelector('.front .visible')].map(millimetresOf),
      texts: ['title', 'text.title', 'text.scale'].map(
        (selector) => root.querySelector(selector).textContent,
      ),
      strangers: root.querySelectorAll('script, image, parsererror').length,
    };
  }, svg);
  expect(read).toEqual({
    widths: [expect.closeTo(297, 1), expect.closeTo(50.8, 1)],
    texts: [name, name, 'Scale 2:1, unit in, first angle'],
    strangers: 0,
  });
});

test('in a browser the visible lines lie over the breaks in the depth of the raster picture', async () => {
  const [width, height] = [400, 300];
  const folder = folderWith({
    'ring.obj': toObj(torus({ segments: 96, tubeSegments: 48 })),
    'bar.obj': toObj(box([0.5, 0.5, 4])),
  });
  const flags = `ring.obj bar.obj --size ${width}x${height} --eye 2,1.5,4 --target 0.2,0.1,0 --clip 0,-1,0,1.2`;
  // Only silhouettes and cuts: creases are no breaks in depth.
  const svg = await draw(folder, `${flags} --hidden none --crease-angle 180`);
  expect((await zmin(folder, `render ${flags} -o out.png --depth depth.npy --adapter software`)).status).toBe(
    0,
  );
  expect(groupOf(svg, 'cut')).toContain('<path');

  const page = await openPage();
  const ink = await page.evaluate(async (text) => {
    const image = new Image();
    image.src = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return [...context.getImageData(0, 0, image.width, image.height).data.filter((_, i) => i % 4 === 3)];
  }, svg);
  expect(ink).toHaveLength(width * height);

  // Where a surface ends between two pixel centres, a line 1.5 pixels wide covers more than one pixel of the two.
  const depth = readNpy(folder, 'depth.npy').values;
  const breaksOf = (least) =>
    [1, width].flatMap((step) =>
      [...depth.keys()]
        .filter((at) => Math.abs(depth[at] - depth[at + step]) > least)
        .map((at) => [at, at + step]),
    );
  const breaks = breaksOf(0.4);
  expect(breaks.length).toBeGreaterThan(1000);
  expect(breaks.filter(([a, b]) => ink[a] + ink[b] < 255)).toEqual([]);

  const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => down * width + across));
  const nearBreak = new Set(
    breaksOf(0.04)
      .flat()
      .flatMap((at) => around.map((offset) => at + offset)),
  );
  const inked = [...ink.keys()].filter((at) => ink[at] > 128);
  // A silhouette dies out in a cusp, where the break goes to nothing.
  expect(inked.filter((at) => nearBreak.has(at)).length / inked.length).toBeGreaterThan(0.98);
});

test.each([
  ['cube.obj -o out.png', 'should end in .svg'],
  ['missing.obj -o out.svg', 'cannot read missing.obj'],
  ['cube.obj -o out.svg --unit m', '--unit is for a sheet'],
  ['cube.obj -o out.svg --sheet A4 --eye 1,2,3', "cannot be used with option '--eye"],
  ['cube.obj -o out.dxf --size 80x60', "cannot be used with option '--size"],
  ['cube.obj -o out.pdf --views front,above', 'Expected none, or a list of front'],
  ['cube.obj -o out.pdf --section 1,0,0,7', 'section A does not pass through'],
  ['cube.obj -o out.svg --sheet B5', 'Expected A0, A1'],
  ['cube.obj -o out.svg --sheet A4 --scale 1:0', 'Expected a scale such as'],
  ['cube.obj -o out.svg --sheet A4 --scale 500:1', 'the views do not fit'],
  ['cube.obj -o out.svg --cutaway 0,0,0,1', '--cutaway[0] has no direction'],
])('draw %s is refused in one line', async (args, words) => {
  const folder = folderWith(CUBE);
  const { status, stderr } = await zmin(folder, `draw ${args}`);
  expect(stderr).toMatch(/^zmin: .+\n$/);
  expect(stderr).toContain(words);
  expect([status, readdirSync(folder)]).toEqual([2, ['cube.obj']]);
});
