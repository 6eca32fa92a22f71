import { expect, test } from 'vitest';
import { figureIn, PHONE } from '../../demos/dragon-page.ts';
import { decodePicture } from '../../demos/screenshots.ts';
import { useDemoSite } from '../../demos/site.ts';

const open = useDemoSite();

test('the main demo shows a whole dragon on a phone, and credits it', async () => {
  const page = await open('viewer/?detail=lowest#samples=1', PHONE);
  await page.locator('zmin-viewer').evaluate((viewer) => viewer.setAttribute('ground', 'none'));
  const viewer = page.locator('zmin-viewer[state=final]');
  const style = 'zmin-viewer::part(toolbar) { opacity: 0 }';
  const picture = decodePicture(await viewer.screenshot({ style }));
  // The element may begin within a row of pixels, which is then partly the header's.
  const data = picture.data.slice(8 * picture.width);
  const { share, left, right } = figureIn({ width: picture.width, height: picture.height - 2, data });
  expect(share).toBeGreaterThan(0.08);
  expect(Math.min(left, picture.width - right)).toBeGreaterThan(5);
  expect(await page.locator('header').innerText()).toContain('Stanford Computer Graphics Laboratory');
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(PHONE.viewport.height);
});
