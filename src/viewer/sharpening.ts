// Which frame to draw next: a quick one while the camera moves, then sharper ones until the last.

export interface Quality {
  lodError: number;
  samples: 1 | 4;
  /** Set in a quick frame of the studio look. */
  passes?: 1;
}

/** What the picture at rest should be, and of what. */
export interface Goal {
  /** Left out: exact, where that fits in a moment. */
  lodError?: number;
  samples: 1 | 4;
  /** Over all instances. */
  triangleCount: number;
  hasLevels: boolean;
  hasPasses?: boolean;
}

/** What a frame took. */
export interface Cost {
  milliseconds: number;
  /** How many times as much the exact meshes would have been to draw. */
  exactRatio: number;
}

/**
 * Up to here the picture at rest is exact whatever it takes, so that no screenshot depends on a clock.
 * A software driver on two cores draws this many in about a second.
 */
export const ALWAYS_EXACT_TRIANGLES = 5_000_000;
const MOMENT_MILLISECONDS = 1000;
/** Moving frames get coarser if they are slower than the first, and finer if quicker than the second. */
const DRAFT_MILLISECONDS = { slow: 80, quick: 25 };
const DRAFT_ERROR_PIXELS = { least: 1, greatest: 4 };
const LEAST_ERROR_PIXELS = 1 / 8;
/** Half the error, like four samples, takes at most about this many times as long. */
const STEP_COST = 4;

/** The error of the last frame, if that is known before any is timed. */
export function fixedErrorOf({
  lodError,
  triangleCount,
}: Omit<Goal, 'samples' | 'hasLevels'>): number | undefined {
  return lodError ?? (triangleCount <= ALWAYS_EXACT_TRIANGLES ? 0 : undefined);
}

export class Sharpening {
  #draftError = DRAFT_ERROR_PIXELS.least;
  #shown: (Quality & Cost) | undefined;

  /** Of the frame on the canvas, unless that is out of date. */
  get shown(): Quality | undefined {
    return this.#shown;
  }

  invalidate(): void {
    this.#shown = undefined;
  }

  /** Nothing, if the frame on the canvas will do. */
  next(goal: Goal, isMoving: boolean): Quality | undefined {
    const shown = this.#shown;
    if (isMoving) return shown ? undefined : this.#draft(goal);
    const wanted = this.#atRest(goal);
    return wanted.lodError === shown?.lodError && wanted.samples === shown.samples && !shown.passes
      ? undefined
      : wanted;
  }

  /** Of a frame that is still up to date. */
  show(quality: Quality, cost: Cost): void {
    this.#shown = { ...quality, ...cost };
  }

  /** Of a frame drawn in motion, whether or not it is still up to date. */
  pace({ milliseconds }: Cost): void {
    const { slow, quick } = DRAFT_MILLISECONDS;
    const error = this.#draftError * (milliseconds > slow ? 2 : milliseconds < quick ? 0.5 : 1);
    this.#draftError = Math.min(Math.max(error, DRAFT_ERROR_PIXELS.least), DRAFT_ERROR_PIXELS.greatest);
  }

  #draft({ hasLevels, hasPasses, lodError = 0 }: Goal): Quality {
    return {
      lodError: hasLevels ? Math.max(this.#draftError, lodError) : 0,
      samples: 1,
      ...(hasPasses && { passes: 1 }),
    };
  }

  #atRest(goal: Goal): Quality {
    const fixed = goal.hasLevels ? fixedErrorOf(goal) : 0;
    if (fixed !== undefined) return { lodError: fixed, samples: goal.samples };
    if (!this.#shown || this.#shown.lodError > 1) return { lodError: 1, samples: 1 };

    // Each step is timed, and tells whether the next will fit.
    const { lodError, samples, milliseconds, exactRatio } = this.#shown;
    const fits = (ratio: number): boolean => ratio * milliseconds <= MOMENT_MILLISECONDS;
    if (samples === 4) return { lodError, samples };
    if (lodError > 0 && fits(exactRatio)) return { lodError: 0, samples };
    if (!fits(STEP_COST)) return { lodError, samples };
    return lodError > LEAST_ERROR_PIXELS
      ? { lodError: lodError / 2, samples }
      : { lodError, samples: goal.samples };
  }
}
