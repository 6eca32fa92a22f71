import type { FieldLayout, StructLayout } from './shader.ts';

export type StructValues<Field extends string = string> = Partial<Record<Field, number | ArrayLike<number>>>;

const WORD_BYTES = 4;

/** Host memory for an array of WGSL structs, laid out by reflection. */
export class StructArray<Field extends string = string> {
  readonly bytes: ArrayBuffer;
  readonly #layout: StructLayout<Field>;
  readonly #views: { f32: Float32Array; i32: Int32Array; u32: Uint32Array };

  constructor(layout: StructLayout<Field>, content: number | ArrayBuffer = 1) {
    this.bytes = typeof content === 'number' ? new ArrayBuffer(layout.size * content) : content;
    this.#layout = layout;
    this.#views = {
      f32: new Float32Array(this.bytes),
      i32: new Int32Array(this.bytes),
      u32: new Uint32Array(this.bytes),
    };
  }

  /** Fields that are left out keep their value, which starts as zero. */
  set(values: StructValues<Field>, index = 0): this {
    for (const name in values) {
      const value = values[name] as number | ArrayLike<number>;
      const { offset, size, scalar } = this.#field(name);
      const count = typeof value === 'number' ? 1 : value.length;
      if (count * WORD_BYTES !== size)
        throw new Error(`${this.#layout.name}.${name} does not hold ${count} numbers`);
      const at = (index * this.#layout.size + offset) / WORD_BYTES;
      if (typeof value === 'number') this.#views[scalar][at] = value;
      else for (let i = 0, view = this.#views[scalar]; i < count; i++) view[at + i] = value[i];
    }
    return this;
  }

  get(name: Field, index = 0): Float32Array | Int32Array | Uint32Array {
    const { offset, size, scalar } = this.#field(name);
    const at = (index * this.#layout.size + offset) / WORD_BYTES;
    return this.#views[scalar].subarray(at, at + size / WORD_BYTES);
  }

  #field(name: Field): Required<FieldLayout> {
    const field = this.#layout.fields[name];
    if (!field?.scalar) throw new Error(`${this.#layout.name} has no numeric field ${name}`);
    return field as Required<FieldLayout>;
  }
}

/** What rounding to f32 takes from each value. Uploaded beside it, the two carry 48 bits. */
export function roundingErrors(values: ArrayLike<number>): number[] {
  const errors: number[] = [];
  for (let i = 0; i < values.length; i++) errors.push(values[i] - Math.fround(values[i]));
  return errors;
}
