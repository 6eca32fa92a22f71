import type { Page } from 'playwright-core';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import {
  type Choices,
  choose,
  countersOf,
  DESKTOP,
  drag,
  figureIn,
  PHONE,
  pictureOf,
  settle,
} from './dragon-page.ts';
import { countDifferences, expectBaseline, type Picture } from './screenshots.ts';
import { failureOf, useDemoSite } from './site.ts';

const SMALL_DRAGON = 'dragon/?detail=lowest&look=plain';
/** Of the 11,102 faces in dragon_vrip_res4.ply, 122 repeat another. */
const SMALL_DRAGON_TRIANGLES = 10_980;

const open = useDemoSite();

/** Runs in the page. Each frame takes the canvas's texture once, unless a queue overflows. */
function countFrames() {
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  globalThis.frameCount = 0;
  GPUCanvasContext.prototype.getCurrentTexture = function () {
    globalThis.frameCount++;
    return getCurrentTexture.call(this);
  };
}

describe('on a desktop', () => {
  let page: Page;
  let home: Picture;
  const undoing: Choices[] = [];
  const set = async (choices: Choices) => undoing.unshift(await choose(page, choices));
  const framesDrawn = () => page.evaluate(() => globalThis.frameCount);

  beforeAll(async () => {
    page = await open(SMALL_DRAGON, DESKTOP, countFrames);
    home = await pictureOf(page);
  });
  afterEach(async () => {
    for (const choices of undoing.splice(0)) await choose(page, choices);
    await page.getByRole('button', { name: 'Reset view' }).click();
  });

  test('the canvas shows a whole green dragon, and the page credits it', async () => {
    const { share, left, right, top, bottom } = figureIn(home);
    expect(share).toBeGreaterThan(0.1);
    expect(Math.min(left, top, home.width - right, home.height - bottom)).toBeGreaterThan(20);
    const [red, green] = [0, 1].map((c) =>
      home.data.reduce((sum, value, i) => sum + (i % 4 === c ? value : 0), 0),
    );
    expect(green).toBeGreaterThan(1.2 * red);
    expect(await page.locator('#status').innerText()).toBe('');
    expect(await page.locator('footer').innerText()).toContain('Stanford Computer Graphics Laboratory');
    expect(await page.locator('#adapter').innerText()).toContain('software driver');
  });

  test.each(['shaded', 'shaded-wire', 'hidden-line', 'wire'])(
    'the %s style matches its baseline',
    async (style) => {
      await set({ Style: style });
      // A real wheel's step depends on the platform.
      await page.dispatchEvent('canvas', 'wheel', { clientX: 330, clientY: 130, deltaY: -450 });
      await expectBaseline(await pictureOf(page), new URL(`baselines/${style}.png`, import.meta.url));
    },
  );

  test.each<[Choices, Choices]>([
    [{ Shading: 'flat' }, {}],
    [{ 'Cull faces': 'front' }, {}],
    [{ Projection: 'parallel' }, {}],
    [{ Detail: 'low' }, {}],
    [{ Surface: 'ff0000' }, {}],
    [{ Background: 'ffffff' }, {}],
    [{ 'Line width': 3 }, { Style: 'hidden-line' }],
    [{ 'Tint the lines': true }, { Style: 'wire' }],
    [{ 'Fog mode': 'exp2' }, { 'Fog mode': 'exp' }],
    [{ 'Tint the fog': true }, { 'Fog mode': 'linear' }],
    [{ Start: 5 }, { 'Fog mode': 'linear' }],
    [{ 'Near intensity': 0.1 }, { 'Depth cue': 'on' }],
  ])('choosing %o after %o changes the picture', async (change, before) => {
    await set(before);
    const picture = Object.keys(before).length > 0 ? await pictureOf(page) : home;
    await set(change);
    expect(countDifferences(picture, await pictureOf(page))).toBeGreaterThan(2000);
    expect(await page.locator('#status').innerText()).toBe('');
  });

  test('a drag orbits over both poles and comes round to where it began', async () => {
    // The height of the window is three quarters of a turn.
    const quarterTurn = DESKTOP.viewport.height / 3;
    await drag(page, 0, 2 * quarterTurn);
    expect(countDifferences(home, await pictureOf(page))).toBeGreaterThan(2000);
    await drag(page, 0, 2 * quarterTurn);
    expect(countDifferences(home, await pictureOf(page))).toBeLessThan(20);
  });

  test.each(['right', 'Shift'])('a %s drag carries the dragon with the pointer', async (way) => {
    await set({ Projection: 'parallel' });
    const before = figureIn(await pictureOf(page));
    if (way === 'Shift') await page.keyboard.down('Shift');
    await drag(page, 80, 40, way === 'right' ? 'right' : 'left');
    await page.keyboard.up('Shift');
    const after = figureIn(await pictureOf(page));
    expect([after.left - before.left, after.top - before.top]).toEqual([40, 20]);
  });

  test('the wheel zooms out, and Reset view undoes it', async () => {
    await page.mouse.move(500, 320);
    await page.mouse.wheel(0, 300);
    expect(figureIn(await pictureOf(page)).width).toBeLessThan(0.8 * figureIn(home).width);
    await page.getByRole('button', { name: 'Reset view' }).click();
    expect(countDifferences(home, await pictureOf(page))).toBe(0);
  });

  test.each(['shaded', 'wire'])(
    'with no cluster culled, the counters of the %s style account for every triangle',
    async (style) => {
      await set({ Style: style, 'Normal cones': false });
      const { Clusters, Triangles } = await countersOf(page);
      expect(Clusters).toMatchObject({ drawn: Clusters.total, 'in culled objects': 0 });
      expect(Triangles).toMatchObject({ total: SMALL_DRAGON_TRIANGLES, 'in culled clusters': 0 });
    },
  );

  test('the counters follow the camera', async () => {
    expect((await countersOf(page)).Objects).toEqual({ total: 1, 'out of view': 0, drawn: 1 });
    await drag(page, 480, 0, 'right');
    const { Clusters } = await countersOf(page);
    expect(Clusters['out of view']).toBeGreaterThan(0);
    expect(Clusters['in culled objects']).toBe(0);
    await drag(page, 480, 0, 'right');
    await drag(page, 480, 0, 'right');
    const { Objects, Triangles } = await countersOf(page);
    expect(Objects['out of view']).toBe(1);
    expect(Triangles['in culled clusters']).toBe(Triangles.total);
  });

  test('each culling switch stops its stage and changes no pixel', async () => {
    await set({ Dragons: 25 });
    const picture = await pictureOf(page);
    let counters = await countersOf(page);
    for (const [label, stage, fate] of [
      ['Object bounds', 'Objects', 'out of view'],
      ['Cluster bounds', 'Clusters', 'out of view'],
      ['Normal cones', 'Clusters', 'facing away'],
      ['Outcodes', 'Triangles', 'out of view'],
      ['Covers a sample', 'Triangles', 'between samples'],
    ]) {
      const before = counters[stage][fate];
      await set({ [label]: false });
      counters = await countersOf(page);
      // Not always to zero: triangles that snap to no area still count as between samples.
      expect(counters[stage][fate], label).toBeLessThan(before / 100);
    }
    expect(Buffer.compare((await pictureOf(page)).data, picture.data)).toBe(0);
  });

  test('a burst of changes draws one frame, and a page at rest none', async () => {
    await settle(page);
    const before = await framesDrawn();
    await page.locator('canvas').evaluate((canvas) => {
      for (let i = 0; i < 50; i++)
        canvas.dispatchEvent(new WheelEvent('wheel', { clientX: 500, clientY: 320 }));
    });
    await settle(page);
    await page.mouse.move(400, 300, { steps: 5 });
    await settle(page);
    expect(await framesDrawn()).toBe(before + 1);
  });
});

