import { expect, test } from 'playwright/test';
import { waitForFinalFrame } from 'zmin/playwright';

test('the viewer shows the bracket, and follows its attributes', async ({ page }) => {
  await page.goto('/viewer.html');
  await waitForFinalFrame(page);
  await expect(page).toHaveScreenshot('viewer-iso.png');

  await page.locator('zmin-viewer').evaluate((viewer) => viewer.setAttribute('view', 'cabinet'));
  await waitForFinalFrame(page);
  await expect(page).toHaveScreenshot('viewer-cabinet.png');
});

test('a renderer draws the bracket with hidden lines', async ({ page }) => {
  await page.goto('/renderer.html');
  await waitForFinalFrame(page, { renderer: 'window.renderer' });
  await expect(page.locator('canvas')).toHaveScreenshot('renderer.png');
});
