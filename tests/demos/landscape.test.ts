import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeTerrain } from '../../tools/landscape/terrain.ts';
import { baked } from '../bake/support.ts';
import { folderWith } from '../cli/support.ts';
import { choose, countersOf, DESKTOP, pictureOf } from './dragon-page.ts';
import { countDifferences } from './screenshots.ts';
import { giveModel, interceptModel, useDemoSite } from './site.ts';

const open = useDemoSite();

test('without its model it says how to make one', async () => {
  const page = await open('landscape/', DESKTOP, interceptModel);
  await giveModel(page);
  expect(await page.locator('#status[data-state=failed]').innerText()).toContain('npm run landscape');
});

test('it streams the pages that its error calls for, and maps them', async () => {
  const path = join(folderWith(), 'island.ply');
  const triangles = writeTerrain(path, 200_000);
  const page = await open('landscape/?look=plain', { ...DESKTOP, reducedMotion: 'reduce' }, interceptModel);
  await giveModel(page, await baked(readFileSync(path)));
  await choose(page, { 'Error in pixels': 16 });
  const [coarse, picture] = [await countersOf(page), await pictureOf(page)];
  expect(coarse.Triangles.total).toBe(triangles);

  await choose(page, { 'Error in pixels': 2 });
  const fine = await countersOf(page);
  expect(fine.Pages.total).toBeGreaterThan(coarse.Pages.total);
  expect(fine.Pages['on their way']).toBe(0);
  await choose(page, { 'Error in pixels': 16 });
  expect(countDifferences(await pictureOf(page), picture)).toBe(0);
  await choose(page, { 'Map of the pages': false });
  expect(countDifferences(await pictureOf(page), picture)).toBeGreaterThan(5000);
});
