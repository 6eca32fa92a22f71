// The demos of cameras, views, clip planes and clippers, as a visitor works them.

import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { countDifferences, decodePicture, expectBaseline, type Picture } from './screenshots.ts';
import { useDemoSite } from './site.ts';

const DESKTOP = { viewport: { width: 880, height: 560 }, deviceScaleFactor: 0.5 };
/** Fonts differ between machines, so no text may show or push a picture about. */
const WITHOUT_TEXT = `
  header, form, #note, h2, output, section p, dl, text { position: fixed; top: 0; z-index: 9; opacity: 0 }
  header, #note, h2, output, section p, dl { pointer-events: none }
  button { color: transparent !important; border-color: transparent !important; outline: none }`;

const openPage = useDemoSite();

async function settle(page: Page): Promise<void> {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  await page.waitForFunction(() => !document.querySelector('[aria-busy=true], [data-state=busy]'));
  expect(await page.locator('[data-state=failed]').allTextContents()).toEqual([]);
}

async function open(demo: string): Promise<Page> {
  const page = await openPage(`${demo}/`, DESKTOP);
  onTestFinished(() => page.close());
  await page.addStyleTag({ content: WITHOUT_TEXT });
  await settle(page);
  return page;
}

async function pictureOf(page: Page): Promise<Picture> {
  await page.mouse.move(0, 0);
  await page.evaluate(() => (document.activeElement as HTMLElement).blur());
  await settle(page);
  return decodePicture(await page.screenshot());
}

async function expectScreenshot(page: Page, name: string): Promise<void> {
  await expectBaseline(await pictureOf(page), new URL(`baselines/${name}.png`, import.meta.url));
}

async function dragKnob(page: Page, label: string, right: number, down: number): Promise<number[]> {
  const knob = page.getByLabel(label);
  const centre = async () => {
    const { x, y, width, height } = await knob.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const [x, y] = await centre();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down);
  await page.mouse.up();
  await settle(page);
  return (await centre()).map((value, axis) => value - [x, y][axis]);
}

/** Nothing is wider than the screen, and the picture is not squeezed out by the controls. */
async function expectToFitPhone(page: Page): Promise<void> {
  await page.locator('head > style').evaluate((style) => style.remove());
  await page.setViewportSize({ width: 360, height: 640 });
  await settle(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const { width, height } = await page.locator('canvas, svg').first().boundingBox();
  expect([width > 320, height > 200]).toEqual([true, true]);
}

test('the gallery shows every projection, and the chosen one with its view volume', async () => {
  const page = await open('projections');
  await page.getByRole('button', { name: 'Two-point' }).click();
  await expectScreenshot(page, 'projections');
  const guides = () => page.locator('.guide').getAttribute('d');
  expect(await guides()).not.toBe('');

  await page.getByRole('button', { name: 'Cabinet' }).click();
  await expectScreenshot(page, 'projections-cabinet');
  expect([await guides(), await page.locator('.eye').count()]).toEqual(['', 0]);
  expect(await page.locator('#note').textContent()).toContain('half length');
  await expectToFitPhone(page);
});

test('four views show one scene, one picked point and a moving camera', async () => {
  const page = await open('four-views');
  await page.getByLabel('Scissor').check();
  await page.mouse.click(226, 130);
  await page.locator('#front .picked').waitFor();
  await expectScreenshot(page, 'four-views');
  const [inPlan, inFront, inRight] = await Promise.all(
    ['top', 'front', 'right'].map((pane) => page.locator(`#${pane} .picked`).boundingBox()),
  );
  expect([inPlan.x + inPlan.width / 2, inFront.y]).toEqual([
    expect.closeTo(226, -0.7),
    expect.closeTo(inRight.y, 1),
  ]);

  await page.getByLabel('Scissor').uncheck();
  await page.getByLabel('Time').fill('0.3');
  const outlines = new Set();
  for (const motion of await page.getByRole('radio').all()) {
    await motion.check();
    await settle(page);
    outlines.add(await page.locator('#top .volume').getAttribute('d'));
  }
  expect(outlines.size).toBe(9);
  const columns = () => page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.width);
  const [squareColumns, outline] = [await columns(), [...outlines].at(-1)];
  await page.getByLabel('Wide pixels').check();
  await settle(page);
  expect(await columns()).toBe(Math.ceil(squareColumns / 3));
  const numbersIn = (path) => path.split(/[ML,]/).map(Number);
  expect(numbersIn(await page.locator('#top .volume').getAttribute('d'))).toEqual(
    numbersIn(outline).map((value) => expect.closeTo(value, -0.5)),
  );
  await expectToFitPhone(page);
});

