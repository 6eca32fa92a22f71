import { stringFrom } from '../../arguments.ts';
import { ZminError } from '../../errors.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { checkOptions } from '../../option-names.ts';
import { checked, namesOf } from '../../option-table.ts';
import { CHOICE_OPTIONS, type Choices, offersOf } from '../choices.ts';
import { listWarnings, printable } from '../file-report.ts';
import type { Access } from '../files/access.ts';
import { hasBakedExtension } from '../formats.ts';
import type { Shelf } from '../growing-array.ts';
import type { InputFile } from '../input/input-file.ts';
import { LIMIT_OPTIONS, type Limits } from '../limits.ts';
import type { FileContents, ModelContents, ReadMesh } from '../model-contents.ts';
import type { Reading } from '../model-file.ts';
import { type ModelInput, openModel } from './open-model.ts';
import { pacedStream } from './paced-stream.ts';
import { BUILD_NAMES, checkBuildOptions, isProgress, unlessAborted } from './pacing.ts';

export interface LoadProgress {
  /** `reading` comes for each file in turn, and then `building` for the whole model. */
  stage: 'reading' | 'building';
  /** The file being read, or the model being built. */
  name: string;
  /** Of that file or build, rising from 0 to 1. It leaps to 1 if a server does not give the file's size. */
  fraction: number;
}

export interface ReadModelOptions extends Limits, Choices {
  /** What messages call the file. It has no say in the format. Among a set of files, it picks the model. */
  name?: string;
  /** Hears how far the work is. If it throws, the work ends and rejects with that error. */
  onProgress?: (progress: LoadProgress) => void;
  /** Cancels the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Hears of each file on disk that the model names. @internal */
  onDiskFile?: (path: string) => void;
}

export const INTERNAL_NAMES = ['spell', 'onDiskFile', 'defaultMaxBytes', 'firstRetryMilliseconds'] as const;
export const READ_NAMES = [
  'name',
  ...namesOf(LIMIT_OPTIONS),
  ...namesOf(CHOICE_OPTIONS),
  ...BUILD_NAMES,
  ...INTERNAL_NAMES,
] as const;

/** Passes on the start, the end, and a bounded number of steps between. */
export function stepReporter(
  stage: LoadProgress['stage'],
  name: string,
  onProgress: ReadModelOptions['onProgress'],
): (fraction: number) => void {
  let last = -1;
  return (fraction) => {
    if (!isProgress(fraction, last)) return;
    last = fraction;
    onProgress?.({ stage, name, fraction });
  };
}

function accessFor(options: ReadModelOptions, reading: AbortController): Access {
  return {
    limits: options,
    stop: reading.signal,
    onDiskFile: options.onDiskFile,
    deliver(content, name, byteCount) {
      const report = stepReporter('reading', name, options.onProgress);
      return pacedStream(content, reading.signal, (deliveredBytes, isDone) => {
        try {
          report(isDone ? 1 : Math.min(deliveredBytes / (byteCount || Infinity), 1));
        } catch (error) {
          reading.abort(error);
        }
      });
    },
  };
}

/** @internal */
export type NamedContents<Mesh> = FileContents<Mesh> & Pick<ModelContents, 'name' | 'warnings'>;

/** Opens the input for `read`. Afterwards its streams are ended. @internal */
export async function readInput<Content>(
  input: ModelInput,
  options: ReadModelOptions,
  read: (files: InputFile | InputFile[], reading: Reading) => Promise<Content>,
  shelf?: Shelf,
): Promise<Content & Pick<ModelContents, 'warnings'>> {
  const { name, signal } = options;
  checked({ ...LIMIT_OPTIONS, ...CHOICE_OPTIONS }, options);
  checkBuildOptions(options);
  if (name !== undefined) stringFrom(name, 'name');
  const stopping = new AbortController();
  const cancel = (): void => stopping.abort(signal?.reason);
  signal?.addEventListener('abort', cancel);
  try {
    const work = Promise.all([
      openModel(input, name, accessFor(options, stopping)),
      import('../model-file.ts'),
    ]).then(async ([files, { Reading }]) => {
      const reading = new Reading(options, stopping.signal, shelf);
      return { ...(await read(files, reading)), warnings: listWarnings(reading.warnings) };
    });
    return await unlessAborted(work, stopping.signal);
  } finally {
    signal?.removeEventListener('abort', cancel);
    stopping.abort();
  }
}

/** As `readModel`, but a baked file gives meshes that are ready to draw. @internal */
export function readContents(
  input: ModelInput,
  options: ReadModelOptions,
): Promise<NamedContents<ReadMesh | Geometry>> {
  const address = typeof input === 'string' || input instanceof URL ? String(input) : undefined;
  // Asked for in turn, each script would hold up the first picture by a round trip. A failure comes again then.
  if (address && hasBakedExtension(address))
    Promise.all([import('../baked/open-baked.ts'), import('../files/web-ranges.ts')]).catch(() => {});
  return readInput<FileContents<ReadMesh | Geometry> & { name: string }>(
    input,
    options,
    async (files, reading) => {
      // The readers of other formats are then not even downloaded.
      if (!Array.isArray(files) && hasBakedExtension(address ?? files.name)) {
        const { ModelFile } = await import('../model-file.ts');
        const baked = await new ModelFile(files, reading).openBaked();
        if (baked) return { ...baked, name: files.name };
      }
      const { readFiles, MEMORY } = await import('../read-files.ts');
      return readFiles(files, options.name, reading, MEMORY);
    },
  );
}

/** @internal */
export function isBaked(mesh: ReadMesh | Geometry): mesh is Geometry {
  return 'pages' in mesh;
}

/**
 * Reads a model in any format of docs/formats.md, gzipped or not, into plain data. A bad or a baked file rejects
 * with a `ZminError` of kind `file`.
 *
 * @example
 * const { meshes, root, warnings } = await readModel('part.stl');
 */
export async function readModel(input: ModelInput, options: ReadModelOptions = {}): Promise<ModelContents> {
  checkOptions(options, READ_NAMES, 'readModel', INTERNAL_NAMES);
  const contents = await readContents(input, options);
  const { name, meshes, root, cameras, warnings } = contents;
  if (meshes.some(isBaked))
    throw new ZminError(
      'file',
      `${printable(name)}: a baked model has no source to read; open it with loadModel`,
    );
  return { name, meshes: meshes as ReadMesh[], root, cameras, warnings, ...offersOf(contents) };
}
