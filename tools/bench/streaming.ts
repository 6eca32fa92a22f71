// The first and the final picture on a throttled link: zmin with a baked file, and three.js with the same model as
// a meshopt-compressed GLB. Each is a first visit, in a new browser, and its clock starts with the page's request.

import { once } from 'node:events';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { loadModel, Scene } from 'zmin';
import { fitCamera } from 'zmin/viewing';
import { HEIGHT, WIDTH } from '../../demos/benchmark/conditions.ts';
import type { Table } from '../../demos/benchmark/study.ts';
import type { AdapterKind } from '../../src/cli/browser-flags.ts';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { buildCode } from '../build.ts';
import { bundle } from '../bundle.ts';
import { writeTerrain } from '../landscape/terrain.ts';
import { bakeFile, FOLDER } from './baking.ts';
import { checkSameOutline } from './command.ts';
import { DRAGON_PATH } from './in-node.ts';
import { meshoptGlbOf } from './meshopt-glb.ts';

/** Chrome's own presets for its developer tools: bytes a second, and milliseconds a request. */
export const LINKS = {
  'fast-4g': { downloadThroughput: 1_012_500, latency: 165 },
  'slow-4g': { downloadThroughput: 180_000, latency: 562.5 },
};
const FOV_Y_DEGREES = 45;
const GOAL = 30;
const HTML =
  '<!doctype html><link rel="icon" href="data:,"><body style="margin: 0"><script type="module" src="main.js"></script>';
const TYPES: Record<string, string> = { '': 'text/html', '.js': 'text/javascript' };

/** As a page reports it: milliseconds from its request, and the bytes of the model and of all by then. */
interface Moment {
  milliseconds: number;
  modelBytes: number;
  allBytes: number;
}

/** A static host. It compresses all but what is asked for by ranges, as meshopt's files are meant to be. */
async function host(files: Record<string, Uint8Array | string>): Promise<{ url: string; close(): void }> {
  const packed = new Map(
    Object.entries(files).map(([name, bytes]) => [
      name,
      extname(name) === '.zmin' ? undefined : gzipSync(bytes),
    ]),
  );
  const server = createServer(({ url = '', headers }, response) => {
    const name = url.slice(1);
    const [, first, last] = (/^bytes=(\d+)-(\d+)$/.exec(headers.range ?? '') ?? []).map(Number);
    const whole = packed.get(name);
    if (whole)
      response
        .writeHead(200, { 'Content-Type': TYPES[extname(name)] ?? '', 'Content-Encoding': 'gzip' })
        .end(whole);
    else if (!(name in files)) response.writeHead(404).end();
    else {
      const part = files[name].slice(first, last + 1);
      response
        .writeHead(206, {
          'Content-Range': `bytes ${first}-${first + part.length - 1}/${files[name].length}`,
        })
        .end(part);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

async function visit(
  files: Record<string, Uint8Array | string>,
  lens: object,
  link: keyof typeof LINKS,
  adapter: AdapterKind,
  picture: string,
): Promise<Record<'first' | 'final', Moment>> {
  const [site, browser] = await Promise.all([host({ '': HTML, ...files }), launchBrowser({ adapter })]);
  try {
    const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
    const session = await page.context().newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', {
      offline: false,
      uploadThroughput: -1,
      ...LINKS[link],
    });
    await page.addInitScript((given) => Object.assign(globalThis, { lens: given }), lens);
    await page.goto(site.url, { timeout: 0 });
    const times = await page.evaluate<{ first: number; final: number }>('pictures');
    const [first, final] = await page.evaluate(
      (ends) => {
        const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
        return ends.map((milliseconds) => {
          const sum = (list: typeof entries): number =>
            list.reduce(
              (total, entry) => total + (entry.responseEnd <= milliseconds ? entry.encodedBodySize : 0),
              0,
            );
          return {
            milliseconds,
            modelBytes: sum(entries.filter(({ name }) => !name.endsWith('.js'))),
            allBytes: sum(entries),
          };
        });
      },
      [times.first, times.final],
    );
    await writeFile(picture, await page.screenshot({ timeout: 0 }));
    return { first, final };
  } finally {
    await browser.close();
    site.close();
  }
}

function cellOf({ milliseconds, modelBytes, allBytes }: Moment): string {
  return `${(milliseconds / 1000).toFixed(1)} s, ${(modelBytes / 1e6).toFixed(2)} + ${((allBytes - modelBytes) / 1e6).toFixed(2)} MB`;
}

export async function benchStreaming(
  links: (keyof typeof LINKS)[],
  adapter: AdapterKind,
  onProgress: (text: string) => void,
): Promise<Table> {
  await buildCode();
  await mkdir(FOLDER, { recursive: true });
  const [ours, theirs] = [
    await bundle('tools/bench/streaming-page.js', true),
    await bundle('tools/bench/three-glb-page.js', true),
  ];
  const island = join(FOLDER, 'island.ply');
  writeTerrain(island, 1e7);
  const rows: string[][] = [];
  for (const [name, source, view] of [
    ['dragon', DRAGON_PATH, undefined],
    ['island', island, 'iso'],
  ] as const) {
    onProgress(`Preparing the ${name}`);
    const path = join(FOLDER, `${name}.zmin`);
    await bakeFile(source, path);
    const [baked, glb] = [await readFile(path), await meshoptGlbOf(source)];
    const scene = new Scene();
    scene.add(await loadModel(path));
    const {
      view: matrix,
      near,
      far,
    } = fitCamera(scene.bounds, { aspect: WIDTH / HEIGHT, fovYDegrees: FOV_Y_DEGREES, view });
    const lens = { view: [...matrix], fovYDegrees: FOV_Y_DEGREES, near, far };

    for (const link of links) {
      onProgress(`Visiting the ${name} over ${link}`);
      const pictures = ['zmin', 'three'].map((contender) => join(FOLDER, `${name}-${contender}.png`));
      const zmin = await visit({ ...ours, 'model.zmin': baked }, lens, link, adapter, pictures[0]);
      const three = await visit({ ...theirs, 'model.glb': glb }, lens, link, adapter, pictures[1]);
      await checkSameOutline(pictures);
      const sooner = [zmin.first, zmin.final].map(({ milliseconds }) =>
        (three.final.milliseconds / milliseconds).toFixed(1),
      );
      const share = `${((100 * zmin.final.modelBytes) / baked.length).toFixed(1)}%`;
      rows.push([name, link, cellOf(zmin.first), cellOf(zmin.final), share, cellOf(three.final), ...sooner]);
    }
  }
  await rm(island);
  return {
    title: 'Streaming',
    note:
      `Fitted views at ${WIDTH}x${HEIGHT} on the ${adapter} adapter, zmin's at one pixel of error. The island has 10 million ` +
      `triangles, and its first picture is to come ${GOAL} times sooner. Bytes are those of the model, plus those of scripts.`,
    head: [
      'Model',
      'Link',
      'zmin, first',
      'zmin, final',
      'Of its file',
      'three.js',
      'First, times sooner',
      'Final, times sooner',
    ],
    rows,
  };
}