test('the mirror and the shadows show in each kind of display', async () => {
  const page = await open('optics');
  await expectScreenshot(page, 'optics');
  await page.getByLabel('Sun').check();
  for (const display of ['Side by side', 'Anaglyph', 'Fish tank', 'Panorama']) {
    await page.getByLabel(display).check();
    await expectScreenshot(page, `optics-${display.toLowerCase().replaceAll(' ', '-')}`);
  }
  await page.getByLabel('One eye').check();
  await expectToFitPhone(page);
});

test('a clip plane follows its knob, and a click picks only what is left', async () => {
  const page = await open('clip-planes');
  const pickAt = async (x: number, y: number) => {
    await page.mouse.click(x, y);
    await page.locator('#picked dd').first().waitFor();
    const [part, , , point] = await page.locator('#picked dd').allTextContents();
    return { part, point: point.split(',').map(Number.parseFloat) };
  };
  const { part, point } = await pickAt(400, 250);
  expect(part).toContain('gear');
  expect(Math.min(point[0], point[1])).toBeLessThanOrEqual(0);
  await expectScreenshot(page, 'clip-planes');

  await page.getByLabel('Remove each side').check();
  const before = await pictureOf(page);
  const [, down] = await dragKnob(page, 'Move the y plane', 0, -40);
  expect(Math.abs(down + 40)).toBeLessThan(3);
  expect(countDifferences(before, await pictureOf(page))).toBeGreaterThan(1000);
  await expectToFitPhone(page);
});

describe('the 2D clippers', () => {
  test('agree, and follow a dragged point', async () => {
    const page = await open('clippers');
    await expectScreenshot(page, 'clippers');
    const report = () => page.locator('output').first().textContent();
    const { width } = await page.locator('svg').first().boundingBox();
    // Seven squares down, the segment runs from (1, 5) to (17, 10).
    await dragKnob(page, 'Segment: subject 2', 0, (7 * width) / 22);
    for (const clipper of await page.getByRole('radio').all()) {
      await clipper.check();
      expect(await report()).toBe('Kept from (5, 6.25) to (15, 9.38).');
    }
    await expectToFitPhone(page);
  });

  test('refuse to dent a convex polygon', async () => {
    const page = await open('clippers');
    for (let i = 0; i < 12; i++) await page.getByLabel('Convex intersection: window 2').press('ArrowUp');
    expect(await page.locator('output').last().textContent()).toBe(
      'Refused: the blue window must stay convex.',
    );
  });
});

test('the drawing follows its section plane, and is saved as it is seen', async () => {
  const page = await open('drawing');
  await expectScreenshot(page, 'drawing');
  const before = await pictureOf(page);
  await dragKnob(page, 'Move the y plane', 0, -40);
  expect(countDifferences(await pictureOf(page), before)).toBeGreaterThan(500);

  const download = page.waitForEvent('download');
  await page.getByText('Save as SVG').click();
  const svg = await readFile(await (await download).path(), 'utf8');
  expect(svg).toMatch(/^<svg .*<g class="caps".*<title>sun gear<\/title>.*<g class="visible"/ms);
  await expectToFitPhone(page);
});

test('the depth state of a layer can be changed, and a ray cast', async () => {
  const page = await open('depth-state');
  await page.getByLabel('greater', { exact: true }).check();
  await page.mouse.dblclick(440, 300);
  await page.locator('.hit').waitFor();
  await expectScreenshot(page, 'depth-state');
});
