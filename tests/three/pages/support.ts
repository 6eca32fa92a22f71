import { mkdirSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../../src/cli/launch-browser.ts';
import { bundle } from '../../../tools/bundle.ts';

/** The packages of the oldest release that package.json allows, and of the newest. */
export const RELEASES = ['three-oldest', 'three'];

const ORIGIN = 'http://localhost';
/** Of 255. zmin hands three.js colours and roughness in 8 bits. */
const MAX_LEVELS = 6;

/** One page for all tests of a suite. What it writes to the console fails a test, unless that takes it. */
export function usePage(release) {
  const site = { page: undefined, files: {}, complaints: [] };
  let browser: Browser;
  beforeAll(async () => {
    const alias = [{ find: /^three(?=$|\/)/, replacement: release }];
    Object.assign(site.files, await bundle('tests/three/pages/app.js', false, alias), {
      'index.html': '<!doctype html><script type="module" src="main.js"></script>',
    });
    browser = await launchBrowser({ adapter: 'software' });
    site.page = await browser.newPage();
    await site.page.route('**', (route) => {
      const name = new URL(route.request().url()).pathname.slice(1);
      const [first, last] = route.request().headers().range?.match(/\d+/g).map(Number) ?? [];
      const body = Buffer.from(site.files[name] ?? '');
      if (!site.files[name]) return route.fulfill({ status: 404 });
      if (last) return route.fulfill({ status: 206, body: body.subarray(first, last + 1) });
      return route.fulfill({ body, contentType: name.endsWith('.js') ? 'text/javascript' : 'text/html' });
    });
    site.page.on('pageerror', ({ message }) => site.complaints.push(message));
    site.page.on('console', (message) => {
      if (['warning', 'error'].includes(message.type())) site.complaints.push(message.text());
    });
    await site.page.goto(`${ORIGIN}/index.html`);
  });
  afterEach(() => expect(site.complaints.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  return site;
}

export function shareThatDiffers(a, b) {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  const differs = (pixel) =>
    [0, 1, 2, 3].some((k) => Math.abs(a.data[4 * pixel + k] - b.data[4 * pixel + k]) > MAX_LEVELS);
  return (
    Array.from({ length: a.width * a.height }, (_, pixel) => pixel).filter(differs).length /
    (a.width * a.height)
  );
}

/** Leaves the pictures in out/three, to be looked at. */
export function keep(pictures) {
  mkdirSync('out/three', { recursive: true });
  const name = expect.getState().currentTestName.replace(/\W+/g, '-');
  for (const [maker, picture] of Object.entries(pictures))
    writeFileSync(`out/three/${name}.${maker}.png`, encode(picture));
}
