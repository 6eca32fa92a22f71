// Which pictures a run of `zmin render` makes, and their files. There may be millions, so they are listed as they come.

import { readFileSync } from 'node:fs';
import { badArgument } from '../arguments.ts';
import { attempt, isSpecial } from './files.ts';
import { distinctStems, type Field, type Fields, namer, stemOf, withSuffix } from './names.ts';
import type { RenderFlags } from './render-flags.ts';
import type { Viewpoint } from './viewpoints.ts';
import { isWhole } from './whole-files.ts';

/** The flags that name a file for each picture. */
export const MAP_FLAGS = ['output', 'depth', 'ids', 'normals', 'positions', 'mask'] as const;

export type ShotFiles = Partial<Record<(typeof MAP_FLAGS)[number] | 'reference' | 'diff', string>>;

export interface Shot {
  /** Among all of the job, whichever shard takes it. */
  index: number;
  viewpoint: Viewpoint;
  /** What other files call it. */
  name: string;
  files: ShotFiles;
  /** Several shots in a row may share this file. */
  annotations?: string;
}

/** Models that are drawn together. */
export interface Subject {
  index: number;
  paths: string[];
  /** Those of this shard. */
  shots: Shot[];
  /** Where its cameras go, and what to call each of them there. */
  savedCameras?: { path: string; images: () => string[] };
}

export function modelsOf(given: string[], list: string | undefined): string[] {
  const text = list === undefined ? '' : attempt('read', list, () => readFileSync(list === '-' ? 0 : list));
  const lines = text && new TextDecoder().decode(text);
  const paths = [...given, ...lines.split(/\r?\n/).filter((line) => line.trim() !== '')];
  if (paths.length > 0) return paths;
  throw badArgument(list === undefined ? "missing required argument 'model'" : `${list} lists no model`);
}

/** Other subjects may share its files of annotations. */
export function outputsOf({ shots, savedCameras }: Subject, withAnnotations = true): string[] {
  return [
    ...shots.flatMap(({ files }) => [...MAP_FLAGS, 'diff' as const].map((flag) => files[flag])),
    ...new Set(withAnnotations ? shots.map(({ annotations }) => annotations) : []),
    savedCameras?.path,
  ].filter((path) => path !== undefined);
}

export class Shots {
  readonly subjectCount: number;
  /** Of this shard. */
  readonly count: number;
  readonly #paths: string[];
  readonly #flags: RenderFlags;
  readonly #viewpoints: Viewpoint[];
  /** With `{model}` in the first output's name, each model is a subject of its own. */
  readonly #modelNames: string[] | undefined;
  readonly #varying: Field[];
  /** A shard is a run of shots, so that few models are loaded by more than one. */
  readonly #range: number[];

  constructor(paths: string[], viewpoints: Viewpoint[], flags: RenderFlags) {
    [this.#paths, this.#flags, this.#viewpoints] = [paths, flags, viewpoints];
    const first = [...MAP_FLAGS, 'annotations' as const]
      .map((flag) => flags[flag])
      .find((path) => path !== undefined);
    if (first === undefined)
      throw badArgument("required option '-o, --output <file.png>' not specified, nor any other output");
    if (first.includes('{model}'))
      this.#modelNames = flags.list === undefined ? paths.map(stemOf) : distinctStems(paths);
    this.subjectCount = this.#modelNames?.length ?? 1;
    const varies = {
      model: this.subjectCount > 1,
      camera: viewpoints.length > 1 && viewpoints[0].fields.camera !== undefined,
      view: (flags.view?.length ?? 0) > 1,
      frame: !!flags.turntable,
    };
    this.#varying = (['model', 'camera', 'view', 'frame'] as const).filter((field) => varies[field]);
    const [shard, shards] = flags.shard ?? [1, 1];
    this.#range = [shard - 1, shard].map((end) =>
      Math.ceil((end * this.subjectCount * viewpoints.length) / shards),
    );
    this.count = this.#range[1] - this.#range[0];
  }

