import { chromium } from 'playwright-core';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { PageServer } from '../../src/cli/page-server.ts';

// Makes a machine without a GPU look as if it might have one, so that the browser has to be asked.
vi.mock('node:fs', async (original) => ({ ...(await original()), readdirSync: () => ['dri'] }));

const launch = chromium.launch.bind(chromium);
afterEach(() => vi.restoreAllMocks());

/** Starts real browsers, but ones whose WebGPU offers an adapter like `info`, unless software is asked for. */
function offerAdapter(info) {
  const browsers = [];
  vi.spyOn(chromium, 'launch').mockImplementation(async (options) => {
    const browser = await launch(options);
    onTestFinished(() => browser.close());
    browsers.push(browser);
    if (options.args.includes('--use-webgpu-adapter=swiftshader')) return browser;
    const page = await browser.newPage();
    await page.addInitScript((offered) => {
      navigator.gpu.requestAdapter = async () => offered && { info: offered };
    }, info);
    browser.newPage = async () => page;
    return browser;
  });
  return browsers;
}

async function architectureIn(browser) {
  const server = new PageServer();
  onTestFinished(() => server.close());
  server.offered.set('', { contentType: 'text/html', body: [] });
  const page = await browser.newPage();
  await page.goto(await server.listen());
  return page.evaluate('navigator.gpu.requestAdapter().then((adapter) => adapter.info.architecture)');
}

test('auto keeps the browser that has a GPU, and says nothing', async () => {
  const browsers = offerAdapter({ architecture: 'ampere', isFallbackAdapter: false });
  const warn = vi.fn();
  expect(await launchBrowser({ warn })).toBe(browsers[0]);
  expect(browsers.map((browser) => browser.isConnected())).toEqual([true]);
  expect(warn).not.toHaveBeenCalled();
});

test('auto falls back to SwiftShader, and says so', async () => {
  const browsers = offerAdapter(null);
  const warn = vi.fn();
  expect(await architectureIn(await launchBrowser({ warn }))).toBe('swiftshader');
  expect(browsers.map((browser) => browser.isConnected())).toEqual([false, true]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('drawing in software'));
});

test('hardware refuses a software adapter, and leaves no browser open', async () => {
  const browsers = offerAdapter({ architecture: '', isFallbackAdapter: true });
  await expect(launchBrowser({ adapter: 'hardware' })).rejects.toMatchObject({ kind: 'device' });
  expect(browsers.map((browser) => browser.isConnected())).toEqual([false]);
});
