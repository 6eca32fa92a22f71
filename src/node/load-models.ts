import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ZminError } from '../errors.ts';
import type { LoadedModels, LoadOrder, LoadResult } from './load-worker.ts';
import { toError } from './page/failure.ts';

/** Reads the files on another thread, which leaves this one free to start a browser and to hear Ctrl-C. */
export async function loadModels(order: LoadOrder): Promise<LoadedModels> {
  const worker = new Worker(join(import.meta.dirname, 'load-worker.js'), { workerData: order });
  const [result]: LoadResult[] = await once(worker, 'message').catch((cause: Error) => {
    throw new ZminError('limit', `reading ${order.paths.join(', ')} failed: ${cause.message}`, { cause });
  });
  if ('failure' in result) throw toError(result.failure);
  return result;
}
