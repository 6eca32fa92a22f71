// How the command ends, so that nothing of it stays behind.

import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

/** Those that end a process, and that a user, a terminal or a scheduler sends. */
const SIGNALS = (['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGALRM', 'SIGUSR2', 'SIGXCPU'] as const).filter(
  (signal) => signal in constants.signals,
);

let temporaryFolder: string | undefined;

/** Call before a browser starts. One that is killed leaves its temporary files, so they get a folder that is ours. */
export function ownTemporaryFolder(): void {
  try {
    temporaryFolder ??= mkdtempSync(join(tmpdir(), 'zmin-'));
    for (const name of ['TMPDIR', 'TEMP', 'TMP']) process.env[name] = temporaryFolder;
  } catch {
    // The browser's own failure says what is wrong with the folder.
  }
}

/** At `process.exit`, drafts are discarded and Playwright kills its browser. The folder goes after that. */
export function leave(status?: number): never {
  process.on('exit', () => {
    if (temporaryFolder) rmSync(temporaryFolder, { recursive: true, force: true, maxRetries: 5 });
  });
  process.exit(status ?? process.exitCode);
}

export function leaveAtSignals(): void {
  for (const signal of SIGNALS) process.on(signal, () => leave(128 + constants.signals[signal]));
}

/** A handler of a signal would have to wait for the work. Without one, the signal ends the process at once. */
export function interruptibly<Result>(work: () => Result): Result {
  const handlers = SIGNALS.flatMap((signal) =>
    process.listeners(signal).map((handler) => ({ signal, handler })),
  );
  for (const { signal, handler } of handlers) process.off(signal, handler);
  try {
    return work();
  } finally {
    for (const { signal, handler } of handlers) process.on(signal, handler);
  }
}
