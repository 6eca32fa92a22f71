import type { Table } from '../../demos/benchmark/study.ts';
import { buildCode } from '../build.ts';
import { installRuntimes } from '../runtimes/install.ts';
import { runIn } from '../runtimes/run-in.ts';

/** Firefox looks for finished read-backs on a timer, so a pick there can take far longer than its frame. */
export async function benchPicking(): Promise<Table> {
  await buildCode();
  return runIn('firefox', 'tools/bench/picking-page.ts', installRuntimes());
}
