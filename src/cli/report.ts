// What the command tells its caller: progress, messages and the exit status.

import { type ErrorKind, ZminError } from '../errors.ts';
import { printable } from '../io/file-report.ts';

export const DIFFERS = 1;
export const BAD_INPUT = 2;
const NO_DEVICE = 3;
/** EX_SOFTWARE of sysexits.h: a fault of zmin's own. */
const INTERNAL_ERROR = 70;

const STATUS_OF_KIND: Record<ErrorKind, number> = {
  argument: BAD_INPUT,
  file: BAD_INPUT,
  limit: BAD_INPUT,
  device: NO_DEVICE,
};

export function exitStatusOf(error: unknown): number {
  return error instanceof ZminError ? STATUS_OF_KIND[error.kind] : INTERNAL_ERROR;
}

const ERASE_LINE = '\r\x1b[K';

let shownProgress = '';

/** Names and contents of files get no say over the terminal. */
function plain(message: string): string {
  return printable(message.trim().replace(/\p{Cc}+/gu, ' '));
}

/** Replaces the line of progress, which only a terminal gets. The empty text removes it. */
export function showProgress(text: string): void {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb' || text === shownProgress) return;
  shownProgress = text;
  // A line that wrapped could not be erased. Its end is what changes.
  stderr.write(ERASE_LINE + plain(text).slice(1 - (stderr.columns || 80)));
}

let lastMessage: string | undefined;

/** Writes one line to standard error. A command that runs others may hear the same warning from each. */
export function report(message: string): void {
  if (message === lastMessage && message.startsWith('warning')) return;
  lastMessage = message;
  showProgress('');
  process.stderr.write(`zmin: ${plain(message)}\n`);
}

const LOG_MILLISECONDS = 60_000;

/** Counts a run's pictures. With `logs`, it writes a line now and then where there is no terminal, as in a batch job. */
export class Progress {
  readonly #total: number;
  readonly #logs: boolean;
  #count = 0;
  #startTime = 0;
  #logTime = performance.now();

  constructor(total: number, logs: boolean) {
    this.#total = total;
    this.#logs = logs && !process.stderr.isTTY;
  }

  /** Gives the text for the next picture. */
  next(name: string): string {
    const now = performance.now();
    // The first one waits for shaders.
    if (++this.#count <= 2) this.#startTime = now;
    const rate =
      this.#count > 2
        ? `, ${((1000 * (this.#count - 2)) / (now - this.#startTime)).toFixed(1)} a second`
        : '';
    const text = `Drawing ${name}${this.#total > 1 ? `, picture ${this.#count} of ${this.#total}${rate}` : ''}`;
    if (this.#logs && now - this.#logTime > LOG_MILLISECONDS) {
      this.#logTime = now;
      report(text);
    }
    return text;
  }
}
