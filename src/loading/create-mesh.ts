import { within } from '../arguments.ts';
import { buildMesh, type MeshOptions } from '../geometry/build-mesh.ts';
import { checkSource } from '../geometry/check-source.ts';
import { Mesh, type MeshData } from '../geometry/mesh.ts';
import type { MeshSource } from '../geometry/mesh-source.ts';
import { buffersOf } from './buffers-of.ts';
import type { BuildOrder, WorkerMessage } from './mesh-worker.ts';

/** A smaller mesh is built in less time than a worker takes to start. */
const WORKER_TRIANGLES = 10_000;

/** Resolves to nothing if no worker may start, as under a strict content security policy. */
async function buildInWorker(order: BuildOrder): Promise<MeshData | undefined> {
  const { default: MeshWorker } = await import('./mesh-worker.ts?worker&inline');
  const worker = new MeshWorker();
  let hasStarted = false;
  return new Promise<MeshData | undefined>((resolve, reject) => {
    worker.onerror = (event) => (hasStarted ? reject(new Error(event.message)) : resolve(undefined));
    worker.onmessage = ({ data: message }: MessageEvent<WorkerMessage>) => {
      hasStarted = true;
      if (message.kind === 'ready') worker.postMessage(order, buffersOf(order.source));
      else if (message.kind === 'built') resolve(message.data);
      else reject(message.error);
    };
  }).finally(() => worker.terminate());
}

/**
 * Prepares triangles for drawing. The arrays are copied at once. In a page, a large mesh is built in a
 * worker.
 *
 * @example
 * const mesh = await createMesh({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] });
 */
export async function createMesh(
  source: MeshSource,
  { creaseAngleDegrees }: MeshOptions = {},
): Promise<Mesh> {
  if (creaseAngleDegrees !== undefined) within(creaseAngleDegrees, 0, 180, 'creaseAngleDegrees');
  const order = { source: checkSource(source), options: { creaseAngleDegrees } };
  const usesWorker = 'document' in globalThis && 'Worker' in globalThis;
  const isLarge = order.source.indices.length >= 3 * WORKER_TRIANGLES;
  const built = usesWorker && isLarge ? await buildInWorker(order) : undefined;
  return new Mesh(built ?? (await buildMesh(order.source, order.options)));
}
