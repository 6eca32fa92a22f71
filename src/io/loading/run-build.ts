import { ZminError } from '../../errors.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { buffersOf, type PackedMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import type { BuildOrder } from './build-order.ts';
import type { WorkerMessage } from './mesh-worker.ts';
import { type BuildOptions, pacer, progressReporter, unlessAborted } from './pacing.ts';
import { canStartWorkers, startWorker } from './start-worker.ts';

/** A smaller mesh is built in less time than a worker takes to start. */
export const WORKER_TRIANGLES = 5_000;

export function goesToWorker(triangleCount: number): boolean {
  return canStartWorkers() && triangleCount >= WORKER_TRIANGLES;
}

function buildInWorker(
  worker: Worker,
  order: BuildOrder,
  { onProgress, signal }: BuildOptions,
): Promise<Geometry[]> {
  const outcome = new Promise<PackedMeshes>((resolve, reject) => {
    signal?.throwIfAborted();
    worker.postMessage(order, buffersOf(order));
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data: message }: MessageEvent<WorkerMessage>) => {
      try {
        if (message.kind === 'progress') onProgress?.(message.progress);
        else if (message.kind === 'built') resolve(message.result);
        else if (message.kind === 'failed') reject(message.error);
      } catch (error) {
        reject(error);
      }
    };
  });
  return unlessAborted(outcome, signal).then(unpackMeshes);
}

/** Loaded on demand, since the worker has a copy of its own. */
let buildCode: typeof import('./build-order.ts') | undefined;

async function buildHere(order: BuildOrder, { onProgress, signal }: BuildOptions): Promise<Geometry[]> {
  buildCode ??= await import('./build-order.ts');
  const report = progressReporter(onProgress);
  const pause = pacer(signal);
  return buildCode.carryOut(order, (stage, fraction) => {
    report(stage, fraction);
    return pause();
  });
}

/** Carries out one order after another. The large ones go to a worker, which lives until `close`. */
export class Builder {
  #worker: Worker | undefined;

  /** If the order goes to the worker, its arrays move there. */
  async run(order: BuildOrder, options: BuildOptions): Promise<Geometry[]> {
    const { triangleCount } = order;
    try {
      if (!goesToWorker(triangleCount)) return await buildHere(order, options);
      this.#worker ??= await startWorker(await import('./mesh-worker.ts?worker&inline'));
      return await (this.#worker ? buildInWorker(this.#worker, order, options) : buildHere(order, options));
    } catch (cause) {
      if (!(cause instanceof RangeError && /allocation failed/i.test(cause.message))) throw cause;
      throw new ZminError(
        'limit',
        `there is not enough memory to build a mesh of ${triangleCount} triangles`,
        {
          cause,
        },
      );
    }
  }

  close(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
  }
}

export function runBuild(order: BuildOrder, options: BuildOptions): Promise<Geometry[]> {
  const builder = new Builder();
  return builder.run(order, options).finally(() => builder.close());
}
