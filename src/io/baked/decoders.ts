// Decodes pages in a few workers, which all baked files share. Where there are none, it takes turns on this thread.

import { pacer } from '../loading/pacing.ts';
import { canStartWorkers, startWorker } from '../loading/start-worker.ts';
import type { Bodies, DecodeOrder, DecodeResult } from './decode-order.ts';
import { Damage } from './format.ts';

/** Together they decode faster than most links deliver. */
const MAX_WORKERS = 4;
/** A few milliseconds of work, so that the messages of tiny pages cost little. */
const BATCH_BYTES = 2 ** 15;
const IDLE_MILLISECONDS = 10_000;

interface Waiting {
  order: DecodeOrder;
  settle(result: DecodeResult): void;
}

const waiting: Waiting[] = [];
let laneCount = 0;
/** Each with the timer that ends it. */
const idleWorkers = new Map<Worker, ReturnType<typeof setTimeout>>();

async function takeWorker(): Promise<Worker | undefined> {
  for (const [worker, timer] of idleWorkers) {
    clearTimeout(timer);
    idleWorkers.delete(worker);
    return worker;
  }
  return canStartWorkers() ? startWorker(await import('./decode-worker.ts?worker&inline')) : undefined;
}

function putAside(worker: Worker): void {
  const end = (): void => {
    idleWorkers.delete(worker);
    worker.terminate();
  };
  idleWorkers.set(worker, setTimeout(end, IDLE_MILLISECONDS));
}

/** Lets a worker start while the first bytes are on their way. */
export async function prepareDecoder(): Promise<void> {
  const worker = await takeWorker().catch(() => undefined);
  if (worker) putAside(worker);
}

function takeBatch(): Waiting[] {
  let count = 0;
  for (let bytes = 0; count < waiting.length && bytes < BATCH_BYTES; count++)
    bytes += waiting[count].order.bytes.length;
  return waiting.splice(0, count);
}

function decodeIn(worker: Worker, orders: DecodeOrder[]): Promise<DecodeResult[]> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<DecodeResult[]>) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.postMessage(orders);
  });
}

async function decodeHere(orders: DecodeOrder[]): Promise<DecodeResult[]> {
  const { carryOut } = await import('./decode-order.ts');
  await pacer(undefined)();
  return Promise.all(orders.map(carryOut));
}

async function runLane(): Promise<void> {
  laneCount++;
  // If the worker's script cannot be had, that of `decodeHere` tells why.
  const worker = await takeWorker().catch(() => undefined);
  while (waiting.length > 0) {
    const batch = takeBatch();
    if (worker && waiting.length > 0) addLane();
    const orders = batch.map(({ order }) => order);
    const results = await (worker ? decodeIn(worker, orders) : decodeHere(orders)).catch((error: unknown) =>
      orders.map(() => ({ error })),
    );
    for (const [i, { settle }] of batch.entries()) settle(results[i]);
  }
  laneCount--;
  if (worker) putAside(worker);
}

function addLane(): void {
  if (laneCount < Math.min(MAX_WORKERS, navigator.hardwareConcurrency)) void runLane();
}

/** Rejects with a `Damage` if the bytes make no sense. */
export async function decode<Kind extends keyof Bodies>(
  order: DecodeOrder<Kind> & { kind: Kind },
): Promise<Bodies[Kind][1]> {
  const result = await new Promise<DecodeResult>((settle) => {
    waiting.push({ order: order as DecodeOrder, settle });
    if (laneCount === 0) void runLane();
  });
  if ('decoded' in result) return result.decoded;
  throw 'damage' in result ? new Damage(result.damage) : result.error;
}
