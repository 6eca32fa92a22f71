import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { decodeImage } from '../../src/io/images/decode-image.ts';
import { countDifferences, decodePicture } from '../demos/screenshots.ts';
import { toHdr } from '../io/environment-files.ts';
import { box } from '../reference/shapes.ts';
import { startView } from '../viewer/pages/support.ts';
import { folderWith, readPng, toObj, zmin } from './support.ts';

const DONE = { status: 0, stdout: '', stderr: '' };
const FILES = { 'box.obj': toObj(box()), 'sky.hdr': toHdr([[[0.5, 0.25, 0.125]]]) };
const pixelOf = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];

test("a flag of the studio chooses it, and the viewer and a poster's tiles show the same", async () => {
  const folder = folderWith(FILES);
  const flags =
    '--environment sky.hdr --show-environment --exposure -1 --tone-mapping none --ground shadow --passes 3 --size 160x120';
  expect(await zmin(folder, `render box.obj -o out.png ${flags} --tile 100x80 --adapter software`)).toEqual(
    DONE,
  );
  const picture = readPng(folder, 'out.png');
  // sRGB for 1/4, 1/8 and 1/16.
  expect(pixelOf(picture, 2, 2)).toEqual([137, 99, 71, 255]);
  expect(pixelOf(picture, 80, 60)[0]).toBeLessThan(130);

  const [view, browser] = await Promise.all([
    startView(folder, `box.obj ${flags}`),
    launchBrowser({ adapter: 'software' }),
  ]);
  onTestFinished(() => Promise.all([view.stop(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(view.url);
  await page.waitForSelector('zmin-viewer[state=final]', { timeout: 120_000 });
  const bytes = await page.evaluate(
    async () => new Uint8Array(await (await document.querySelector('zmin-viewer').toBlob()).arrayBuffer()),
  );
  expect(countDifferences(decodePicture(bytes), picture)).toBe(0);

  await page.evaluate(() => document.querySelector('zmin-viewer').setAttribute('environment', 'order'));
  await expect(page.evaluate(() => document.querySelector('zmin-viewer').finished())).rejects.toThrow(
    'must be a Radiance .hdr',
  );
});

test.each([
  ['out.JPG', /^\xff\xd8/, [255, 255, 255, 255]],
  ['out.webp', /^RIFF.{4}WEBP/s, [expect.anything(), expect.anything(), expect.anything(), 0]],
])('%s is written in the format of its extension', async (name, signature, background) => {
  const folder = folderWith(FILES);
  const flags = '--size 64x48 --view front --ortho-height 4 --background transparent --adapter software';
  expect(await zmin(folder, `render box.obj -o ${name} ${flags}`)).toEqual(DONE);
  const bytes = readFileSync(join(folder, name));
  expect(bytes.toString('latin1')).toMatch(signature);
  const picture = await decodeImage({ name, bytes });
  expect([picture.width, picture.height, pixelOf(picture, 1, 1)]).toEqual([64, 48, background]);
  const [red, , blue, alpha] = pixelOf(picture, 32, 24);
  expect([red > blue, red > 150 && red < 230, alpha]).toEqual([true, true, 255]);
});

test.each([
  ['--environment missing.hdr', 'cannot read missing.hdr'],
  ['--environment box.obj', 'box.obj: an environment must be'],
  ['--passes 0', '--passes must be'],
  ['-o out.webp --size 16384x8', 'at most 16383'],
  ['-o out.jpg --reference box.obj', '--reference needs a PNG'],
])('%s is refused', async (flags, cause) => {
  const { status, stderr } = await zmin(folderWith(FILES), `render box.obj -o out.png ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
