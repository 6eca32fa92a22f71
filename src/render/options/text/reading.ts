// What the command's flags, or the viewer's attributes, let a model ask of the machine.

import type { Limits } from '../../../io/limits.ts';

export type ReadingFlags = Omit<Limits, 'spell'>;

export function hyphenated(name: string): string {
  return name.replace(/[A-Z]/g, '-$&').toLowerCase();
}

/** Limits whose messages name the flags, or with no prefix the attributes. */
export function spelledLimits(flags: ReadingFlags, prefix: '--' | ''): Limits {
  const { allowExternal, maxBytes, maxDepth, maxParts } = flags;
  return { allowExternal, maxBytes, maxDepth, maxParts, spell: (option) => prefix + hyphenated(option) };
}
