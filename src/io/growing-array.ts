export type FloatArray = Float32Array | Float64Array;
type Numbers = FloatArray | Uint32Array;

/** Somewhere outside memory, where a model of any size can be put down. */
export interface Shelf {
  /** Returns the position of the first byte. */
  put(values: ArrayBufferView): number;
  get(position: number, into: ArrayBufferView): void;
}

/** Numbers that a reader has gathered. They can be had all at once, or a part at a time. */
export interface Column<Values extends Numbers> {
  readonly length: number;
  /** A copy. Both ends lie between whole records. */
  slice(start: number, end: number): Values;
  /** All of it, for the last time. */
  take(): Values;
}

/** Of numbers that follow from their place. */
export function computedColumn(length: number, valueAt: (index: number) => number): Column<Uint32Array> {
  const slice = (start: number, end: number): Uint32Array => {
    const values = new Uint32Array(end - start);
    for (let i = 0; i < values.length; i++) values[i] = valueAt(start + i);
    return values;
  };
  return { length, slice, take: () => slice(0, length) };
}

export function columnOf<Values extends Numbers>(values: Values): Column<Values> {
  return {
    length: values.length,
    slice: (start, end) => values.slice(start, end) as Values,
    take: () => values,
  };
}

/** `convert` may change the values in place. */
export function convertedColumn<Values extends Numbers>(
  column: Column<Values>,
  convert: (values: Values) => Values,
): Column<Values> {
  return {
    length: column.length,
    slice: (start, end) => convert(column.slice(start, end)),
    take: () => convert(column.take()),
  };
}

const FIRST_BLOCK_LENGTH = 2 ** 8;
const LAST_BLOCK_LENGTH = 2 ** 18;

/** `at` is a value's place in a slice that starts at a multiple of four. */
export function everyValue(column: Column<Numbers>, passes: (value: number, at: number) => boolean): boolean {
  for (let start = 0; start < column.length; start += LAST_BLOCK_LENGTH) {
    const values = column.slice(start, Math.min(start + LAST_BLOCK_LENGTH, column.length));
    for (let at = 0; at < values.length; at++) if (!passes(values[at], at)) return false;
  }
  return true;
}

/** Its values, or their position on the shelf. */
interface FullBlock<Values> {
  start: number;
  length: number;
  content: Values | number;
}

/**
 * A typed array that grows with the data, so that no count in a file decides an allocation. It adds
 * blocks and moves none, which keeps its memory in proportion to its length. With a shelf, the large ones go there.
 */
export class GrowingArray<Values extends Numbers> implements Column<Values> {
  private readonly Type: new (
    length: number,
  ) => Values;
  private readonly shelf: Shelf | undefined;
  private readonly fullBlocks: FullBlock<Values>[] = [];
  private fullLength = 0;
  private block: Values;
  private used = 0;

  constructor(Type: new (length: number) => Values, shelf?: Shelf) {
    this.Type = Type;
    this.shelf = shelf;
    this.block = new Type(FIRST_BLOCK_LENGTH);
  }

  get length(): number {
    return this.fullLength + this.used;
  }

  push(value: number): void {
    if (this.used === this.block.length) this.addBlock();
    this.block[this.used++] = value;
  }

  /** Pushes three of `source`'s values, at less cost than three calls. */
  pushThree(source: ArrayLike<number>, first: number, second: number, third: number): void {
    const { block, used } = this;
    if (used + 3 > block.length) {
      for (const index of [first, second, third]) this.push(source[index]);
      return;
    }
    block[used] = source[first];
    block[used + 1] = source[second];
    block[used + 2] = source[third];
    this.used = used + 3;
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  /** Drops what lies beyond `length`. */
  truncate(length: number): void {
    while (this.fullLength > length) {
      const { start } = this.fullBlocks.at(-1) as FullBlock<Values>;
      this.block = this.slice(start, this.fullLength);
      this.fullBlocks.pop();
      [this.used, this.fullLength] = [this.block.length, start];
    }
    this.used = Math.min(this.used, length - this.fullLength);
  }

  slice(start: number, end: number): Values {
    const { fullBlocks, fullLength } = this;
    const values = new this.Type(end - start);
    const open = { start: fullLength, length: this.used, content: this.block };
    // No block is longer than the last length, so none before this one reaches the start.
    for (let i = Math.floor(start / LAST_BLOCK_LENGTH); i <= fullBlocks.length; i++) {
      const { start: first, length, content } = fullBlocks[i] ?? open;
      const [from, to] = [Math.max(start, first), Math.min(end, first + length)];
      if (first >= end) break;
      if (from >= to) continue;
      if (typeof content !== 'number') values.set(content.subarray(from - first, to - first), from - start);
      else
        this.shelf?.get(
          content + (from - first) * values.BYTES_PER_ELEMENT,
          values.subarray(from - start, to - start),
        );
    }
    return values;
  }

  /** Hands over the values in one array, and is then empty. */
  take(): Values {
    const whole = this.slice(0, this.length);
    this.fullBlocks.length = this.fullLength = this.used = 0;
    return whole;
  }

  private addBlock(): void {
    const { block, shelf, used } = this;
    const isShelved = shelf && used === LAST_BLOCK_LENGTH;
    this.fullBlocks.push({
      start: this.fullLength,
      length: used,
      content: isShelved ? shelf.put(block) : block,
    });
    this.fullLength += used;
    if (!isShelved) this.block = new this.Type(Math.min(2 * used, LAST_BLOCK_LENGTH));
    this.used = 0;
  }
}
