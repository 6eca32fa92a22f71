import { expect, test } from 'vitest';
import { failureOf, useDemoSite } from './site.ts';

const open = useDemoSite();

test('Run measures a scene, times the passes, and finds that all drew the same picture', async () => {
  const page = await open('benchmark/?scenes=room&frames=1');
  await page.getByRole('button', { name: 'Run' }).click();
  await page.locator('#status:not([data-state=busy])').waitFor({ state: 'attached' });
  expect(await page.locator('#status').innerText()).toBe('');

  const markdown = await page.locator('#markdown').textContent();
  expect(markdown).toContain('a software driver');
  expect(markdown).toMatch(/\| zmin on dragon +\| \d+\.\d\d .*\| 1\.00, (met|missed)/);
  expect(markdown).toMatch(/\| resolve +\| \d/);
  expect(markdown).toMatch(/zmin and pipeline .*\| same/);
  expect(markdown).toMatch(/zmin and three\.js .*\| same/);
  expect(await page.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual([
    'Speed',
    'Frames',
    'Passes',
    'Pictures',
  ]);
});

test.each([
  ['scenes=cave', 'there is no scene "cave": choose from dragon, crowd, room, field, wide-field, terrain'],
  ['frames=0', 'frames must be a whole number, at least 1, not "0"'],
])('%s is refused in one line', async (query, message) => {
  const page = await open(`benchmark/?${query}`);
  await page.getByRole('button', { name: 'Run' }).click();
  expect(await failureOf(page)).toBe(message);
});
