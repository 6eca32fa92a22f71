// Gets the bytes of pages from a file: the most urgent first, neighbours together, each checked.

import type { ZminError } from '../../errors.ts';
import type { FileReport } from '../file-report.ts';
import { type ByteRanges, Unreachable } from '../input/input-file.ts';
import { checksumOf, HEADER_BYTES } from './format.ts';

/** As many as a browser opens to one host. */
const MAX_REQUESTS = 6;
/** A request for more would hold up urgent pages on a slow link. */
const MAX_REQUEST_BYTES = 2 ** 18;
/** Fetching so much for nothing costs about as much as the headers of another request. */
const MAX_GAP_BYTES = 2 ** 11;
/** Each wait is twice as long as the one before. */
const RETRIES = 5;
export const FIRST_RETRY_MILLISECONDS = 250;

export interface PageOrder {
  start: number;
  end: number;
  checksum: number;
  /** These two may change while it waits. */
  priority: number;
  readonly isWanted: boolean;
}

interface Waiting {
  order: PageOrder;
  resolve(bytes: Uint8Array | undefined): void;
  reject(error: unknown): void;
}

/** Tries again after each `Unreachable` that `mayPass`, with longer and longer waits. */
export async function withRetries<Result>(
  work: () => Promise<Result>,
  mayPass: (failure: Unreachable) => boolean,
  firstMilliseconds: number,
  retries = RETRIES,
): Promise<Result> {
  for (let failures = 0; ; failures++) {
    try {
      return await work();
    } catch (failure) {
      if (!(failure instanceof Unreachable && failures < retries && mayPass(failure))) throw failure;
      await new Promise((resolve) => setTimeout(resolve, firstMilliseconds * 2 ** failures));
    }
  }
}

export class PageQueue {
  readonly #ranges: ByteRanges;
  /** The start of the file, as it was when it was opened. */
  readonly #head: Uint8Array;
  readonly #report: FileReport;
  readonly #firstRetryMilliseconds: number;
  #waiting: Waiting[] = [];
  #requestCount = 0;
  #isPumpDue = false;
  /** By the page's start. Asking again would not help. */
  readonly #damaged = new Map<number, ZminError>();
  #replaced: ZminError | undefined;

  constructor(ranges: ByteRanges, head: Uint8Array, report: FileReport, firstRetryMilliseconds: number) {
    this.#ranges = ranges;
    this.#head = head;
    this.#report = report;
    this.#firstRetryMilliseconds = firstRetryMilliseconds;
  }

  /** Resolves to nothing if the page is no longer wanted when its turn comes. */
  async fetch(order: PageOrder): Promise<Uint8Array | undefined> {
    const failure = this.#damaged.get(order.start);
    if (failure) throw failure;
    if (order.end <= this.#head.length) {
      const bytes = this.#head.slice(order.start, order.end);
      if (checksumOf(bytes) === order.checksum) return bytes;
    }
    if (this.#replaced) throw this.#replaced;
    // Later, so that all that a frame asks for is there to be put in order.
    if (!this.#isPumpDue) queueMicrotask(() => this.#pump());
    this.#isPumpDue = true;
    return new Promise((resolve, reject) => this.#waiting.push({ order, resolve, reject }));
  }

  #pump(): void {
    this.#isPumpDue = false;
    for (const { order, resolve } of this.#waiting) if (!order.isWanted) resolve(undefined);
    this.#waiting = this.#waiting
      .filter(({ order }) => order.isWanted)
      .sort((a, b) => a.order.start - b.order.start);
    while (this.#requestCount < MAX_REQUESTS && this.#waiting.length > 0) {
      const run = this.#takeRun();
      this.#requestCount++;
      this.#deliver(run)
        .catch((cause: unknown) => {
          const error =
            cause instanceof Unreachable ? this.#report.error(cause.message, undefined, { cause }) : cause;
          for (const { reject } of run) reject(error);
        })
        .finally(() => {
          this.#requestCount--;
          this.#pump();
        });
    }
  }

  /** The most urgent page, and those that lie on either side of it. */
  #takeRun(): Waiting[] {
    const orders = this.#waiting.map(({ order }) => order);
    let first = orders.reduce((best, { priority }, i) => (priority > orders[best].priority ? i : best), 0);
    let last = first;
    const joins = (before: number, from: number, to: number): boolean =>
      orders[before + 1].start - orders[before].end <= MAX_GAP_BYTES &&
      orders[to].end - orders[from].start <= MAX_REQUEST_BYTES;
    while (last + 1 < orders.length && joins(last, first, last + 1)) last++;
    while (first > 0 && joins(first - 1, first - 1, last)) first--;
    return this.#waiting.splice(first, last - first + 1);
  }

  /** Bytes that are wrong may come from a stale cache, so they get one more try. */
  async #deliver(run: Waiting[], isFresh = false): Promise<void> {
    const { start } = run[0].order;
    const end = run.reduce((most, { order }) => Math.max(most, order.end), start);
    const isWanted = (): boolean => run.some(({ order }) => order.isWanted);
    const read = (from: number, to: number, fresh: boolean): Promise<Uint8Array> =>
      withRetries(
        () => this.#ranges.read(from, to, { isFresh: fresh }),
        isWanted,
        this.#firstRetryMilliseconds,
      );

    if (this.#replaced) throw this.#replaced;
    const bytes = await read(start, end, isFresh);
    const wrong = run.filter(({ order, resolve }) => {
      const own = bytes.slice(order.start - start, order.end - start);
      const isRight = own.length === order.end - order.start && checksumOf(own) === order.checksum;
      if (isRight) resolve(own);
      return !isRight;
    });
    if (wrong.length === 0) return;
    if (!isFresh) return this.#deliver(wrong, true);

    const header = await read(0, HEADER_BYTES, true);
    if (this.#head.subarray(0, HEADER_BYTES).some((byte, at) => header[at] !== byte)) {
      this.#replaced ??= this.#report.error('the file has been replaced since it was opened; load it again');
      throw this.#replaced;
    }
    for (const { order, reject } of wrong) {
      const cause =
        start + bytes.length < order.end
          ? 'the file is cut short'
          : 'a page is damaged: its checksum is wrong';
      const error = this.#report.error(cause, { place: `byte ${order.start}` });
      this.#damaged.set(order.start, error);
      reject(error);
    }
  }
}
