// From a file to a PNG, as whole processes: `zmin render`, and a three.js page under Playwright.

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { loadModel, Scene } from 'zmin';
import { launchOptions } from 'zmin/playwright';
import { fitCamera } from 'zmin/viewing';
import { HEIGHT, WIDTH } from '../../demos/benchmark/conditions.ts';
import { judged, type Table } from '../../demos/benchmark/study.ts';
import type { AdapterKind } from '../../src/cli/browser-flags.ts';
import { ZminError } from '../../src/errors.ts';
import { decodeImage } from '../../src/io/images/decode-image.ts';
import { buildCode } from '../build.ts';
import { bundle } from '../bundle.ts';
import { bakeFile } from './baking.ts';
import { DRAGON_PATH } from './in-node.ts';
import { COMMAND, nodeProcess, ROUNDS, timeInTurns } from './in-turns.ts';
import { meshoptGlbOf } from './meshopt-glb.ts';

const FOLDER = 'out/bench-command';
const PICTURES = ['zmin.png', 'three.png'].map((name) => join(FOLDER, name));
const FOV_Y_DEGREES = 45;
const MIN_SHARED_COVERAGE = 0.98;

/** three.js is bundled, its GLB made and its camera fitted beforehand. None of that is timed. */
async function threeArguments(adapter: AdapterKind): Promise<string[]> {
  const files = { '/page.js': join(FOLDER, 'page.js'), '/model.glb': join(FOLDER, 'dragon.glb') };
  await writeFile(files['/page.js'], (await bundle('tools/bench/three-glb-page.js', true))['main.js']);
  await writeFile(files['/model.glb'], await meshoptGlbOf(DRAGON_PATH));
  const scene = new Scene();
  scene.add(await loadModel(DRAGON_PATH, { levelsOfDetail: false }));
  const { view, near, far } = fitCamera(scene.bounds, { aspect: WIDTH / HEIGHT, fovYDegrees: FOV_Y_DEGREES });
  const order = {
    launchOptions: launchOptions({ adapter }),
    files,
    size: { width: WIDTH, height: HEIGHT },
    camera: { view: [...view], fovYDegrees: FOV_Y_DEGREES, near, far },
    output: PICTURES[1],
  };
  return ['tools/bench/three-program.js', JSON.stringify(order)];
}

/** Whether each pixel has another colour than the corner, which is background. */
async function coverageOf(name: string): Promise<Uint8Array> {
  const { data } = await decodeImage({ name, bytes: await readFile(name) });
  return new Uint8Array(data.length / 4).map((_, pixel) =>
    Number([0, 1, 2].some((channel) => data[4 * pixel + channel] !== data[channel])),
  );
}

export async function checkSameOutline(pictures: string[]): Promise<void> {
  const [ours, theirs] = await Promise.all(pictures.map(coverageOf));
  const count = (least: number): number => ours.filter((covered, i) => covered + theirs[i] >= least).length;
  if (!(count(2) / count(1) >= MIN_SHARED_COVERAGE)) {
    throw new ZminError('device', `${pictures.join(' and ')} do not show the same outline`);
  }
}

export async function benchCommand(adapter: AdapterKind, onProgress: (text: string) => void): Promise<Table> {
  await buildCode();
  await mkdir(FOLDER, { recursive: true });
  const baked = join(FOLDER, 'dragon.zmin');
  await bakeFile(DRAGON_PATH, baked);
  const ways = {
    'baked, exact': [baked],
    'baked, within a pixel': [baked, '--lod-error', '1'],
    'gzipped PLY, exact': [DRAGON_PATH],
  };
  const programs = [
    nodeProcess(...(await threeArguments(adapter))),
    ...Object.values(ways).map((model) =>
      nodeProcess(COMMAND, 'render', ...model, '-o', PICTURES[0], '--adapter', adapter),
    ),
  ];
  const [three, ...ours] = await timeInTurns(programs, (round) =>
    onProgress(`Timing the command: round ${round} of ${ROUNDS}`),
  );
  await checkSameOutline(PICTURES);
  return {
    title: 'From a file to a PNG',
    note:
      `The dragon at ${WIDTH}x${HEIGHT} with smooth normals, on the ${adapter} adapter. three.js reads a GLB that is compressed ` +
      `with meshopt. Milliseconds from the start of the process to its exit, as medians of ${ROUNDS} turns.`,
    head: ['Model', 'zmin render', 'three.js under Playwright', 'Ratio', 'Goal'],
    rows: Object.keys(ways).map((way, i) => [
      way,
      ours[i].toFixed(0),
      three.toFixed(0),
      ...judged(ours[i] / three, 0.5),
    ]),
  };
}
