// The thread behind `loadModels`.

import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { buffersOf } from '../loading/buffers-of.ts';
import { loadModel } from '../loading/load-model.ts';
import { type Failure, toFailure } from './page/failure.ts';
import { type PlainMesh, toPlainMesh } from './page/plain-mesh.ts';

export interface LoadOrder {
  paths: string[];
  levelsOfDetail: boolean;
}

export interface LoadedModels {
  meshes: PlainMesh[];
  warnings: string[];
}

export type LoadResult = LoadedModels | { failure: Failure };

async function load({ paths, levelsOfDetail }: LoadOrder): Promise<LoadResult> {
  const loaded: LoadedModels = { meshes: [], warnings: [] };
  for (const path of paths) {
    try {
      const { mesh, warnings } = await loadModel(pathToFileURL(path), { name: path, levelsOfDetail });
      loaded.meshes.push(toPlainMesh(mesh));
      loaded.warnings.push(...warnings);
    } catch (error) {
      const { kind, message } = toFailure(error, 'file');
      return { failure: { kind, message: message.startsWith(path) ? message : `${path}: ${message}` } };
    }
  }
  return loaded;
}

const result = await load(workerData);
parentPort?.postMessage(result, buffersOf(result));
