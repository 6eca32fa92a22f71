import { badArgument, describe } from '../arguments.ts';
import { defaultsOf, type Given, Malformed, option, SWITCH } from '../option-table.ts';
import type { Choices } from './choices.ts';

const MAX_BYTES = 2 ** 32;

/** `Infinity` lifts a limit. */
function checkedAmount(amount: number, name: string): number {
  if (typeof amount === 'number' && amount > 0) return amount;
  throw badArgument(`${name} must be a positive number, not ${describe(amount)}`);
}

function parseAmount(text: string): number {
  const [, digits, prefix] = /^([\d.]+(?:e\d+)?)(?:([kmgt])(?:i?b)?)?$/i.exec(text) ?? [];
  const amount = Number(digits) * 1024 ** (prefix ? 1 + 'kmgt'.indexOf(prefix.toLowerCase()) : 0);
  if (amount >= 1) return Math.floor(amount);
  throw new Malformed('Expected a positive number, such as 5000 or 8G.');
}

const AMOUNT = option(checkedAmount, parseAmount);

export const LIMIT_OPTIONS = {
  /**
   * Lets a model name any file or address. Without it, one on disk reaches only its own folder and the
   * working folder, and one on a server only its own origin.
   */
  allowExternal: SWITCH.flag(
    '--allow-external',
    'let a model name network addresses, and files outside its own folder and the working folder',
  ),
  /** The most bytes to read, after unpacking. Left out: 4 GiB, and packed data may expand 200-fold at most. */
  maxBytes: AMOUNT.flag(
    '--max-bytes <size>',
    `the most to read, after unpacking (default: ${MAX_BYTES / 2 ** 30}G)`,
  ),
  /** How deeply parts may be nested. Default: 1,024. */
  maxDepth: AMOUNT.default(1024).flag('--max-depth <count>', 'how deeply parts may nest'),
  /** The most parts, counting each instance. Default: 4,194,304. */
  maxParts: AMOUNT.default(4_194_304).flag('--max-parts <count>', 'the most parts'),
};

/** What a model may ask of the machine that reads it. */
export interface Limits extends Given<typeof LIMIT_OPTIONS> {
  /** What messages call an option. @internal */
  spell?: (option: string) => string;
  /** In place of the usual `maxBytes`, for a reader that keeps little in memory. @internal */
  defaultMaxBytes?: number;
  /** Shortens the waits between tries, for tests. @internal */
  firstRetryMilliseconds?: number;
}

const DEFAULT_LIMITS = { maxBytes: MAX_BYTES, ...defaultsOf(LIMIT_OPTIONS) };

export function limitOf(limits: Limits, option: keyof typeof DEFAULT_LIMITS): number {
  return (
    limits[option] ?? (option === 'maxBytes' ? limits.defaultMaxBytes : undefined) ?? DEFAULT_LIMITS[option]
  );
}

export function optionName(limits: Limits, option: keyof Limits | keyof Choices): string {
  return limits.spell?.(option) ?? option;
}

const EXCESSES = {
  maxBytes: (limit: number) => `the model is larger than ${limit} bytes`,
  maxDepth: (limit: number) => `parts are nested more than ${limit} deep`,
  maxParts: (limit: number) => `the model has more than ${limit} parts`,
};

/** The cause for the error of a model that is beyond a limit. */
export function beyond(limits: Limits, option: keyof typeof DEFAULT_LIMITS): string {
  return `${EXCESSES[option](limitOf(limits, option))}; raise ${optionName(limits, option)} to read it`;
}

// Gzip packs the dragon by a factor of 4, and a run of one byte by 1,000.
const MAX_EXPANSION = 200;

/** What even the smallest file may become. Draco packs a flat grid far beyond the usual limit, and PNG a flat colour. */
const ALLOWANCE_BYTES = {
  gzip: 2 ** 24,
  entries: 2 ** 24,
  manifest: 2 ** 26,
  geometry: 2 ** 27,
  pixels: 2 ** 29,
};

export type Expanded = keyof typeof ALLOWANCE_BYTES;

/** About what a part takes, from its file to a scene. */
export const BYTES_PER_PART = 512;

/** Holds all that is made of a model's files in proportion to their size, however one packing nests in another. */
export class Expansion {
  /** Of the files as they came, before any unpacking. */
  readBytes = 0;
  readonly #limits: Limits;
  readonly #madeBytes = { gzip: 0, entries: 0, manifest: 0, geometry: 0, pixels: 0 };

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Counts bytes that are about to be made, or else says why they may not be. `subject` begins that sentence. */
  refusalOf(kind: Expanded, bytes: number, subject: string): string | undefined {
    const limits = this.#limits;
    const total = this.#madeBytes[kind] + bytes;
    if (limits.maxBytes === undefined && total > ALLOWANCE_BYTES[kind] + MAX_EXPANSION * this.readBytes) {
      const cause = `${subject} ${total} bytes in all, over ${MAX_EXPANSION} times what the file holds`;
      return `${cause}; set ${optionName(limits, 'maxBytes')} to read it anyway`;
    }
    // Each gzipped file is held to the limit by itself.
    if (kind !== 'gzip' && total > limitOf(limits, 'maxBytes')) return beyond(limits, 'maxBytes');
    this.#madeBytes[kind] = total;
    return undefined;
  }
}
