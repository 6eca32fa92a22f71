// The thread or the process behind `loadModels`.

import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { loadExact } from '../io/loading/load-exact.ts';
import { loadModel } from '../io/loading/load-model.ts';
import { type LoadProgress, readContents } from '../io/loading/read-model.ts';
import { buffersOf } from '../mesh/packed-meshes.ts';
import { choicesOf, limitsOf, type ReadingFlags } from '../render/options/flags.ts';
import { locationOf } from './files.ts';
import { type Info, infoOf } from './model-info.ts';
import { type Failure, toFailure } from './page/failure.ts';
import { type PlainModel, toPlainModel } from './page/plain-model.ts';

export interface LoadOrder {
  paths: string[];
  flags: ReadingFlags;
  /** A baked model is left to be streamed, unless `exact meshes` are wanted. */
  wants: 'meshes' | 'exact meshes' | 'levels' | 'info';
  isForStudio?: boolean;
}

export interface LoadedModels {
  models: PlainModel[];
  /** In place of the models, if only `info` is wanted. */
  infos: Info[];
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
  const loaded: LoadedModels = { models: [], infos: [], warnings: [], namedFiles: [] };
  for (const path of paths) {
    try {
      const location = locationOf(path);
      const reading = {
        ...limitsOf(flags),
        ...choicesOf(flags),
        name: path,
        onDiskFile: (file: string) => loaded.namedFiles.push(file),
        onProgress: (progress: LoadProgress) => send({ progress }),
      };
      if (wants === 'info') {
        loaded.infos.push(infoOf(await readContents(location, reading)));
        continue;
      }
      let baked: PlainModel['baked'];
      const model = await loadModel(location, {
        ...reading,
        isForStudio,
        levelsOfDetail: wants === 'levels',
        onBaked: ({ bytes }) => (baked = bytes ?? location.href),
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
