// The thread or the process behind `loadModels`.

import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { loadExact } from '../io/loading/load-exact.ts';
import { loadModel } from '../io/loading/load-model.ts';
import type { LoadProgress } from '../io/loading/read-model.ts';
import { buffersOf } from '../mesh/packed-meshes.ts';
import { choicesOf, limitsOf, type ReadingFlags } from '../render/options/flags.ts';
import { locationOf } from './files.ts';
import { type Failure, toFailure } from './page/failure.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';

export interface LoadOrder {
  paths: string[];
  flags: ReadingFlags;
  /** A baked model is left to be streamed, unless `exact meshes` are wanted. */
  wants: 'meshes' | 'exact meshes' | 'levels';
  isForStudio?: boolean;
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
  if (parentPort) parentPort.postMessage(message, buffersOf(message));
  else process.send?.(message);
}

async function load({ paths, flags, wants, isForStudio }: LoadOrder): Promise<LoadResult> {
  const loaded: LoadedModels = { models: [], warnings: [], namedFiles: [] };
  for (const path of paths) {
    try {
      const location = locationOf(path);
      let baked: PlainModel['baked'];
      const model = await loadModel(location, {
        ...limitsOf(flags),
        ...choicesOf(flags),
        isForStudio,
        name: path,
        levelsOfDetail: wants === 'levels',
        onBaked: ({ bytes }) => (baked = bytes ?? location.href),
        onDiskFile: (file) => loaded.namedFiles.push(file),
        onProgress: (progress) => send({ progress }),
      });
      if (wants === 'exact meshes') await loadExact(model);
      loaded.models.push({ ...toPlainModel(model), baked, choices: choicesOf(flags) });
      loaded.warnings.push(...model.warnings);
    } catch (error) {
      const { kind, message } = toFailure(error, 'file');
      return { failure: { kind, message: message.startsWith(path) ? message : `${path}: ${message}` } };
    }
  }
  return loaded;
}

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
send(await load(workerData ?? (await once(process, 'message'))[0]));
