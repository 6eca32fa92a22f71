import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { spreadOf } from '../../demos/benchmark/statistics.ts';
import { millisecondsOf } from '../../demos/benchmark/study.ts';

export const ROUNDS = 3;
export const COMMAND = 'dist/node/zmin.js';

/** Work that runs a script in a process of its own, from start to exit. */
export function nodeProcess(...args: string[]): () => Promise<unknown> {
  return () => promisify(execFile)(process.execPath, args);
}

/** The median milliseconds of each piece of work. They take turns. */
export async function timeInTurns(
  works: (() => unknown)[],
  onRound?: (round: number) => void,
): Promise<number[]> {
  const times = works.map((): number[] => []);
  for (let round = 1; round <= ROUNDS; round++) {
    onRound?.(round);
    for (const [i, work] of works.entries()) times[i].push(await millisecondsOf(work));
  }
  return times.map((list) => spreadOf(list).median);
}
