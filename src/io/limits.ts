import { badArgument, describe } from '../arguments.ts';

/** What a model may ask of the machine that reads it. */
export interface Limits {
  /** The most bytes to read, after unpacking. Left out: 4 GiB, and packed data may expand 200-fold at most. */
  maxBytes?: number;
  /** How deeply parts may be nested. Default: 1,024. */
  maxDepth?: number;
  /** The most parts, counting each instance. Default: 4,194,304. */
  maxParts?: number;
  /**
   * Lets a model name any file or address. Without it, one on disk reaches only its own folder and the
   * working folder, and one on a server only its own origin.
   */
  allowExternal?: boolean;
  /** What messages call an option. @internal */
  spell?: (option: keyof Limits) => string;
}

export const DEFAULT_LIMITS = { maxBytes: 2 ** 32, maxDepth: 2 ** 10, maxParts: 2 ** 22 } as const;

// Gzip packs the dragon by a factor of 4, and a run of one byte by 1,000.
export const MAX_EXPANSION = 200;

export function limitOf(limits: Limits, option: keyof typeof DEFAULT_LIMITS): number {
  return limits[option] ?? DEFAULT_LIMITS[option];
}

export function optionName(limits: Limits, option: keyof Limits): string {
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

export function checkLimits(limits: Limits): void {
  for (const option of ['maxBytes', 'maxDepth', 'maxParts'] as const) {
    const value = limitOf(limits, option);
    if (!(typeof value === 'number' && value > 0)) {
      throw badArgument(`${option} must be a positive number, not ${describe(value)}`);
    }
  }
  const { allowExternal = false } = limits;
  if (typeof allowExternal !== 'boolean') {
    throw badArgument(`allowExternal must be true or false, not ${describe(allowExternal)}`);
  }
}
