export type FloatArray = Float32Array | Float64Array;

const FIRST_BLOCK_LENGTH = 2 ** 8;
const LAST_BLOCK_LENGTH = 2 ** 18;

/**
 * A typed array that grows with the data, so that no count in a file decides an allocation. It adds
 * blocks and moves none, which keeps its memory in proportion to its length.
 */
export class GrowingArray<Values extends FloatArray | Uint32Array> {
  private readonly Type: new (
    length: number,
  ) => Values;
  private readonly fullBlocks: Values[] = [];
  private fullLength = 0;
  private block: Values;
  private used = 0;

  constructor(Type: new (length: number) => Values) {
    this.Type = Type;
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
      this.block = this.fullBlocks.pop() as Values;
      this.used = this.block.length;
      this.fullLength -= this.used;
    }
    this.used = Math.min(this.used, length - this.fullLength);
  }

  /** Hands over the values in one array, and is then empty. */
  take(): Values {
    const whole = new this.Type(this.length);
    whole.set(this.block.subarray(0, this.used), this.fullLength);
    let at = 0;
    for (const block of this.fullBlocks.splice(0)) {
      whole.set(block, at);
      at += block.length;
    }
    this.fullLength = 0;
    this.used = 0;
    return whole;
  }

  private addBlock(): void {
    this.fullBlocks.push(this.block);
    this.fullLength += this.used;
    this.block = new this.Type(Math.min(2 * this.used, LAST_BLOCK_LENGTH));
    this.used = 0;
  }
}
