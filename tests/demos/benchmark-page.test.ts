import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { parseResults } from '../../tools/bench/result-file.ts';
import { failureOf, useDemoSite } from './site.ts';

const open = useDemoSite();

async function savedAs(page, format: string): Promise<string> {
  const download = page.waitForEvent('download');
  await page.getByText(`Save as ${format}`).click();
  return readFile(await (await download).path(), 'utf8');
}

async function expectToFinish(page): Promise<void> {
  await page.locator('#status[data-state]:not([data-state=busy])').waitFor({ state: 'attached' });
  expect(await page.locator('#status').innerText()).toBe('');
}

test('Run plots the sweep with every contender, and saves a result in which all is exact', async () => {
  const page = await open('benchmark/?scenes=sweep-1,sweep-100&frames=1&size=140x130&passes=no');
  await page.getByRole('button', { name: 'Run' }).click();
  await expectToFinish(page);
  expect(await page.locator('svg .series text').allTextContents()).toEqual([
    'zmin',
    'pipeline',
    'three.js',
    'three-meshlet',
    'three-visibility',
  ]);
  const markdown = await savedAs(page, 'Markdown');
  expect(markdown).toMatch(/a software driver.* 140x130/);
  expect(markdown.match(/^\| sweep-\d+ .*\| same/gm)).toHaveLength(8);

  const { browser, idChecks } = parseResults(await savedAs(page, 'JSON'), 'the download');
  expect(browser).toBe(await page.evaluate(() => navigator.userAgent));
  expect(idChecks.map(({ wrongPixels }) => wrongPixels)).toEqual([0, 0, 0, 0, 0]);
});

test('a model of the user is measured against both baselines, under its own name', async () => {
  const page = await open('benchmark/?frames=2&size=200x150&contenders=zmin,pipeline,three.js');
  const name = '<b>a|b.obj';
  const buffer = await readFile(new URL('../fixtures/awkward/clean.obj', import.meta.url));
  await page.locator('#model').setInputFiles({ name, mimeType: 'text/plain', buffer });
  await expectToFinish(page);

  expect(await page.locator('figcaption').innerText()).toContain(name);
  expect(await page.locator('.bar.zmin, .bar.baseline').count()).toBe(3);
  expect(await page.locator('.bar.pass').count()).toBeGreaterThan(0);
  expect(await savedAs(page, 'Markdown')).toMatch(/\| \\<b\\>a\\\|b\.obj \| zmin and three\.js .*\| same/);
  const [{ measurements }] = JSON.parse(await savedAs(page, 'JSON')).scenes;
  expect(
    measurements.map(({ contender, frameMilliseconds }) => [contender, frameMilliseconds.length]),
  ).toEqual([
    ['zmin', 2],
    ['pipeline', 2],
    ['three.js', 2],
  ]);
});

test.each([
  ['scenes=cave', /^there is no scene "cave": choose from dragon, .* sweep$/],
  ['frames=0', /^frames must be a whole number, at least 1, not "0"$/],
  ['size=big', /^size must be like 1280x720, .* not "big"$/],
])('%s is refused in one line', async (query, message) => {
  const page = await open(`benchmark/?${query}`);
  await page.getByRole('button', { name: 'Run' }).click();
  expect(await failureOf(page)).toMatch(message);
});
