import { buildMesh, type MeshOptions } from '../geometry/build-mesh.ts';
import type { CheckedSource } from '../geometry/check-source.ts';
import type { MeshData } from '../geometry/mesh.ts';
import { buffersOf } from './buffers-of.ts';

export interface BuildOrder {
  source: CheckedSource;
  options: MeshOptions;
}

export type WorkerMessage =
  { kind: 'ready' } | { kind: 'built'; data: MeshData } | { kind: 'failed'; error: Error };

function send(message: WorkerMessage, transfer: ArrayBuffer[] = []): void {
  postMessage(message, { transfer });
}

addEventListener('message', async ({ data: { source, options } }: MessageEvent<BuildOrder>) => {
  try {
    const data = await buildMesh(source, options);
    send({ kind: 'built', data }, buffersOf(data));
  } catch (error) {
    send({ kind: 'failed', error: error as Error });
  }
});
send({ kind: 'ready' });
