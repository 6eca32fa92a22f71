import { ZminError } from '../../errors.ts';
import { type FileReport, printable } from '../file-report.ts';
import { beyond, type Expansion, type Limits, limitOf } from '../limits.ts';
import { isBinaryStl } from '../stl/facets.ts';
import { ByteReader, type Chunks } from './byte-reader.ts';
import type { Content } from './input-file.ts';

const CHUNK_BYTES = 2 ** 16;

/** What the streams of one model share. */
export interface StreamRules {
  limits: Limits;
  expansion: Expansion;
  /** Cancels every stream. */
  stop: AbortSignal;
}

/** The bytes as they are, up to the limit. `onRead` hears the length of each chunk. */
export function openRaw(
  input: Content,
  report: FileReport,
  { stop, limits }: StreamRules,
  onRead?: (byteCount: number) => void,
): ByteReader {
  return new ByteReader(limited(chunksOf(input, report, stop), limits, report, onRead));
}

/** Removes what may wrap any format: gzip, then UTF-16 or a byte-order mark. */
export async function unwrap(raw: ByteReader, report: FileReport, rules: StreamRules): Promise<ByteReader> {
  const isPacked = startsWith(await raw.peek(2), [0x1f, 0x8b]);
  const reader = isPacked ? new ByteReader(limited(gunzip(raw, report, rules), rules.limits, report)) : raw;

  const head = await reader.peek(256);
  if (startsWith(head, [0xef, 0xbb, 0xbf]) && !isBinaryStl(head, false)) reader.consume(3);
  const encoding = detectUtf16(head);
  return encoding ? new ByteReader(toUtf8(reader, encoding)) : reader;
}

async function* chunksOf(input: Content, report: FileReport, stop: AbortSignal): Chunks {
  if (!('getReader' in input)) return yield* slices(input);
  const stream = readUntil(stop, input);
  try {
    for (let next = await stream.read(); !next.done; next = await stream.read()) yield* slices(next.value);
  } catch (cause) {
    if (cause instanceof ZminError) throw cause;
    const reason = printable(cause instanceof Error ? cause.message : String(cause));
    throw report.error(`reading failed: ${reason}`, undefined, { cause });
  }
}

function readUntil(
  stop: AbortSignal,
  stream: ReadableStream<Uint8Array>,
): ReadableStreamDefaultReader<Uint8Array> {
  const reader = stream.getReader();
  // A stream that has failed refuses to be cancelled, and its failure is reported already.
  const cancel = (): Promise<void> => reader.cancel().catch(() => {});
  const forget = (): void => stop.removeEventListener('abort', cancel);
  stop.addEventListener('abort', cancel);
  reader.closed.then(forget, forget);
  return reader;
}

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

async function* limited(
  chunks: Chunks,
  limits: Limits,
  report: FileReport,
  onRead?: (byteCount: number) => void,
): Chunks {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    onRead?.(chunk.length);
    if (total > limitOf(limits, 'maxBytes')) throw report.error(beyond(limits, 'maxBytes'));
    yield chunk;
  }
}

async function* gunzip(packed: ByteReader, report: FileReport, { expansion, stop }: StreamRules): Chunks {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  const output = readUntil(stop, readable);
  let inputFailure: ZminError | undefined;

  // A small chunk at a time: a browser inflates all that it is handed, and a pipe would run ahead.
  async function feed(): Promise<void> {
    for await (const chunk of packed.rest(CHUNK_BYTES)) await writer.write(chunk.slice());
    await writer.close();
  }
  feed().catch((error: unknown) => {
    if (error instanceof ZminError) inputFailure = error;
    return writer.abort(error).catch(() => {});
  });

  function rejectAsDamaged(cause: unknown): never {
    const at = { place: `at or before byte ${packed.offset}` };
    throw inputFailure ?? report.error('the gzip data is damaged or cut short', at, { cause });
  }

  for (;;) {
    const { done, value } = await output.read().catch(rejectAsDamaged);
    if (done) return;
    const refusal = expansion.refusalOf('gzip', value.length, 'the gzip data unpacks to');
    if (refusal) throw report.error(refusal, { place: `byte ${packed.offset}` });
    yield value;
  }
}

/** By the byte-order mark, or else by ASCII text in which every other byte is zero. */
function detectUtf16(head: Uint8Array): string | undefined {
  const hasZerosAt = (parity: number): boolean =>
    head.length >= 8 && head.every((byte, at) => (byte === 0) === (at % 2 === parity));
  if (startsWith(head, [0xff, 0xfe]) || hasZerosAt(1)) return 'utf-16le';
  if (startsWith(head, [0xfe, 0xff]) || hasZerosAt(0)) return 'utf-16be';
  return undefined;
}

async function* toUtf8(text: ByteReader, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of text.rest(CHUNK_BYTES)) {
    yield encoder.encode(decoder.decode(chunk, { stream: true }));
  }
  yield encoder.encode(decoder.decode());
}

function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}
