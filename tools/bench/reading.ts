import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { spreadOf } from '../../demos/benchmark/statistics.ts';
import type { Table } from '../../demos/benchmark/study.ts';
import { decoders } from '../decoder-plugin.ts';
import { wgsl } from '../wgsl-plugin.ts';
import { type TextFormat, writeDragons } from './dragon-text.ts';
import type { Reading } from './read-once.ts';

const ROUNDS = 3;
const COPIES = 10;
const MOST_GROWTH = 12;
const LEAST_SPEEDUPS: Record<TextFormat, number> = { ply: 4, obj: 3 };

/** On Linux a process inherits its parent's peak memory, so a small one stands between. */
const LAUNCHER = "child_process.execFileSync(process.execPath, process.argv.slice(1), { stdio: 'inherit' })";

interface Trial {
  reader: 'zmin' | 'three.js';
  path: string;
  triangles: number;
}

/** Bundled, since Vite's own way of running modules slows every call between them. */
async function buildReader(folder: string): Promise<string> {
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [wgsl(), decoders()],
    resolve: { alias: { zmin: resolve('src/index.ts') } },
    ssr: { noExternal: true },
    build: {
      ssr: 'tools/bench/read-once.ts',
      outDir: folder,
      rolldownOptions: {
        output: { topLevelVar: false, entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' },
      },
    },
  });
  return join(folder, 'read-once.mjs');
}

/** The medians of each trial. They take turns. */
function timeTrials(script: string, trials: Trial[]): Omit<Reading, 'triangles'>[] {
  const rounds = Array.from({ length: ROUNDS }, () =>
    trials.map(({ reader, path, triangles }) => {
      const reading: Reading = JSON.parse(
        execFileSync(process.execPath, ['--eval', LAUNCHER, script, reader, path], { encoding: 'utf8' }),
      );
      if (reading.triangles === triangles) return reading;
      throw new Error(`${reader} found ${reading.triangles} of the ${triangles} triangles in ${path}`);
    }),
  );
  return trials.map((_, trial) => ({
    milliseconds: spreadOf(rounds.map((round) => round[trial].milliseconds)).median,
    peakBytes: spreadOf(rounds.map((round) => round[trial].peakBytes)).median,
  }));
}

function rowsFor(format: TextFormat, script: string, folder: string): string[][] {
  const [one, many] = [1, COPIES].map((copies) => {
    const path = join(folder, `${copies}.${format}`);
    return { path, triangles: writeDragons(path, format, copies) };
  });
  const trials: Trial[] = [
    { reader: 'three.js', ...one },
    { reader: 'zmin', ...one },
    { reader: 'zmin', ...many },
  ];
  const results = timeTrials(script, trials);
  const [three, small, large] = results;

  const speedup = three.milliseconds / small.milliseconds;
  const growths = [large.milliseconds / small.milliseconds, large.peakBytes / small.peakBytes];
  const verdict = (isMet: boolean): string => (isMet ? 'met' : 'MISSED');
  const comparisons = [
    ['', ''],
    [
      `${speedup.toFixed(1)}x as fast`,
      `at least ${LEAST_SPEEDUPS[format]}x: ${verdict(speedup >= LEAST_SPEEDUPS[format])}`,
    ],
    [
      `${growths[0].toFixed(1)}x the time, ${growths[1].toFixed(1)}x the memory`,
      `at most ${MOST_GROWTH}x: ${verdict(Math.max(...growths) <= MOST_GROWTH)}`,
    ],
  ];
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);
  return trials.map(({ reader, path }, trial) => [
    `${format.toUpperCase()}, ${path === one.path ? 'the dragon' : `${COPIES} dragons`}`,
    megabytes(statSync(path).size),
    reader,
    results[trial].milliseconds.toFixed(0),
    megabytes(results[trial].peakBytes),
    ...comparisons[trial],
  ]);
}

/** Times the reading of the dragon as text, beside three.js and at ten times the size. */
export async function benchReading(onProgress: (text: string) => void): Promise<Table> {
  const folder = mkdtempSync(join(tmpdir(), 'zmin-bench-'));
  try {
    const script = await buildReader(folder);
    const rows = (['ply', 'obj'] as const).flatMap((format) => {
      onProgress(`reading ${format.toUpperCase()}`);
      return rowsFor(format, script, folder);
    });
    return {
      title: 'Reading',
      note: `From an ASCII file on disk to arrays, in Node ${process.versions.node} on ${cpus()[0]?.model}. Medians of ${ROUNDS} runs, each in a fresh process.`,
      head: ['File', 'MB', 'Reader', 'ms', 'Peak MB', 'Against the row above', 'Goal'],
      rows,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
