// The dragon page, as a visitor works it.

import type { Page } from 'playwright-core';
import { decodePicture, type Picture } from './screenshots.ts';

/** The desktop layout, at few pixels. */
export const DESKTOP = { viewport: { width: 1000, height: 640 }, deviceScaleFactor: 0.5 };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

/** Values by the label of their control. */
export type Choices = Record<string, string | number | boolean>;

export async function settle(page: Page): Promise<void> {
  // Pointer moves and resizes reach the page with its next frame.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  await page.waitForFunction(() => document.querySelector('canvas')?.ariaBusy === 'false');
}

/** What the screen shows of the canvas. */
export async function pictureOf(page: Page): Promise<Picture> {
  await settle(page);
  return decodePicture(await page.screenshot({ style: 'body > :not(canvas) { opacity: 0 }' }));
}

/** Returns the choices that undo these. */
export async function choose(page: Page, choices: Choices): Promise<Choices> {
  const undo: [string, string | boolean][] = [];
  for (const [label, value] of Object.entries(choices)) {
    const control = page.getByLabel(label, { exact: true }).last();
    const isSwitch = typeof value === 'boolean';
    undo.unshift([label, await (isSwitch ? control.isChecked() : control.inputValue())]);
    if (isSwitch) await control.setChecked(value);
    else if (await control.evaluate((found) => found.tagName === 'SELECT'))
      await control.selectOption(`${value}`);
    else await control.fill(`${value}`);
  }
  return Object.fromEntries(undo);
}

export async function drag(
  page: Page,
  right: number,
  down: number,
  button: 'left' | 'right' = 'left',
): Promise<void> {
  const [x, y] = [DESKTOP.viewport.width / 2, 100];
  await page.mouse.move(x, y);
  await page.mouse.down({ button });
  await page.mouse.move(x + right, y + down, { steps: 2 });
  await page.mouse.up({ button });
}

/** By stage and row, with a stage's own row as `total`. */
export async function countersOf(page: Page): Promise<Record<string, Record<string, number>>> {
  await settle(page);
  return page.locator('#counters tbody').evaluateAll((stages) =>
    Object.fromEntries(
      stages.map((stage) => {
        const [[name, total], ...fates] = [...stage.querySelectorAll('tr')].map(({ cells }) => [
          cells[0].textContent,
          Number(cells[1].textContent.replaceAll(',', '')),
        ]);
        return [name, { total, ...Object.fromEntries(fates) }];
      }),
    ),
  );
}

/** The pixels that differ from the top left one: their share of the picture, and the box round them. */
export function figureIn({ width, height, data }: Picture) {
  const pixels = new Uint32Array(data.buffer);
  const box = { left: width, right: 0, top: height, bottom: 0 };
  let count = 0;
  pixels.forEach((pixel, i) => {
    if (pixel === pixels[0]) return;
    const [x, y] = [i % width, Math.floor(i / width)];
    count++;
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  });
  return { ...box, width: box.right - box.left + 1, share: count / pixels.length };
}
