// zmin/playwright: what a screenshot test needs.

import type { Page } from 'playwright-core';
import { oneOf, stringFrom, trueOrFalse } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import { checkOptions } from '../option-names.ts';
import { browserFlags } from './browser-flags.ts';
import { findInstalledBrowser } from './find-browser.ts';

/** Which browser `launchOptions` describes. */
export interface BrowserChoice {
  /** Default: `software`, which draws alike on a laptop and in CI. */
  adapter?: 'software' | 'hardware';
  /** Default: as Playwright decides. */
  headless?: boolean;
}

/**
 * Playwright's launch options for a browser in which a WebGPU canvas presents. It is the one that
 * `ZMIN_BROWSER` names, else an installed Chrome, Chromium or Edge, else Playwright's own Chromium.
 *
 * @example
 * import { defineConfig } from 'playwright/test';
 * export default defineConfig({ use: { launchOptions: launchOptions() } });
 */
export function launchOptions(choice: BrowserChoice = {}): {
  args: string[];
  channel: string;
  executablePath?: string;
  headless?: boolean;
} {
  checkOptions(choice, ['adapter', 'headless'], 'launchOptions');
  const { adapter = 'software', headless } = choice;
  return {
    args: browserFlags(
      oneOf(adapter, ['software', 'hardware'], 'adapter'),
      trueOrFalse(headless ?? true, 'headless'),
    ),
    // The whole browser, and not the headless shell, which cannot use a GPU.
    channel: 'chromium',
    executablePath: findInstalledBrowser(),
    // Left unsaid, so that `playwright test --headed` still decides.
    ...(headless === undefined ? {} : { headless }),
  };
}

/** What `waitForFinalFrame` waits for. */
export interface FinalFrameOptions {
  /**
   * An expression that gives the page's `Renderer`, such as `'window.renderer'`. It may give a promise, or
   * nothing at first. Default: wait for every `<zmin-viewer>` of the page.
   */
  renderer?: string;
}

interface Viewer extends HTMLElement {
  finished(): Promise<void>;
}

async function viewersFinished(page: Page): Promise<void> {
  const viewers = page.locator('zmin-viewer');
  await viewers.first().waitFor({ state: 'attached' });
  await page.waitForFunction(() => customElements.get('zmin-viewer') !== undefined);
  await viewers.evaluateAll(async (elements: Viewer[]) => {
    await Promise.all(elements.map((element) => element.finished()));
  });
}

async function rendererFinished(page: Page, expression: string): Promise<void> {
  // `finished` would resolve at once before the first frame. `stats` refuses then, and else waits as it does.
  await page.evaluate(`(async () => {
    for (; ; await new Promise((resolve) => setTimeout(resolve, 20))) {
      try {
        if (await (await (${expression}))?.stats()) return;
      } catch (error) {
        if (!/there is no frame/.test(error.message)) throw error;
      }
    }
  })()`);
}

/**
 * Resolves once the page shows the whole, exact picture: of every `<zmin-viewer>`, or of the last frame
 * that a `Renderer` was given. Rejects with the page's own error if loading or drawing fails.
 *
 * @example
 * import { expect } from 'playwright/test';
 * await page.goto('/');
 * await waitForFinalFrame(page);
 * await expect(page).toHaveScreenshot();
 */
export async function waitForFinalFrame(page: Page, options: FinalFrameOptions = {}): Promise<void> {
  checkOptions(options, ['renderer'], 'waitForFinalFrame');
  const { renderer } = options;
  if (renderer !== undefined) stringFrom(renderer, 'renderer');
  if (!(await page.evaluate(async () => Boolean(await navigator.gpu?.requestAdapter())))) {
    const advice =
      'launch the browser with launchOptions() of zmin/playwright, and open an https or localhost page';
    throw new ZminError('device', `${page.url()} has no WebGPU adapter: ${advice}`);
  }
  await (renderer === undefined ? viewersFinished(page) : rendererFinished(page, renderer));
  // A canvas reaches the screen with the page's next frame, which is over when the one after it begins.
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
}
