// The names of a run's files, from the patterns of its flags.

import { basename, extname } from 'node:path';
import { badArgument } from '../arguments.ts';
import { isSpecial, isUrl, locationOf } from './files.ts';

const LEAST_DIGITS = 4;

/** In the order in which they are added to a name, each with what gives it a value. */
const SOURCES = {
  model: '{model} in --output',
  camera: '--cameras or --orbit',
  view: '--view',
  frame: '--turntable',
  shard: '--shard',
};
const PLACE = new RegExp(`\\{(${Object.keys(SOURCES).join('|')})\\}`, 'g');

export type Field = keyof typeof SOURCES;
export type Fields = Partial<Record<Field, string>>;

export function numbered(index: number, count: number): string {
  return String(index).padStart(Math.max(LEAST_DIGITS, String(count - 1).length), '0');
}

export function withSuffix(path: string, suffix: string): string {
  const extension = extname(path);
  return path.slice(0, path.length - extension.length) + suffix + extension;
}

export function stemOf(path: string): string {
  const name = basename(isUrl(path) ? locationOf(path).pathname : path).replace(/\.gz$/i, '');
  return basename(name, extname(name));
}

/** Names without folder and extension. Where those repeat, as many folders go in front as tell all apart. */
export function distinctStems(paths: string[]): string[] {
  const parts = paths.map((path) =>
    (isUrl(path) && URL.canParse(path) ? new URL(path).pathname : path)
      .replace(/(?<=[^\\/])\.(3mf|[a-z]\w{0,4})(\.gz)?$/i, '')
      .split(/[\\/]/)
      .filter((part) => !['', '.', '..'].includes(part)),
  );
  const deepest = parts.reduce((most, { length }) => Math.max(most, length), 0);
  for (let depth = 1; depth <= deepest; depth++) {
    const names = parts.map((each) => each.slice(-depth).join('-'));
    if (new Set(names).size === names.length && !names.includes('')) return names;
  }
  return parts.map((each, i) => `${each.at(-1) ?? ''}-${numbered(i, paths.length)}`);
}

/** Gives a function from fields to a name. Those that vary, and have no place in the pattern, go before its extension. */
export function namer(pattern: string, varying: Field[]): (fields: Fields) => string {
  if (isSpecial(pattern)) return () => pattern;
  const unplaced = varying.filter((field) => !pattern.includes(`{${field}}`));
  const whole = withSuffix(pattern, unplaced.map((field) => `-{${field}}`).join(''));
  return (fields) =>
    whole.replace(PLACE, (place, field: Field) => {
      if (fields[field] === undefined) throw badArgument(`${place} in ${pattern} needs ${SOURCES[field]}`);
      return fields[field];
    });
}
