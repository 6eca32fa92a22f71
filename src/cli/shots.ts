// Which pictures a run of `zmin render` makes, and the names of their files.

import { basename, extname } from 'node:path';
import { badArgument } from '../arguments.ts';
import type { StandardView } from '../viewing/standard-views.ts';
import { isSpecial, isUrl, locationOf } from './files.ts';

const FRAME_DIGITS = 4;
export const MAX_FRAMES = 10 ** FRAME_DIGITS;

export interface ShotFiles {
  output: string;
  depth?: string;
  ids?: string;
  reference?: string;
  diff?: string;
}

export interface ShotFlags extends ShotFiles {
  view?: StandardView[];
  turntable?: number;
}

/** Models that are drawn together. Each view of them has the files of one picture, or of a turntable's frames. */
export interface Subject {
  paths: string[];
  views: { view: StandardView | undefined; frames: ShotFiles[] }[];
}

type Fields = Partial<Record<'model' | 'view' | 'frame', string>>;

function withSuffix(path: string, suffix: string): string {
  const extension = extname(path);
  return path.slice(0, path.length - extension.length) + suffix + extension;
}

function stemOf(path: string): string {
  const name = basename(isUrl(path) ? locationOf(path).pathname : path).replace(/\.gz$/i, '');
  return basename(name, extname(name));
}

/** A field that varies, and has no place in the name, goes before the extension. */
function fileName(pattern: string, fields: Fields, varying: (keyof Fields)[]): string {
  if (isSpecial(pattern)) return pattern;
  const unplaced = varying.filter((field) => !pattern.includes(`{${field}}`));
  const whole = withSuffix(pattern, unplaced.map((field) => `-{${field}}`).join(''));
  return whole.replace(/\{(model|view|frame)\}/g, (place, field: keyof Fields) => {
    const needed = { model: '{model} in --output', view: '--view', frame: '--turntable' }[field];
    if (fields[field] === undefined) throw badArgument(`${place} in ${pattern} needs ${needed}`);
    return fields[field];
  });
}

function filesOf(flags: ShotFlags, fields: Fields, varying: (keyof Fields)[]): ShotFiles {
  const [output, depth, ids, reference, diff] = [
    flags.output,
    flags.depth,
    flags.ids,
    flags.reference,
    flags.diff,
  ].map((pattern) => (pattern === undefined ? undefined : fileName(pattern, fields, varying)));
  const files = { output: output as string, depth, ids, reference, diff };
  if (reference !== undefined && !isSpecial(files.output)) files.diff ??= withSuffix(files.output, '.diff');
  return files;
}

/** With `{model}` in the output's name each model is a subject of its own. */
export function subjectsOf(paths: string[], flags: ShotFlags): Subject[] {
  const isEachAlone = flags.output.includes('{model}');
  const { view: views = [undefined], turntable } = flags;
  const varies = { model: isEachAlone && paths.length > 1, view: views.length > 1, frame: !!turntable };
  const varying = (['model', 'view', 'frame'] as const).filter((field) => varies[field]);
  const frames = turntable
    ? Array.from({ length: turntable }, (_, frame) => String(frame).padStart(FRAME_DIGITS, '0'))
    : [undefined];
  return (isEachAlone ? paths.map((path) => [path]) : [paths]).map((together) => {
    const model = isEachAlone ? stemOf(together[0]) : undefined;
    return {
      paths: together,
      views: views.map((view) => ({
        view,
        frames: frames.map((frame) => filesOf(flags, { model, view, frame }, varying)),
      })),
    };
  });
}
