import { badArgument, checkCallback, describe } from '../../arguments.ts';
import type { BuildProgress, Checkpoint, Sliced } from '../../mesh/slices.ts';

/** How to follow a build, and how to end it. */
export interface BuildOptions {
  /** Hears how far the build is. If it throws, the build ends and rejects with that error. */
  onProgress?: (progress: BuildProgress) => void;
  /** Cancels the build, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** How long work may hold a thread before other tasks get a turn. */
const TURN_MILLISECONDS = 16;
/** Progress is reported in steps of at least this. */
const PROGRESS_STEP = 0.01;

export const BUILD_NAMES = ['onProgress', 'signal'] as const;

export function checkBuildOptions({
  onProgress,
  signal,
}: {
  onProgress?: unknown;
  signal?: AbortSignal;
}): void {
  checkCallback(onProgress, 'onProgress');
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw badArgument(`signal must be an AbortSignal, not ${describe(signal)}`);
  }
  signal?.throwIfAborted();
}

/** By a message, because a hidden page delays timers by a second. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise<void>((resolve) => {
    port1.onmessage = () => resolve();
    port2.postMessage(undefined);
  }).finally(() => port1.close());
}

/** All work shares one turn, since a thousand short builds in a row hold the thread as one long one does. */
let turnStart = performance.now();
let nextTurn: Promise<void> | undefined;

/** Returns a function to await between steps. It lets other tasks run when it is time, and throws if cancelled. */
export function pacer(signal: AbortSignal | undefined): () => void | Promise<void> {
  return () => {
    if (performance.now() - turnStart <= TURN_MILLISECONDS) return signal?.throwIfAborted();
    nextTurn ??= nextTask().then(() => {
      nextTurn = undefined;
      turnStart = performance.now();
    });
    return nextTurn.then(() => signal?.throwIfAborted());
  };
}

/** The first slice runs before this returns. */
export async function runSliced<Result>(
  work: Sliced<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  const pause = pacer(signal);
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    await pause();
  }
}

/** Whether a fraction is news after the last one that was reported. */
export function isProgress(fraction: number, last: number): boolean {
  return last < 1 && fraction >= Math.min(1, last + PROGRESS_STEP);
}

/** Passes on the start and the end of each stage, and a bounded number of steps between. */
export function progressReporter(onProgress: BuildOptions['onProgress']): Checkpoint {
  let last: BuildProgress | undefined;
  return (stage, fraction) => {
    if (stage === last?.stage && !isProgress(fraction, last.fraction)) return;
    last = { stage, fraction };
    onProgress?.({ stage, fraction });
  };
}

/** Settles as `promise` does, unless the signal comes first. */
export function unlessAborted<Result>(
  promise: Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
