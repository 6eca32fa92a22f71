/** Work on long arrays that yields after each slice, so that its caller can let a page breathe. */
export type Sliced<Result> = Generator<void, Result, void>;

type Numbers = Float32Array | Float64Array | Uint32Array | Uint8Array;

/** A few milliseconds of copying. An array no longer than this is done without a yield. */
const SLICE_LENGTH = 2 ** 20;

export function* inSlices(length: number, work: (start: number, end: number) => void): Sliced<void> {
  for (let start = 0; start < length; start += SLICE_LENGTH) {
    if (start > 0) yield;
    work(start, Math.min(length, start + SLICE_LENGTH));
  }
}

/** The same for rows, each of which is as much work as `rowLength` numbers. */
export function* inRowSlices(rows: number, rowLength: number, work: (row: number) => void): Sliced<void> {
  const rowsPerSlice = Math.ceil(SLICE_LENGTH / rowLength);
  for (let row = 0; row < rows; row++) {
    if (row > 0 && row % rowsPerSlice === 0) yield;
    work(row);
  }
}

export function copyRange(from: ArrayLike<number>, to: Numbers, start: number, end: number): void {
  if (end - start === to.length) to.set(from);
  else if (ArrayBuffer.isView(from)) to.set((from as Numbers).subarray(start, end), start);
  else for (let i = start; i < end; i++) to[i] = from[i];
}

export function* copyOf<Copy extends Numbers>(
  values: ArrayLike<number>,
  Type: new (length: number) => Copy,
): Sliced<Copy> {
  const copy = new Type(values.length);
  yield* inSlices(values.length, (start, end) => copyRange(values, copy, start, end));
  return copy;
}

export interface BuildProgress {
  /** In this order. `levels` is left out if none are built. */
  stage: 'welding' | 'clusters' | 'levels';
  /** Of this stage, rising from 0 to 1. */
  fraction: number;
}

/** A build awaits this between short steps. It may let other work run, or throw to end the build. */
export type Checkpoint = (stage: BuildProgress['stage'], fraction: number) => void | Promise<void>;

/** The checkpoint of one of several meshes that are built in turn. Together they make up one stage. */
export function checkpointAmong(
  checkpoint: Checkpoint,
  stage: BuildProgress['stage'],
  index: number,
  count: number,
): Checkpoint {
  return count === 1 ? checkpoint : () => checkpoint(stage, index / count);
}
