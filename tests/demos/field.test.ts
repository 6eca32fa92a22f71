import type { Page } from 'playwright-core';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { type Choices, choose, countersOf, DESKTOP, drag, pictureOf } from './dragon-page.ts';
import { countDifferences, type Picture } from './screenshots.ts';
import { useDemoSite } from './site.ts';

const STILL = { ...DESKTOP, reducedMotion: 'reduce' } as const;
const DRAGONS = 34 * 34;

const open = useDemoSite();

function shareChanged(a: Picture, b: Picture): number {
  return countDifferences(a, b) / (a.width * a.height);
}

/** Runs in the page. Cancels the first build of levels as soon as it is under way in its worker. */
function cancelAtFirstProgress() {
  new MutationObserver((_, observer) => {
    if (!(document.querySelector('progress')?.value > 0)) return;
    observer.disconnect();
    globalThis.cancelledAt = document.querySelector('progress').value;
    document.querySelector<HTMLElement>('#build').click();
  }).observe(document, { subtree: true, attributeFilter: ['value'] });
}

test('levels are built in a worker, which cancelling ends; one dragon is drawn exactly until they are there', async () => {
  const page = await open('field/?detail=medium&look=plain', STILL, cancelAtFirstProgress);
  const buildButton = page.getByRole('button', { name: 'Build', exact: true });
  await buildButton.waitFor();
  expect(await page.evaluate(() => globalThis.cancelledAt)).toBeLessThan(1);
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  const before = await countersOf(page);
  expect(before.Objects.total).toBe(1);
  expect(before.Clusters['at the right level']).toBe(before.Clusters.total);

  const worker = page.waitForEvent('worker');
  await buildButton.click();
  await worker;
  await page.locator('#building').waitFor({ state: 'hidden' });
  expect((await countersOf(page)).Objects.total).toBe(DRAGONS);
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  await page.close();
});

describe('the whole field', () => {
  let page: Page;
  let home: Picture;
  const undoing: Choices[] = [];
  const set = async (choices: Choices) => undoing.unshift(await choose(page, choices));

  beforeAll(async () => {
    page = await open('field/?detail=lowest&look=plain', STILL);
    await page.getByText(DRAGONS.toLocaleString('en'), { exact: true }).first().waitFor();
    home = await pictureOf(page);
  });
  afterEach(async () => {
    for (const choices of undoing.splice(0)) await choose(page, choices);
    await page.getByRole('button', { name: 'Reset view' }).click();
  });

  test('draws a small share of its triangles, and fewer at a larger error', async () => {
    const { Triangles } = await countersOf(page);
    expect(Triangles.tested).toBeGreaterThan(10_000);
    expect(Triangles.tested).toBeLessThan(Triangles.total / 10);
    await set({ 'Error in pixels': 8 });
    expect((await countersOf(page)).Triangles.tested).toBeLessThan(Triangles.tested / 3);
  });

  test('has a picture of its own for each colouring', async () => {
    const pictures = [home];
    for (const source of ['cluster', 'level', 'overdraw']) {
      await set({ 'Colour by': source });
      const picture = await pictureOf(page);
      for (const other of pictures) expect(shareChanged(picture, other)).toBeGreaterThan(0.2);
      pictures.push(picture);
    }
  });

  test('looks the same without occlusion culling', async () => {
    await set({ 'Occlusion culling': false });
    expect(shareChanged(await pictureOf(page), home)).toBe(0);
    expect((await countersOf(page)).Clusters.occluded).toBe(0);
  });

  test('frozen, keeps the same objects and levels while the camera looks from outside', async () => {
    const chosen = ({ Objects, Clusters }) => [Objects['in view'], Clusters['at the right level']];
    const before = chosen(await countersOf(page));
    await set({ 'Freeze culling': true });
    const outside = await pictureOf(page);
    expect(shareChanged(outside, home)).toBeGreaterThan(0.2);
    await drag(page, 150, 0);
    expect(shareChanged(await pictureOf(page), outside)).toBeGreaterThan(0.05);
    expect(chosen(await countersOf(page))).toEqual(before);
  });

  test('has shadows in the studio look', async () => {
    await set({ Look: 'studio', 'Error in pixels': 4 });
    expect(shareChanged(await pictureOf(page), home)).toBeGreaterThan(0.3);
  });

  test('flies when asked to', async () => {
    const frame = await page.locator('#counters').innerText();
    await choose(page, { Fly: true });
    await expect.poll(() => page.locator('#counters').innerText()).not.toBe(frame);
    await choose(page, { Fly: false });
    expect(shareChanged(await pictureOf(page), home)).toBeGreaterThan(0.01);
  });
});
