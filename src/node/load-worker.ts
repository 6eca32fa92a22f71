// The thread behind `loadModels`.

import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import type { MeshData } from '../geometry/mesh.ts';
import { buffersOf } from '../loading/buffers-of.ts';
import { loadModel } from '../loading/load-model.ts';
import { type Failure, toFailure } from './page/failure.ts';

export interface LoadedModels {
  meshes: MeshData[];
  warnings: string[];
}

export type LoadResult = LoadedModels | { failure: Failure };

async function load(paths: string[]): Promise<LoadResult> {
  const loaded: LoadedModels = { meshes: [], warnings: [] };
  for (const path of paths) {
    try {
      const { mesh, warnings } = await loadModel(pathToFileURL(path), { name: path });
      loaded.meshes.push(mesh.data);
      loaded.warnings.push(...warnings);
    } catch (error) {
      const { kind, message } = toFailure(error, 'file');
      return { failure: { kind, message: message.startsWith(path) ? message : `${path}: ${message}` } };
    }
  }
  return loaded;
}

const result = await load(workerData);
parentPort?.postMessage(result, 'meshes' in result ? result.meshes.flatMap(buffersOf) : []);
