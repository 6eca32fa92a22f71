/** A page's policy never loosens, and the browser reports each refusal, so one is enough. */
let isForbidden = false;

/** Only a page has a main thread to keep free. */
export function canStartWorkers(): boolean {
  return 'document' in globalThis && 'Worker' in globalThis && !isForbidden;
}

/**
 * Resolves at the worker's first message, or to nothing if the page forbids it. Trusted Types make the constructor
 * throw, and a policy without `blob:` workers sends an error in place of that message.
 */
export function startWorker({
  default: InlineWorker,
}: {
  default: new () => Worker;
}): Promise<Worker | undefined> {
  return new Promise<Worker>((resolve, reject) => {
    const worker = new InlineWorker();
    worker.onmessage = () => resolve(worker);
    worker.onerror = reject;
  }).catch(() => {
    isForbidden = true;
    return undefined;
  });
}
