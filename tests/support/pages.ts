// What tests of any page do: touch it, take its WebGPU away, and check it for accessibility.

import axe from 'axe-core';
import type { Page } from 'playwright-core';

/** These run in the page. */
export const WITHOUT_WEBGPU = {
  'no WebGPU': () => Reflect.deleteProperty(Navigator.prototype, 'gpu'),
  'no adapter': () => navigator.gpu && Object.assign(navigator.gpu, { requestAdapter: async () => null }),
};

/** One finger, as the screen reports it, so that the browser decides whether it scrolls. */
export async function swipe(page: Page, [x, y]: number[], [right, down]: number[]): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
  for (let step = 1; step <= 6; step++) {
    const touchPoints = [{ x: x + (step * right) / 6, y: y + (step * down) / 6 }];
    await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints });
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await session.detach();
}

export async function centreOf(locator): Promise<number[]> {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** What axe finds against WCAG 2.2 at level AA. */
export async function barriersIn(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    `axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'] })`,
  );
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
}
