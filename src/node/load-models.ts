import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ZminError } from '../errors.ts';
import type { LoadedModels, LoadResult } from './load-worker.ts';
import { toError } from './page/failure.ts';

/** Reads the files on another thread, which leaves this one free to start a browser and to hear Ctrl-C. */
export async function loadModels(paths: string[]): Promise<LoadedModels> {
  const worker = new Worker(join(import.meta.dirname, 'load-worker.js'), { workerData: paths });
  const [result]: LoadResult[] = await once(worker, 'message').catch((cause: Error) => {
    throw new ZminError('limit', `reading ${paths.join(', ')} failed: ${cause.message}`, { cause });
  });
  if ('failure' in result) throw toError(result.failure);
  return result;
}
