// The size of baked files, and how the time and the memory of baking grow with a scan.

import { execFile } from 'node:child_process';
import { mkdir, open, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { judged, type Table } from '../../demos/benchmark/study.ts';
import { HEADER_BYTES, readHeader } from '../../src/io/baked/format.ts';
import { buildCode } from '../build.ts';
import { writeTerrain } from '../landscape/terrain.ts';
import { DRAGON_PATH } from './in-node.ts';
import { COMMAND } from './in-turns.ts';

export const FOLDER = 'out/bench-baked';
const DRAGON_TRIANGLES = 871_414;
const MAX_TIME_RATIO = 13;
/** The process says itself how much it took at most, on every system. */
const TELL_MEMORY =
  'data:text/javascript,import{isMainThread as m}from"node:worker_threads";' +
  'm&&process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

interface Baking {
  seconds: number;
  peakBytes: number;
}

export async function bakeFile(source: string, output: string): Promise<Baking> {
  const startTime = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--import',
    TELL_MEMORY,
    COMMAND,
    'bake',
    source,
    '-o',
    output,
  ]);
  return { seconds: (performance.now() - startTime) / 1000, peakBytes: 1024 * Number(stdout) };
}

async function rowOf(
  name: string,
  path: string,
  triangles: number,
  { seconds, peakBytes }: Baking,
): Promise<string[]> {
  const file = await open(path);
  const { buffer } = await file.read(new Uint8Array(HEADER_BYTES)).finally(() => file.close());
  const { manifestBytes, sectionBytes } = readHeader(buffer);
  const { size } = await stat(path);
  return [
    name,
    triangles.toLocaleString('en'),
    seconds.toFixed(0),
    (peakBytes / 1e9).toFixed(2),
    (size / triangles).toFixed(2),
    ((size - sectionBytes.numbers) / triangles).toFixed(2),
    ((HEADER_BYTES + manifestBytes + sectionBytes.base) / 1e3).toFixed(0),
  ];
}

export async function benchBaking(onProgress: (text: string) => void): Promise<Table> {
  await buildCode();
  await mkdir(FOLDER, { recursive: true });
  const dragon = join(FOLDER, 'dragon.zmin');
  const rows = [await rowOf('dragon', dragon, DRAGON_TRIANGLES, await bakeFile(DRAGON_PATH, dragon))];
  const times: number[] = [];
  for (const millions of [10, 100]) {
    const [source, output] = ['ply', 'zmin'].map((extension) =>
      join(FOLDER, `island-${millions}.${extension}`),
    );
    onProgress(`Generating and baking ${millions} million triangles`);
    const triangles = writeTerrain(source, 1e6 * millions);
    const baking = await bakeFile(source, output).finally(() => rm(source));
    rows.push(await rowOf('island, with colours', output, triangles, baking));
    times.push(baking.seconds);
  }
  const [ratio, goal] = judged(times[1] / times[0], MAX_TIME_RATIO);
  return {
    title: 'Baking',
    note: `One run of zmin bake each, from start to exit. Ten times the triangles take ${ratio} times as long (goal: ${goal}).`,
    head: [
      'Model',
      'Triangles',
      'Seconds',
      'Peak GB',
      'Bytes a triangle',
      'Without source numbers',
      'Start in kB',
    ],
    rows,
  };
}
