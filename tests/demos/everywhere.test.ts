// Every page on a phone: without an adapter, and by touch.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { writeTerrain } from '../../tools/landscape/terrain.ts';
import { baked } from '../bake/support.ts';
import { folderWith } from '../cli/support.ts';
import { barriersIn, centreOf, swipe, WITHOUT_WEBGPU } from '../support/pages.ts';
import { PHONE } from './dragon-page.ts';
import { giveModel, interceptModel, useDemoSite } from './site.ts';

const PAGES = readdirSync('demos/pictures').map((name) => name.replace('.jpg', ''));
const NEED_WEBGPU = PAGES.filter((name) => !['clippers', 'three'].includes(name));
const openPage = useDemoSite(/^zmin: .*WebGPU|^THREE\..*WebGL2|GL Driver Message|404/);

async function open(path, initScript = undefined) {
  const page = await openPage(
    path,
    { ...PHONE, deviceScaleFactor: 0.25, reducedMotion: 'reduce' },
    initScript,
  );
  onTestFinished(() => page.close());
  return page;
}

const overflowOf = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test('the index has a picture of each page, and says which need WebGPU', async () => {
  const page = await open('', WITHOUT_WEBGPU['no WebGPU']);
  const cards = await page
    .locator('nav a')
    .evaluateAll((links) =>
      links.map((link) => [
        link.getAttribute('href').slice(2, -1),
        link.querySelector('img').src,
        link.textContent,
      ]),
    );
  expect(cards.map(([name]) => name).sort()).toEqual(PAGES.toSorted());
  for (const [name, picture, text] of cards)
    expect([picture.includes(name), text.includes('Needs WebGPU')]).toEqual([
      true,
      NEED_WEBGPU.includes(name),
    ]);
  expect([await barriersIn(page), await overflowOf(page)]).toEqual([[], 0]);
});

describe('without an adapter', () => {
  test.each(NEED_WEBGPU)('%s says so at once, loads no model, and has no live control', async (name) => {
    const page = await open(`${name}/`, Object.values(WITHOUT_WEBGPU)[name.length % 2]);
    await page.getByText('This browser cannot show the model in 3D.').waitFor();
    await swipe(page, [100, 300], [120, 10]);
    expect(await page.locator('button:enabled:visible, input:enabled:visible').count()).toBe(0);
    const fetched = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .filter(({ initiatorType }) => initiatorType === 'fetch')
        .map(({ name }) => name),
    );
    expect([fetched, await overflowOf(page), await barriersIn(page)]).toEqual([[], 0, []]);
  });
});

describe('a finger', () => {
  const TURNED = {
    'clip-planes': '#picture',
    'depth-state': '#picture',
    drawing: '#picture',
    'four-views': '#top',
    optics: '#picture',
    projections: '#outside',
    'dragon/?detail=lowest&look=plain': '#picture',
    'field/?detail=lowest&look=plain': '#picture',
    'viewer/?detail=lowest#draw-style=hidden-line': 'zmin-viewer',
  };
  const settled = async (page) => {
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
    await page.waitForFunction(
      () => !document.querySelector('[aria-busy=true], [data-state=busy], zmin-viewer:not([state=final])'),
    );
  };

  async function expectToTurn(page, pane) {
    const [x, y] = await centreOf(pane);
    const before = await pane.screenshot();
    await swipe(page, [x - 50, y + 40], [70, -20]);
    await settled(page);
    expect((await pane.screenshot()).equals(before)).toBe(false);
    expect([await overflowOf(page), await barriersIn(page)]).toEqual([0, []]);
  }

  test.each(Object.entries(TURNED))(
    'moves the camera of %s, even while the page starts',
    async (path, selector) => {
      const page = await open(path.includes('/') ? path : `${path}/`);
      await swipe(page, [60, 420], [80, 0]);
      await settled(page);
      await expectToTurn(page, page.locator(selector));
    },
  );

  test.each(['landscape/?look=plain', 'three/'])(
    'moves the camera of %s, which streams its model',
    async (path) => {
      const page = await open(path, interceptModel);
      const island = join(folderWith(), 'island.ply');
      writeTerrain(island, 5000);
      await giveModel(page, await baked(readFileSync(island)));
      await settled(page);
      await expectToTurn(page, page.locator('#picture'));
    },
  );

  test('runs the benchmark', async () => {
    const page = await open('benchmark/?scenes=none-such');
    await page.getByRole('button', { name: 'Run' }).tap();
    await page.getByText(/none-such/).waitFor();
    expect([await overflowOf(page), await barriersIn(page)]).toEqual([0, []]);
  });
});

