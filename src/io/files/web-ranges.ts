// Reads a file on any static host by HTTP ranges. It needs no header of a reply, since another origin may hide
// them all: the status says whether the range was obeyed, and checksums tell whether the bytes are right.

import { type ByteRanges, Interrupted, type RangeOptions, Unreachable } from '../input/input-file.ts';
import { beyond, type Limits, limitOf } from '../limits.ts';

/** A request that brings nothing for so long is taken to have failed. */
const SILENCE_MILLISECONDS = 20_000;
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;
const PASSING_STATUSES = [408, 425, 429];
const COMPRESSED = 'the server sends it with a Content-Encoding';

/** A reply, whose body is gathered as it comes. */
class Download {
  #bytes = new Uint8Array();
  #length = 0;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #nextChunk: Promise<boolean> | undefined;
  readonly #stop = new AbortController();

  async open(url: string | URL, init: RequestInit): Promise<Response> {
    init.signal?.addEventListener('abort', () => this.cancel(), { signal: this.#stop.signal });
    const response = await this.#unlessSilent(fetch(url, { ...init, signal: this.#stop.signal }));
    this.#reader = response.body?.getReader();
    return response;
  }

  /** Resolves to all that has come, once that is so much or the body has ended. */
  async upTo(length: number): Promise<Uint8Array> {
    while (this.#length < length) {
      this.#nextChunk ??= this.#readChunk();
      if (!(await this.#nextChunk)) break;
    }
    return this.#bytes.subarray(0, this.#length);
  }

  cancel(): void {
    this.#stop.abort();
  }

  async #readChunk(): Promise<boolean> {
    const { value } = (this.#reader && (await this.#unlessSilent(this.#reader.read()))) ?? {};
    if (!value) return false;
    if (this.#length + value.length > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil(1.5 * (this.#length + value.length)));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(value, this.#length);
    this.#length += value.length;
    this.#nextChunk = undefined;
    return true;
  }

  async #unlessSilent<Result>(work: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => this.#stop.abort(new Error('the server is silent')), SILENCE_MILLISECONDS);
    return work.finally(() => clearTimeout(timer));
  }
}

function statusFailure({ status, statusText }: Response): Unreachable {
  const Failure = status >= 500 || PASSING_STATUSES.includes(status) ? Interrupted : Unreachable;
  return new Failure(`the server answered ${status} ${statusText}`.trim());
}

export class WebRanges implements ByteRanges {
  size: number | undefined;
  readonly #url: string | URL;
  readonly #limits: Limits;
  readonly #warn: (cause: string) => void;
  #hasRanges = true;
  #hasAnswered = false;
  /** Of the whole file, from a host that serves no ranges. */
  #whole: Promise<Download> | undefined;

  constructor(url: string | URL, limits: Limits, warn: (cause: string) => void) {
    this.#url = url;
    this.#limits = limits;
    this.#warn = warn;
  }

  async read(start: number, end: number, options: RangeOptions = {}): Promise<Uint8Array> {
    try {
      const readPart = (): Promise<Uint8Array | undefined> => this.#readPart(start, end, options);
      const part = this.#hasRanges
        ? await readPart().catch((failure) => this.#recover(failure, readPart, options))
        : undefined;
      this.#hasAnswered = true;
      return part ?? (await this.#readFromWhole(start, end));
    } catch (cause) {
      if (cause instanceof Unreachable) throw cause;
      throw new Interrupted(`the request failed (${(cause as Error).message})${this.#advice()}`, { cause });
    }
  }

  /** A browser refuses a range of a file that is stored compressed, and gives no reason. It takes the whole. */
  async #recover(
    failure: unknown,
    readPart: () => Promise<Uint8Array | undefined>,
    { signal }: RangeOptions,
  ): Promise<Uint8Array | undefined> {
    if (this.#hasAnswered || !(failure instanceof TypeError)) throw failure;
    const whole = new Download();
    const response = await whole.open(this.#url, { signal }).finally(() => whole.cancel());
    if (!response.ok) throw statusFailure(response);
    return readPart().catch((again) => {
      if (!(again instanceof TypeError)) throw again;
      return void this.#doWithoutRanges(COMPRESSED);
    });
  }

  /** A browser gives no reason for a reply that it has refused. */
  #advice(): string {
    const page = globalThis.location;
    if (!page || new URL(this.#url, page.href).origin === page.origin) return '';
    return '; a server on another origin must send Access-Control-Allow-Origin';
  }

  /** Resolves to nothing if it shows that the host serves no usable ranges. */
  async #readPart(
    start: number,
    end: number,
    { isFresh, signal }: RangeOptions,
  ): Promise<Uint8Array | undefined> {
    const download = new Download();
    const headers = { Range: `bytes=${start}-${end - 1}` };
    const response = await download.open(this.#url, {
      headers,
      cache: isFresh ? 'reload' : 'default',
      signal,
    });
    if (response.ok && response.status !== PARTIAL_CONTENT) {
      this.#doWithoutRanges('the server ignores the header Range');
      if (this.#whole) download.cancel();
      else this.#whole = Promise.resolve(this.#keepReading(download));
      return undefined;
    }

    try {
      if (response.status === RANGE_NOT_SATISFIABLE) return new Uint8Array();
      if (!response.ok) throw statusFailure(response);
      const isEncoded = (response.headers.get('content-encoding') ?? 'identity') !== 'identity';
      const reading = download.upTo(end - start + 1);
      const bytes = await (isEncoded ? reading.catch(() => new Uint8Array()) : reading);
      const sentBytes = Number(response.headers.get('content-length') ?? bytes.length);
      // A range of a compressed file unpacks to another length, if it unpacks at all.
      if (
        bytes.length !== end - start &&
        (isEncoded || bytes.length !== sentBytes || sentBytes > end - start)
      ) {
        this.#doWithoutRanges(COMPRESSED);
        return undefined;
      }
      const total = /\/(\d+)$/.exec(response.headers.get('content-range') ?? '');
      if (total && !isEncoded) this.size ??= Number(total[1]);
      return bytes;
    } finally {
      download.cancel();
    }
  }

  #doWithoutRanges(cause: string): void {
    if (this.#hasRanges) this.#warn(`${cause}, so the whole file is downloaded and kept in memory`);
    this.#hasRanges = false;
  }

  /** A server drops a connection that stands still. */
  #keepReading(download: Download): Download {
    download.upTo(limitOf(this.#limits, 'maxBytes')).then(
      () => download.cancel(),
      () => {},
    );
    return download;
  }

  async #readFromWhole(start: number, end: number): Promise<Uint8Array> {
    if (end > limitOf(this.#limits, 'maxBytes')) throw new Unreachable(beyond(this.#limits, 'maxBytes'));
    const open = async (download: Download): Promise<Download> => {
      const response = await download.open(this.#url, {});
      if (response.ok) return this.#keepReading(download);
      download.cancel();
      throw statusFailure(response);
    };
    this.#whole ??= open(new Download());
    const whole = this.#whole;
    try {
      return (await (await whole).upTo(end)).slice(start, end);
    } catch (error) {
      if (this.#whole === whole) this.#whole = undefined;
      throw error;
    }
  }
}
