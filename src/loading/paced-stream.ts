import { pacer } from './pacing.ts';

/** A few milliseconds of parsing. */
const PIECE_BYTES = 2 ** 17;

/** The same bytes in small pieces, with turns for other tasks between them. The signal ends the stream. */
export function pacedStream(
  content: Uint8Array | ReadableStream<Uint8Array>,
  signal: AbortSignal | undefined,
): ReadableStream<Uint8Array> {
  const pause = pacer(signal);
  const reader =
    content instanceof Uint8Array
      ? undefined
      : content.pipeThrough(new TransformStream<Uint8Array, Uint8Array>(), { signal }).getReader();
  let rest = content instanceof Uint8Array ? content : new Uint8Array();
  return new ReadableStream({
    async pull(controller) {
      await pause();
      while (rest.length === 0) {
        const next = await reader?.read();
        if (!next || next.done) return controller.close();
        rest = next.value;
      }
      controller.enqueue(rest.subarray(0, PIECE_BYTES));
      rest = rest.subarray(PIECE_BYTES);
    },
    cancel: (reason) => reader?.cancel(reason),
  });
}
