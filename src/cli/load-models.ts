import { type ChildProcess, fork } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ZminError } from '../errors.ts';
import type { LoadProgress } from '../io/loading/read-model.ts';
import type { LoadedModels, LoadMessage, LoadOrder } from './load-worker.ts';
import { toError } from './page/failure.ts';

export function progressText({ stage, name, fraction }: LoadProgress): string {
  return `${stage === 'reading' ? 'Reading' : 'Building'} ${name}: ${Math.floor(100 * fraction)}%`;
}

/** A thread that waits for a disk cannot be ended, so one that has a time limit is in a process of its own. */
function startReader(order: LoadOrder, isStoppable: boolean): Worker | ChildProcess {
  const script = join(import.meta.dirname, 'load-worker.js');
  if (!isStoppable) return new Worker(script, { workerData: order });
  const child = fork(script, { serialization: 'advanced', stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  child.send(order);
  return child;
}

/** Reads the files on another thread, which leaves this one free to start a browser and to hear Ctrl-C. */
export function loadModels(
  order: LoadOrder,
  onProgress: (text: string) => void,
  timeoutSeconds?: number,
): Promise<LoadedModels> {
  const reader = startReader(order, !!timeoutSeconds);
  const stop = (): unknown => 'kill' in reader && reader.kill('SIGKILL');
  let timer: NodeJS.Timeout | undefined;
  return new Promise<LoadedModels>((resolve, reject) => {
    const fail = (why: string, cause?: Error): void =>
      reject(new ZminError('limit', `reading ${order.paths.join(', ')} ${why}`, { cause }));
    if (timeoutSeconds)
      timer = setTimeout(() => fail(`took over ${timeoutSeconds} s: see --timeout`), 1000 * timeoutSeconds);
    (reader as EventEmitter)
      .on('message', (message: LoadMessage) => {
        if ('progress' in message) onProgress(progressText(message.progress));
        else if ('failure' in message) reject(toError(message.failure));
        else resolve(message);
      })
      .on('error', (cause) => fail(`failed: ${cause.message}`, cause))
      .on('close', (status, signal) => fail(`failed: ${signal ?? `status ${status}`}`));
  }).finally(() => {
    clearTimeout(timer);
    stop();
  });
}
