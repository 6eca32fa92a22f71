// The React Three Fiber example of the docs, as a user builds and runs it.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { baked } from '../bake/support.ts';
import { decodePicture } from '../demos/screenshots.ts';
import { codeBlocks } from '../support/docs.ts';
import { install, run, temporaryFolder } from './support.ts';

const root = temporaryFolder();

test('it shows the scan, and tells which triangle is clicked', async () => {
  const files = {
    'package.json': '{ "type": "module" }',
    'index.html':
      '<body style="margin: 0; background: blue"><div id="root" style="height: 100vh"></div><script type="module" src="app.jsx"></script>',
    'app.jsx': codeBlocks().find(({ language }) => language === 'jsx').code,
    'public/scan.zmin': await baked(
      'v -2 -2 0 1 0 0\nv 2 -2 0 1 0 0\nv 2 2 0 1 0 0\nv -2 2 0 1 0 0\nf 1 2 3\nf 1 3 4\n',
      { name: 'scan.obj' },
    ),
  };
  mkdirSync(join(root, 'public'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(root, name), content);
  const [{ filename }] = Object.values(
    JSON.parse(run(`npm pack --json --ignore-scripts --pack-destination "${root}"`)),
  );
  install(
    [
      join(root, filename),
      'react@19',
      'react-dom@19',
      '@react-three/fiber@9',
      `three@${manifest.devDependencies.three}`,
    ],
    root,
  );
  await build({ root, logLevel: 'error' });

  const [server, browser] = await Promise.all([
    preview({ root, logLevel: 'error' }),
    launchBrowser({ adapter: 'software' }),
  ]);
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage({ viewport: { width: 100, height: 100 } });
  const logged = [];
  page.on('console', (message) => message.type() === 'log' && logged.push(message.text()));
  await page.goto(server.resolvedUrls.local[0]);
  const areRed = async () => {
    const { data } = decodePicture(await page.screenshot());
    return [5, 50].map((x) => data[4 * (5000 + x)] > data[4 * (5000 + x) + 2]);
  };
  await expect.poll(areRed).toEqual([false, true]);
  await page.mouse.click(40, 40);
  await expect.poll(() => logged).toEqual(['1']);
});