  /** Whether the run publishes each picture as soon as it is whole, and not all at its end. */
  get isBulk(): boolean {
    const { cameras, orbit, list, shard, resume } = this.#flags;
    return [cameras, orbit, list, shard, resume].some((flag) => flag !== undefined);
  }

  /** Those that this shard has a shot of. */
  *all(): Generator<Subject> {
    const { annotations, saveCameras, shard, reference, diff } = this.#flags;
    const namers = [...MAP_FLAGS, 'reference' as const, 'diff' as const].flatMap((flag) => {
      const pattern = this.#flags[flag];
      return pattern === undefined ? [] : [[flag, namer(pattern, this.#varying)] as const];
    });
    // Its fields go no finer than the pattern asks.
    const grouping = this.#varying.slice(
      0,
      this.#varying.findLastIndex((field) => annotations?.includes(`{${field}}`)) + 1,
    );
    const isShared =
      shard && shard[1] > 1 && (grouping.length < this.#varying.length || grouping.length === 0);
    const annotationsOf =
      annotations === undefined
        ? undefined
        : namer(annotations, isShared ? [...grouping, 'shard'] : grouping);
    const [start, end] = this.#range;
    const perSubject = this.#viewpoints.length;

    for (let index = Math.floor(start / perSubject); start < end && index * perSubject < end; index++) {
      const common: Fields = { model: this.#modelNames?.[index], shard: shard && String(shard[0]) };
      const shotOf = (viewpoint: Viewpoint, i: number): Shot => {
        const fields = { ...common, ...viewpoint.fields };
        const files: ShotFiles = Object.fromEntries(namers.map(([flag, nameOf]) => [flag, nameOf(fields)]));
        if (reference !== undefined && diff === undefined && files.output && !isSpecial(files.output))
          files.diff = withSuffix(files.output, '.diff');
        const name =
          Object.values(files)[0] ??
          [common.model, ...Object.values(viewpoint.fields)].filter(Boolean).join('-');
        return {
          index: index * perSubject + i,
          viewpoint,
          name,
          files,
          annotations: annotationsOf?.(fields),
        };
      };
      const [first, last] = [start, end].map((place) => Math.max(place - index * perSubject, 0));
      yield {
        index,
        paths: this.#modelNames ? [this.#paths[index]] : this.#paths,
        shots: this.#viewpoints.slice(first, last).map((viewpoint, i) => shotOf(viewpoint, first + i)),
        // The shard that has its first shot writes them all.
        savedCameras:
          saveCameras === undefined || first > 0
            ? undefined
            : {
                path: namer(saveCameras, this.subjectCount > 1 ? ['model'] : [])(common),
                images: () => this.#viewpoints.map((viewpoint, i) => shotOf(viewpoint, i).name),
              },
      };
    }
  }

  /** With `--resume`, what is whole is left out. A file of annotations is made anew with any of its pictures. */
  *due(): Generator<Subject> {
    if (!this.#flags.resume) return yield* this.all();
    const isDone = ({ files, viewpoint }: Shot): boolean =>
      MAP_FLAGS.every((flag) => files[flag] === undefined || isWhole(files[flag], viewpoint.size));
    const stale = new Map<string | undefined, boolean>();
    for (const { shots } of this.#flags.annotations === undefined ? [] : this.all())
      for (const shot of shots)
        stale.set(
          shot.annotations,
          (stale.get(shot.annotations) ?? !isWhole(shot.annotations as string)) || !isDone(shot),
        );

    for (const subject of this.all()) {
      const shots = subject.shots.flatMap((shot) =>
        !isDone(shot) ? shot : stale.get(shot.annotations) ? { ...shot, files: {} } : [],
      );
      const savedCameras =
        subject.savedCameras && !isWhole(subject.savedCameras.path) ? subject.savedCameras : undefined;
      if (shots.length > 0 || savedCameras) yield { ...subject, shots, savedCameras };
    }
  }
}
