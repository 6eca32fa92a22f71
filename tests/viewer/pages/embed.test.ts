// The element in someone's page, with the script and the files that `zmin publish` writes.

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../../src/cli/launch-browser.ts';
import { folderWith, zmin } from '../../cli/support.ts';
import { figureIn, PHONE } from '../../demos/dragon-page.ts';
import { decodePicture } from '../../demos/screenshots.ts';
import { barriersIn, centreOf, swipe, WITHOUT_WEBGPU } from '../../support/pages.ts';
import { serve } from '../../support/serve.ts';
import { CUBES } from './support.ts';

const TITLE = 'Two "cubes" <b>&';
const STRICT = { 'content-security-policy': "default-src 'self'" };
const folder = mkdtempSync(join(tmpdir(), 'zmin-test-'));
let [browser, files] = [];

beforeAll(async () => {
  writeFileSync(join(folder, 'cubes.obj'), CUBES);
  const flags = '-o site --look plain --size 320x180 --turntable 4 --adapter software --title'.split(' ');
  expect(await zmin(folder, ['publish', 'cubes.obj', ...flags, TITLE])).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  const names = readdirSync(join(folder, 'site'), { recursive: true }).filter((name) =>
    statSync(join(folder, 'site', name)).isFile(),
  );
  files = Object.fromEntries(names.map((name) => [`a/b/${name}`, readFileSync(join(folder, 'site', name))]));
  browser = await launchBrowser({ adapter: 'software' });
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** The published page, or one with this body. From the front, a unit of the model is then 40 pixels. */
async function open(body, { initScript = () => {}, ...options } = {}) {
  const html = `<!doctype html><html lang="en"><title>A page</title><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
    <body style="margin: 0"><script type="module" src="zmin/viewer.js"></script>${body}`;
  const site = await serve({ ...files, 'a/b/cubes.obj': CUBES, 'a/b/own.html': html }, body ? {} : STRICT);
  const page = await browser.newPage({ viewport: { width: 600, height: 400 }, ...options });
  const [complaints, advice] = [[], []];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on(
    'console',
    (message) =>
      /warning|error/.test(message.type()) &&
      (message.text().startsWith('zmin:') ? advice : complaints).push(message.text()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  await page.addInitScript(initScript);
  await page.goto(`${site.origin}/a/b/${body ? 'own' : 'index'}.html`);
  const viewer = page.locator('zmin-viewer').first();
  return {
    page,
    viewer,
    advice,
    requests: site.requests,
    finished: () => viewer.evaluate((each) => each.finished()),
  };
}

const FRONT = 'src="cubes.obj" view="front" ortho-height="8" size="600x320"';
const thetaOf = (viewer) => viewer.evaluate((each) => each.getCameraOrbit().theta);
const frames = (page, count = 10) =>
  page.evaluate(async (left) => {
    while (left--) await new Promise(requestAnimationFrame);
  }, count);

describe('a published folder', () => {
  test('shows the model from a subfolder, under a strict policy', async () => {
    const { page, viewer, finished } = await open();
    await finished();
    expect([await page.title(), await page.locator('canvas').getAttribute('aria-label')]).toEqual([
      TITLE,
      expect.stringContaining(TITLE),
    ]);
    expect(await page.locator('img[part=poster]').isVisible()).toBe(false);
    expect(
      figureIn(decodePicture(await page.screenshot({ clip: { x: 40, y: 80, width: 520, height: 200 } })))
        .share,
    ).toBeGreaterThan(0.1);
    await page.getByRole('button', { name: 'Full screen' }).click();
    await expect.poll(() => viewer.evaluate((each) => each.matches(':fullscreen'))).toBe(true);
    for (const name of ['View', 'Section', 'Measure', 'Help']) {
      await page.getByRole('button', { name, exact: true }).click();
      expect(await barriersIn(page)).toEqual([]);
    }
  });

  test.each(Object.entries(WITHOUT_WEBGPU))(
    'with %s fetches no model, and has pictures to turn',
    async (_, initScript) => {
      const { page, requests, advice, finished } = await open(undefined, { ...PHONE, initScript });
      await expect(finished()).rejects.toThrow('WebGPU');
      const picture = page.locator('img[part=poster]');
      expect(await picture.getAttribute('src')).toBe('poster.webp');
      expect(await page.getByRole('status').allInnerTexts()).toEqual([
        'This browser cannot show the model in 3D, so drag these pictures to turn it.',
      ]);
      await swipe(page, await centreOf(picture), [-90, 0]);
      expect(await picture.getAttribute('src')).toBe('turntable/0001.webp');
      await page.getByRole('slider').press('ArrowLeft');
      await expect
        .poll(() => picture.evaluate(({ currentSrc, naturalWidth }) => [currentSrc.slice(-8), naturalWidth]))
        .toEqual(['002.webp', 160]);
      expect([
        requests.filter((url) => url.endsWith('.zmin')),
        advice.length,
        await barriersIn(page),
      ]).toEqual([[], 1, []]);
    },
  );

  test("never replaces someone else's page, and leaves nothing after a failure", async () => {
    const own = folderWith({ 'a.obj': CUBES, 'bad.obj': 'f 1 2 3', 'site/index.html': 'mine' });
    expect(await zmin(own, 'publish a.obj -o site')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did not write'),
    });
    expect((await zmin(own, 'publish bad.obj -o other')).status).toBe(2);
    expect(readdirSync(own, { recursive: true }).sort()).toEqual([
      'a.obj',
      'bad.obj',
      'site',
      'site/index.html',
    ]);
  });
});

test('ten viewers share a device, and those off screen fetch and draw nothing', async () => {
  const initScript = () => {
    globalThis.seen = { devices: 0, canvases: new Set() };
    const [{ requestDevice }, { getCurrentTexture }] = [GPUAdapter.prototype, GPUCanvasContext.prototype];
    GPUAdapter.prototype.requestDevice = function (...args) {
      seen.devices++;
      return requestDevice.apply(this, args);
    };
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      seen.canvases.add(this.canvas.getRootNode().host.id);
      return getCurrentTexture.call(this);
    };
  };
  const viewers = Array.from(
    { length: 10 },
    (_, i) =>
      `<zmin-viewer id="v${i}" src="cubes.obj" size="60x40" auto-rotate auto-rotate-delay="0" style="margin-bottom: 900px"></zmin-viewer>`,
  );
  const { page, viewer, requests } = await open(viewers.join(''), { initScript });
  const start = await page.waitForFunction(() => seen.canvases.size > 0).then(() => thetaOf(viewer));
  await expect.poll(() => thetaOf(viewer)).not.toBe(start);
  expect([
    await page.evaluate('[...seen.canvases]'),
    requests.filter((url) => url.endsWith('.obj')).length,
  ]).toEqual([['v0'], 1]);

  await page.locator('#v9').scrollIntoViewIfNeeded();
  await page.waitForFunction(() => seen.canvases.has('v9'));
  await page.evaluate('seen.canvases.clear()');
  await page.waitForFunction(() => seen.canvases.size > 0).then(() => frames(page));
  expect(await page.evaluate('[seen.devices, ...seen.canvases]')).toEqual([1, 'v9']);
});

test('for a visitor who asks for less motion the model stands still, with smooth edges', async () => {
  const { page, viewer, finished } = await open(
    `<zmin-viewer ${FRONT} background="black" auto-rotate auto-rotate-delay="0" toolbar="none" target="0.0125,0,0"></zmin-viewer>`,
    { reducedMotion: 'reduce' },
  );
  await finished();
  await frames(page);
  expect([await thetaOf(viewer), await page.getByRole('toolbar').count()]).toEqual([0, 0]);
  // The left edge runs through the middle of a pixel.
  const { data } = decodePicture(await page.screenshot({ clip: { x: 178, y: 160, width: 3, height: 1 } }));
  expect(data[0] === 0 && data[4] > 20 && data[4] < data[8] - 20).toBe(true);
});

test('the camera is read, flown, listened to and linked to', async () => {
  const { page, viewer, finished } = await open(
    '<zmin-viewer src="cubes.obj" size="120x80" camera-orbit="0deg 90deg 10m" field-of-view="30deg" keep-in-url bare></zmin-viewer>',
  );
  await finished();
  const read = () =>
    viewer.evaluate((each) => [
      ...Object.values(each.getCameraOrbit()).slice(0, 3),
      each.getCameraTarget().x,
      each.getFieldOfView(),
    ]);
  const near = (values) => values.map((value) => expect.closeTo(value, 4));
  expect(await read()).toEqual(near([0, Math.PI / 2, 10, 0, 30]));

  await viewer.evaluate((each) => {
    globalThis.changes = [];
    each.addEventListener('camera-change', ({ detail }) =>
      changes.push([detail.source, each.getCameraOrbit().theta]),
    );
    Object.assign(each, { cameraOrbit: '1rad 60deg 500cm', cameraTarget: '2m 0m 0m' });
  });
  await finished();
  expect(await read()).toEqual(near([1, Math.PI / 3, 5, 2, 30]));
  const flight = await page.evaluate('changes.splice(0)');
  expect(
    flight.filter(([source, theta]) => source === 'none' && theta > 0.01 && theta < 0.99).length,
  ).toBeGreaterThan(1);

  await page.locator('canvas').press('ArrowLeft');
  expect(await page.evaluate('changes.map(([source]) => source)')).toEqual(['user-interaction']);
  const [moved, link] = [await read(), await viewer.evaluate((each) => each.toLink())];
  await page.goto('about:blank');
  await page.goto(link);
  await finished();
  expect(await read()).toEqual(near(moved));
});

test('a hotspot follows its point, knows when it is hidden, and comes into view by keyboard', async () => {
  const { page, viewer, finished } =
    await open(`<zmin-viewer ${FRONT} toolbar="none" style="--min-hotspot-opacity: 0">
    <button slot="hotspot-front" data-position="-2m 0.5m 1m">Front</button>
    <span slot="hotspot-back" data-position="2 0 -1" data-normal="0 0 -1">Back</span></zmin-viewer>`);
  await finished();
  const visible = () => page.locator('[data-visible]').allTextContents();
  await expect.poll(visible).toEqual(['Front']);
  expect(await centreOf(page.getByText('Front'))).toEqual([expect.closeTo(220, 0), expect.closeTo(140, 0)]);
  const found = await viewer.evaluate((each) => [
    Object.values(each.positionAndNormalFromPoint(380, 180)).map(String),
    each.positionAndNormalFromPoint(5, 5),
  ]);
  expect(found).toEqual([['2 -0.5 1', '0 0 1'], null]);

  for (let i = 0; i < 3; i++) await page.keyboard.press('Tab');
  await expect.poll(visible).toEqual(['Back']);
  expect(await barriersIn(page)).toEqual([]);
});

test('the wheel and a vertical swipe move the page, until the visitor engages', async () => {
  const { page, viewer, finished } = await open(
    `<zmin-viewer src="cubes.obj" size="600x320" touch-action="pan-y" samples="1" bare></zmin-viewer><div style="height: 3000px"></div>`,
    { hasTouch: true },
  );
  await finished();
  const orbitOf = () => viewer.evaluate((each) => `${each.getCameraOrbit()}`);
  const scrolled = () => page.evaluate('scrollY');
  const home = await orbitOf();
  await page.mouse.move(300, 100);
  await page.mouse.wheel(0, 40);
  await expect.poll(scrolled).toBe(40);
  await swipe(page, [300, 200], [2, -60]);
  await expect.poll(scrolled).toBeGreaterThan(60);
  expect(await orbitOf()).toBe(home);

  // A reload would bring the scroll position back, at a time of the browser's choosing.
  const url = page.url();
  await page.goto('about:blank');
  await page.goto(url);
  await finished();
  await page.mouse.click(300, 100);
  await page.mouse.wheel(0, 40);
  await expect.poll(orbitOf).not.toBe(home);
  expect(await scrolled()).toBe(0);
});

test('on a phone, neither the toolbar nor the Measure panel covers the picture, and a distance has its unit', async () => {
  const { page, finished } = await open(
    '<zmin-viewer src="cubes.obj" view="front" unit="cm"></zmin-viewer>',
    PHONE,
  );
  await finished();
  const picture = await page.locator('canvas').boundingBox();
  expect((await page.getByRole('toolbar').boundingBox()).y).toBeGreaterThanOrEqual(
    picture.y + picture.height,
  );
  await page.getByRole('button', { name: 'Measure' }).tap();
  expect(await page.locator('canvas').boundingBox()).toEqual(picture);
  expect((await page.getByRole('dialog').boundingBox()).y).toBeGreaterThanOrEqual(picture.y + picture.height);
  await page.touchscreen.tap(70, 70);
  await page.getByText('Pick the second point').waitFor();
  await page.touchscreen.tap(290, 70);
  await expect.poll(() => page.locator('.distance').textContent()).toMatch(/^[\d.]+ cm$/);
});

test('an error can be closed, and gives way to Help', async () => {
  const { page } = await open(`<zmin-viewer ${FRONT} fov="wide"></zmin-viewer>`);
  await page.getByRole('alert').waitFor();
  await page.getByRole('button', { name: 'Help' }).click();
  expect(await page.getByRole('alert').count()).toBe(0);
  await page.getByRole('button', { name: 'Help' }).click();
  await page.getByRole('alert').getByRole('button', { name: 'Close' }).click();
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('the viewer saves the sheet that the command makes', async () => {
  const { page, finished } = await open(
    `<zmin-viewer ${FRONT} sheet="A4" views="front,top" section="0,0,-1,0" unit="cm"></zmin-viewer>`,
  );
  await finished();
  await page.getByRole('button', { name: 'File', exact: true }).click();
  for (const format of ['svg', 'dxf', 'pdf']) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: `${format} sheet` }).click(),
    ]);
    await zmin(
      folder,
      `draw cubes.obj -o sheet.${format} --sheet A4 --views front,top --section 0,0,-1,0 --unit cm`,
    );
    expect(download.suggestedFilename()).toBe(`cubes-sheet.${format}`);
    expect(readFileSync(await download.path(), 'latin1')).toBe(
      readFileSync(join(folder, `sheet.${format}`), 'latin1'),
    );
  }
});
