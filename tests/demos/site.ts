import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { type DemoSite, serveDemos } from '../../tools/serve-demos.ts';

export type OpenPage = (
  path: string,
  options?: BrowserContextOptions,
  initScript?: () => void,
) => Promise<Page>;

/** Serves the demos to a browser for one test file. A warning or an error in a page fails the running test, unless it is `expected`. */
export function useDemoSite(expected?: RegExp): OpenPage {
  let site: DemoSite;
  let browser: Browser;
  const complaints: string[] = [];

  beforeAll(async () => {
    site = await serveDemos();
    browser = await launchBrowser({ adapter: 'software' });
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  return async (path, options, initScript) => {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => {
      if (['warning', 'error'].includes(message.type()) && !expected?.test(message.text()))
        complaints.push(message.text());
    });
    if (initScript) await page.addInitScript(initScript);
    await page.goto(site.url + path);
    return page;
  };
}

/** Waits for the status line to report a failure. */
export function failureOf(page: Page): Promise<string> {
  return page.locator('#status[data-state=failed]').innerText();
}

/** Runs in the page. It answers for a baked model from the test's own bytes, once those are there. */
export function interceptModel() {
  const { fetch } = globalThis;
  const given = new Promise((resolve) => Object.assign(globalThis, { giveModel: resolve }));
  globalThis.fetch = async (url, init) => {
    if (!String(url).endsWith('.zmin')) return fetch(url, init);
    const [first, last] = init.headers.Range.match(/\d+/g).map(Number);
    const bytes = await given;
    return bytes
      ? new Response(bytes.slice(first, last + 1), { status: 206 })
      : new Response('', { status: 404 });
  };
}

export function giveModel(page: Page, bytes?: Uint8Array): Promise<void> {
  return page.evaluate((given) => globalThis.giveModel(given), bytes);
}
