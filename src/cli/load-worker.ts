// The thread behind `loadModels`.

import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { loadModel } from '../io/loading/load-model.ts';
import type { LoadProgress } from '../io/loading/read-model.ts';
import { buffersOf } from '../mesh/packed-meshes.ts';
import { limitsOf, type ReadingFlags } from '../render/options/flags.ts';
import { type Failure, toFailure } from './page/failure.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';

export interface LoadOrder {
  paths: string[];
  flags: ReadingFlags;
  levelsOfDetail: boolean;
}

export interface LoadedModels {
  models: PlainModel[];
  warnings: string[];
  /** The textures, buffers and materials on disk that the models name. */
  namedFiles: string[];
}

export type LoadResult = LoadedModels | { failure: Failure };
export type LoadMessage = LoadResult | { progress: LoadProgress };

function send(message: LoadMessage): void {
  parentPort?.postMessage(message, buffersOf(message));
}

async function load({ paths, flags, levelsOfDetail }: LoadOrder): Promise<LoadResult> {
  const loaded: LoadedModels = { models: [], warnings: [], namedFiles: [] };
  for (const path of paths) {
    try {
      const model = await loadModel(pathToFileURL(path), {
        ...limitsOf(flags),
        name: path,
        levelsOfDetail,
        onDiskFile: (file) => loaded.namedFiles.push(file),
        onProgress: (progress) => send({ progress }),
      });
      loaded.models.push(toPlainModel(model));
      loaded.warnings.push(...model.warnings);
    } catch (error) {
      const { kind, message } = toFailure(error, 'file');
      return { failure: { kind, message: message.startsWith(path) ? message : `${path}: ${message}` } };
    }
  }
  return loaded;
}

send(await load(workerData));
