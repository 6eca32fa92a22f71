import { buffersOf, type PackedMeshes, packMeshes } from '../../mesh/packed-meshes.ts';
import type { BuildProgress } from '../../mesh/slices.ts';
import { type BuildOrder, carryOut } from './build-order.ts';
import { progressReporter } from './pacing.ts';

export type WorkerMessage =
  | { kind: 'ready' }
  | { kind: 'progress'; progress: BuildProgress }
  | { kind: 'built'; result: PackedMeshes }
  | { kind: 'failed'; error: Error };

function send(message: WorkerMessage): void {
  postMessage(message, { transfer: buffersOf(message) });
}

addEventListener('message', async ({ data: order }: MessageEvent<BuildOrder>) => {
  try {
    const report = progressReporter((progress) => send({ kind: 'progress', progress }));
    send({ kind: 'built', result: packMeshes(await carryOut(order, report)) });
  } catch (error) {
    send({ kind: 'failed', error: error as Error });
  }
});
send({ kind: 'ready' });
