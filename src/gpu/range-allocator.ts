export interface Range {
  start: number;
  length: number;
}

/** Hands out ranges of the numbers from `start` up to `end`, lowest first. */
export class RangeAllocator {
  /** In ascending order, and never touching. */
  readonly #gaps: Range[];

  constructor(start: number, end: number) {
    this.#gaps = [{ start, length: end - start }];
  }

  /** Returns nothing unless there is room that ends at or below `ceiling`. */
  allocate(length: number, ceiling = Infinity): Range | undefined {
    const index = this.#gaps.findIndex((gap) => gap.length >= length);
    const gap = this.#gaps[index];
    if (!gap || gap.start + length > ceiling) return undefined;
    const range = { start: gap.start, length };
    gap.start += length;
    gap.length -= length;
    if (gap.length === 0) this.#gaps.splice(index, 1);
    return range;
  }

  free({ start, length }: Range): void {
    if (length === 0) return;
    const index = this.#gaps.findLastIndex((gap) => gap.start < start) + 1;
    this.#gaps.splice(index, 0, { start, length });
    this.#joinWithNext(index);
    this.#joinWithNext(index - 1);
  }

  #joinWithNext(index: number): void {
    const [gap, next] = [this.#gaps[index], this.#gaps[index + 1]];
    if (!gap || !next || gap.start + gap.length !== next.start) return;
    gap.length += next.length;
    this.#gaps.splice(index + 1, 1);
  }
}