describe('the clippers', () => {
  /** By touch, and to a point of the grid. `aside` is how far from the knob's centre the finger lands, in squares. */
  async function move(page, label, [right, up], aside = 0) {
    const knob = page.getByLabel(label);
    const [x, y] = await centreOf(knob);
    const square = (await page.locator('svg').first().boundingBox()).width / 22;
    await swipe(page, [x + aside * square, y], [(right - aside) * square, -up * square]);
  }
  const reportOf = (page, title) => page.getByRole('region', { name: title }).locator('output').textContent();

  test('give the area that is shaded of a polygon that crosses itself', async () => {
    const page = await open('clippers/', WITHOUT_WEBGPU['no WebGPU']);
    await move(page, 'Sutherland-Hodgman: subject 6', [6, -13]);
    const shaded = await page.evaluate(() => {
      const path = document.querySelectorAll('path.result')[1];
      const samples = Array.from(
        { length: 360 * 360 },
        (_, at) => new DOMPoint((at % 360) + 0.5, Math.floor(at / 360) + 0.5),
      );
      return samples.filter((point) => path.isPointInFill(point)).length * (22 / 360) ** 2;
    });
    expect(shaded).toBeGreaterThan(55);
    expect(Number(/area of ([\d.]+\d)/.exec(await reportOf(page, 'Sutherland-Hodgman'))[1])).toBeCloseTo(
      shaded,
      0,
    );
    expect(await barriersIn(page)).toEqual([]);
  });

  test("take the nearest point, though a neighbour's ring lies over it, and keep nothing in a window without area", async () => {
    const page = await open('clippers/');
    await move(page, 'Segment: window 2', [-9, -8]);
    expect(await reportOf(page, 'Segment')).toBe('Nothing is kept: the window has no area.');
    // The first corner is at (5, 6), and the second, which is drawn over it, at (6, 6).
    await move(page, 'Segment: window 1', [0, 6], 0.3);
    expect(await reportOf(page, 'Segment')).toBe('Kept from (5, 8) to (6, 8.75).');
  });

  test('count a vertex once, however often it comes', async () => {
    const page = await open('clippers/');
    const title = 'Sutherland-Hodgman';
    const press = async (corner, key, count) => {
      for (let i = 0; i < count; i++) await page.getByLabel(`${title}: subject ${corner}`).press(key);
    };
    await press(2, 'ArrowRight', 4);
    await press(2, 'ArrowUp', 1);
    const places = await page
      .getByRole('region', { name: title })
      .locator('circle.result')
      .evaluateAll((dots) => dots.map((dot) => `${dot.cx.baseVal.value} ${dot.cy.baseVal.value}`));
    expect(await reportOf(page, title)).toMatch(new RegExp(`^${new Set(places).size} vertices`));
  });

  test('show the method that is chosen, also after Back', async () => {
    const page = await open('clippers/');
    await page.getByLabel('Liang-Barsky').check();
    await page.getByRole('link', { name: 'zmin' }).click();
    await page.goBack();
    const isChosen = await page.getByLabel('Liang-Barsky').isChecked();
    expect(await page.getByText('Finds how far along').count()).toBe(Number(isChosen));
  });
});
