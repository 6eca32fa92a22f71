import { ZminError } from '../../errors.ts';
import { buffersOf } from './buffers-of.ts';
import type { BuildOrder, BuildResult } from './build-order.ts';
import type { WorkerMessage } from './mesh-worker.ts';
import { type BuildOptions, pacer, progressReporter, unlessAborted } from './pacing.ts';

/** A smaller mesh is built in less time than a worker takes to start. */
const WORKER_TRIANGLES = 5_000;

/** Lines and points count as triangles. */
function triangleCountOf(order: BuildOrder): number {
  if ('data' in order) return order.data.drawnTriangleCount;
  const { indices, lines = [], points = [] } = order.source;
  return indices.length / 3 + lines.length / 2 + points.length;
}

export function goesToWorker(order: BuildOrder): boolean {
  return 'document' in globalThis && 'Worker' in globalThis && triangleCountOf(order) >= WORKER_TRIANGLES;
}

/** Resolves to nothing if no worker may start, as under a strict content security policy. */
async function buildInWorker(
  order: BuildOrder,
  { onProgress, signal }: BuildOptions,
): Promise<BuildResult | undefined> {
  const { default: MeshWorker } = await import('./mesh-worker.ts?worker&inline');
  signal?.throwIfAborted();
  const worker = new MeshWorker();
  let hasStarted = false;
  const outcome = new Promise<BuildResult | undefined>((resolve, reject) => {
    worker.onerror = (event) => (hasStarted ? reject(new Error(event.message)) : resolve(undefined));
    worker.onmessage = ({ data: message }: MessageEvent<WorkerMessage>) => {
      hasStarted = true;
      try {
        if (message.kind === 'ready') worker.postMessage(order, buffersOf(order));
        else if (message.kind === 'progress') onProgress?.(message.progress);
        else if (message.kind === 'built') resolve(message.result);
        else reject(message.error);
      } catch (error) {
        reject(error);
      }
    };
  });
  return unlessAborted(outcome, signal).finally(() => {
    worker.onmessage = null;
    worker.terminate();
  });
}

async function buildHere(order: BuildOrder, { onProgress, signal }: BuildOptions): Promise<BuildResult> {
  // On demand, since the worker has a copy of its own.
  const { carryOut } = await import('./build-order.ts');
  const report = progressReporter(onProgress);
  const pause = pacer(signal);
  return carryOut(order, (stage, fraction) => {
    report(stage, fraction);
    return pause();
  });
}

/** If the order goes to a worker, its arrays move there. */
export async function runBuild(order: BuildOrder, options: BuildOptions): Promise<BuildResult> {
  const triangleCount = triangleCountOf(order);
  try {
    const result = goesToWorker(order) ? await buildInWorker(order, options) : undefined;
    return result ?? (await buildHere(order, options));
  } catch (cause) {
    if (!(cause instanceof RangeError && /allocation failed/i.test(cause.message))) throw cause;
    throw new ZminError('limit', `there is not enough memory to build a mesh of ${triangleCount} triangles`, {
      cause,
    });
  }
}
