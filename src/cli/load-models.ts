import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ZminError } from '../errors.ts';
import type { LoadProgress } from '../io/loading/read-model.ts';
import type { LoadedModels, LoadMessage, LoadOrder } from './load-worker.ts';
import { toError } from './page/failure.ts';

export function progressText({ stage, name, fraction }: LoadProgress): string {
  return `${stage === 'reading' ? 'Reading' : 'Building'} ${name}: ${Math.floor(100 * fraction)}%`;
}

/** Reads the files on another thread, which leaves this one free to start a browser and to hear Ctrl-C. */
export function loadModels(order: LoadOrder, onProgress: (text: string) => void): Promise<LoadedModels> {
  const worker = new Worker(join(import.meta.dirname, 'load-worker.js'), { workerData: order });
  return new Promise((resolve, reject) => {
    worker.on('message', (message: LoadMessage) => {
      if ('progress' in message) onProgress(progressText(message.progress));
      else if ('failure' in message) reject(toError(message.failure));
      else resolve(message);
    });
    worker.on('error', (cause) => {
      reject(new ZminError('limit', `reading ${order.paths.join(', ')} failed: ${cause.message}`, { cause }));
    });
  });
}
