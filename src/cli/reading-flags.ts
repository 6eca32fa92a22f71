// The flags that say what a model may ask of the machine.

import { Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../io/limits.ts';
import { type ReadingFlags, spelledLimits } from '../render/options/text/reading.ts';
import { parseAmount } from '../render/options/text/values.ts';
import { parsedOption } from './parsed-option.ts';

export type { ReadingFlags };

export const MODEL_FORMATS = 'OBJ, STL, PLY, OFF, glTF or GLB, gzipped or not';

export function readingFlags(): Option[] {
  const { maxBytes, maxDepth, maxParts } = DEFAULT_LIMITS;
  return [
    new Option(
      '--allow-external',
      'let a model name network addresses, and files outside its own folder and the working folder',
    ),
    parsedOption(
      '--max-bytes <size>',
      `the most to read, after unpacking (default: ${maxBytes / 2 ** 30}G)`,
      parseAmount,
    ),
    parsedOption('--max-depth <count>', `how deeply parts may nest (default: ${maxDepth})`, parseAmount),
    parsedOption('--max-parts <count>', `the most parts (default: ${maxParts})`, parseAmount),
  ].map((option) => option.helpGroup('Reading:'));
}

export function limitsOf(flags: ReadingFlags): Limits {
  return spelledLimits(flags, '--');
}
