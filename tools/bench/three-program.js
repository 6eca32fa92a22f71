// What one would write to get a model's picture from three.js: a server, a page, and a screenshot.

import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';

const { launchOptions, files, size, camera, output } = JSON.parse(process.argv[2]);

const server = createServer(({ url }, response) => {
  response.setHeader('Content-Type', url.endsWith('.js') ? 'text/javascript' : 'text/html');
  if (files[url]) createReadStream(files[url]).pipe(response);
  else response.end('<!doctype html><body style="margin: 0">');
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: size });
await page.goto(`http://127.0.0.1:${server.address().port}/`);
await page.evaluate(async (lens) => {
  globalThis.lens = lens;
  await import('/page.js');
  await globalThis.pictures;
}, camera);
await page.screenshot({ path: output });
await browser.close();
process.exit();
