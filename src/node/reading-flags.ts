// The flags that say what a model may ask of the machine.

import { InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../formats/limits.ts';

export type ReadingFlags = Omit<Limits, 'spell'>;

export const MODEL_FORMATS = 'OBJ, STL, PLY, OFF, glTF or GLB, gzipped or not';

function parseAmount(text: string): number {
  const [, digits, prefix] = /^([\d.]+(?:e\d+)?)(?:([kmgt])(?:i?b)?)?$/i.exec(text) ?? [];
  const amount = Number(digits) * 1024 ** (prefix ? 1 + 'kmgt'.indexOf(prefix.toLowerCase()) : 0);
  if (amount >= 1) return Math.floor(amount);
  throw new InvalidArgumentError('Expected a positive number, such as 5000 or 8G.');
}

export function readingFlags(): Option[] {
  const { maxDepth, maxParts } = DEFAULT_LIMITS;
  return [
    new Option(
      '--allow-external',
      'let a model name network addresses, and files outside its own folder and the working folder',
    ),
    new Option('--max-bytes <size>', 'the most to read, after unpacking (default: 4G)').argParser(
      parseAmount,
    ),
    new Option('--max-depth <count>', `how deeply parts may nest (default: ${maxDepth})`).argParser(
      parseAmount,
    ),
    new Option('--max-parts <count>', `the most parts (default: ${maxParts})`).argParser(parseAmount),
  ].map((option) => option.helpGroup('Reading:'));
}

/** Limits whose messages name the flags. */
export function limitsOf({ allowExternal, maxBytes, maxDepth, maxParts }: ReadingFlags): Limits {
  const spell = (option: string): string => `--${option.replace(/[A-Z]/, '-$&').toLowerCase()}`;
  return { allowExternal, maxBytes, maxDepth, maxParts, spell };
}
