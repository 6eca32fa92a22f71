export type FloatArray = Float32Array | Float64Array;

const FIRST_CAPACITY = 256;

/** A typed array that grows with the data, so that no count in a file decides an allocation. */
export class GrowingArray<Values extends FloatArray | Uint32Array> {
  length = 0;
  private values: Values;
  private readonly Type: new (
    length: number,
  ) => Values;

  constructor(Type: new (length: number) => Values) {
    this.Type = Type;
    this.values = new Type(FIRST_CAPACITY);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  /** A copy without the spare capacity. */
  toArray(): Values {
    return this.values.slice(0, this.length) as Values;
  }

  private grow(): void {
    const larger = new this.Type(2 * this.length);
    larger.set(this.values);
    this.values = larger;
  }
}