test('on a phone, fingers orbit and pinch, and the canvas follows its size and pixel ratio', async () => {
  const page = await open(SMALL_DRAGON, PHONE);
  const devtools = await page.context().newCDPSession(page);
  const swipe = async (from: number[], to: number[]) => {
    for (const [type, xs] of [
      ['touchStart', from],
      ['touchMove', to],
      ['touchEnd', []],
    ] as const) {
      await devtools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 320, id })),
      });
    }
    return figureIn(await pictureOf(page));
  };
  const emulateScreen = async (width: number, height: number, deviceScaleFactor: number) => {
    await devtools.send('Emulation.setDeviceMetricsOverride', {
      width,
      height,
      deviceScaleFactor,
      mobile: true,
    });
    // An emulated pixel ratio reaches media queries only when something else makes them run again.
    await page.emulateMedia({ colorScheme: deviceScaleFactor === 1 ? 'light' : 'dark' });
  };
  const sizeOfCanvas = () => page.locator('canvas').evaluate(({ width, height }) => [width, height]);

  const whole = figureIn(await pictureOf(page));
  expect(Math.min(whole.left, 359 - whole.right)).toBeGreaterThan(0);
  const pinched = await swipe([80, 280], [130, 230]);
  expect(pinched.width / whole.width).toBeCloseTo(0.5, 1);
  const endOn = await swipe([100], [200]);
  expect(endOn.width).toBeLessThan(0.7 * pinched.width);

  // The browser may report a new pixel ratio some frames late, so a settled page proves nothing.
  await emulateScreen(400, 300, 1);
  await expect.poll(sizeOfCanvas).toEqual([400, 300]);
  await emulateScreen(400, 300, 2);
  await expect.poll(sizeOfCanvas).toEqual([800, 600]);
});

test('it opens in the studio look, which comes to rest', async () => {
  const page = await open('dragon/?detail=lowest', DESKTOP);
  const studio = await pictureOf(page);
  await choose(page, { Look: 'plain' });
  const plain = await pictureOf(page);
  expect(figureIn(studio).share).toBeCloseTo(figureIn(plain).share, 1);
  expect(countDifferences(studio, plain)).toBeGreaterThan(2000);
});

test('an unknown detail is named, as text', async () => {
  const page = await open('dragon/?detail=<b>huge</b>');
  expect(await failureOf(page)).toBe('detail must be one of full, medium, low, lowest, not "<b>huge</b>"');
});
