// The thread behind `loadModels`.

import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { buffersOf } from '../loading/buffers-of.ts';
import { loadModel } from '../loading/load-model.ts';
import { refuseOverwriting } from './files.ts';
import { type Failure, toFailure } from './page/failure.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';
import { limitsOf, type ReadingFlags } from './reading-flags.ts';

export interface LoadOrder {
  paths: string[];
  /** The files to be written, none of which a model may name as a texture or buffer. */
  outputs: string[];
  flags: ReadingFlags;
  levelsOfDetail: boolean;
}

export interface LoadedModels {
  models: PlainModel[];
  warnings: string[];
}

export type LoadResult = LoadedModels | { failure: Failure };

async function load({ paths, outputs, flags, levelsOfDetail }: LoadOrder): Promise<LoadResult> {
  const loaded: LoadedModels = { models: [], warnings: [] };
  for (const path of paths) {
    try {
      const named = new Set<string>();
      const options = { name: path, levelsOfDetail, onDiskFile: (file: string) => void named.add(file) };
      const model = await loadModel(pathToFileURL(path), { ...options, ...limitsOf(flags) });
      refuseOverwriting([...named], outputs);
      loaded.models.push(toPlainModel(model));
      loaded.warnings.push(...model.warnings);
    } catch (error) {
      const { kind, message } = toFailure(error, 'file');
      return { failure: { kind, message: message.startsWith(path) ? message : `${path}: ${message}` } };
    }
  }
  return loaded;
}

const result = await load(workerData);
parentPort?.postMessage(result, buffersOf(result));
