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

export function copyRange(from: ArrayLike<number>, to: Numbers, start: number, end: number): void {
  if (ArrayBuffer.isView(from)) to.set((from as Numbers).subarray(start, end), start);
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
