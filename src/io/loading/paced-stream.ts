import { pacer } from './pacing.ts';

/** A few milliseconds of parsing. */
const PIECE_BYTES = 2 ** 17;

/** The same bytes in small pieces, with turns for other tasks between them. The signal ends the stream. */
export function pacedStream(
  content: Uint8Array | ReadableStream<Uint8Array>,
  signal: AbortSignal,
  onDelivery: (totalBytes: number, isDone: boolean) => void,
): ReadableStream<Uint8Array> {
  const pause = pacer(signal);
  const reader = content instanceof Uint8Array ? undefined : content.getReader();
  const cancel = (): Promise<void> | undefined => reader?.cancel().catch(() => {});
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  let rest = content instanceof Uint8Array ? content : new Uint8Array();
  let totalBytes = 0;
  onDelivery(0, false);
  return new ReadableStream({
    async pull(controller) {
      await pause();
      while (rest.length === 0) {
        const next = await reader?.read();
        signal.throwIfAborted();
        if (!next || next.done) {
          signal.removeEventListener('abort', cancel);
          onDelivery(totalBytes, true);
          return controller.close();
        }
        rest = next.value;
      }
      const piece = rest.subarray(0, PIECE_BYTES);
      rest = rest.subarray(PIECE_BYTES);
      totalBytes += piece.length;
      onDelivery(totalBytes, false);
      controller.enqueue(piece);
    },
    cancel,
  });
}
