// Adaptive binary range coding, after Martin (1979), with the carry handled as in LZMA. A codec is written once,
// against `Coder`: it passes each value in, and goes on with the value that comes back. The encoder gives back
// what it was given, and the decoder what it read.

import { Damage } from './format.ts';

const PROBABILITY_BITS = 15;
const CERTAIN = 1 << PROBABILITY_BITS;
/** A context moves by 1/2 at first, then by 1/3 and so on, since a page is too short to learn slowly. */
const SLOWEST_RATE = 62;
/** A page of any size thus holds a bounded number of decisions for each of its bytes. */
const LEAST_PROBABILITY = 32;
const LEAST_RANGE = 2 ** 24;
const MAX_RAW_BITS = 16;

/** Contexts, each of which learns how likely a 0 is. Below that probability, a byte counts what it has seen. */
export function contexts(count: number): Uint32Array {
  return new Uint32Array(count).fill((CERTAIN / 2) << 8);
}

function learn(model: Uint32Array, context: number, bit: number): void {
  const seen = model[context] & 0xff;
  const probability = model[context] >>> 8;
  const target = bit ? LEAST_PROBABILITY : CERTAIN - LEAST_PROBABILITY;
  const next = probability + (((target - probability) / (seen + 2)) | 0);
  model[context] = (next << 8) | Math.min(seen + 1, SLOWEST_RATE);
}

export interface Coder {
  bit(model: Uint32Array, context: number, bit: number | boolean): number;
  /** Up to 16 bits that are all as likely. */
  raw(count: number, value: number): number;
}

export class Encoder implements Coder {
  readonly #bytes: number[] = [];
  #low = 0;
  #range = 2 ** 32 - 1;

  bit(model: Uint32Array, context: number, given: number | boolean): number {
    const bit = given ? 1 : 0;
    const bound = (this.#range >>> PROBABILITY_BITS) * (model[context] >>> 8);
    this.#narrow(bit * bound, bit ? this.#range - bound : bound);
    learn(model, context, bit);
    return bit;
  }

  raw(count: number, value: number): number {
    const step = this.#range >>> count;
    this.#narrow(value * step, step);
    return value;
  }

  finish(): Uint8Array {
    for (let i = 0; i < 4; i++) this.#shift();
    return new Uint8Array(this.#bytes);
  }

  #narrow(start: number, range: number): void {
    this.#low += start;
    if (this.#low >= 2 ** 32) {
      this.#low -= 2 ** 32;
      for (let at = this.#bytes.length - 1; ++this.#bytes[at] === 256; at--) this.#bytes[at] = 0;
    }
    for (this.#range = range; this.#range < LEAST_RANGE; this.#range *= 256) this.#shift();
  }

  #shift(): void {
    this.#bytes.push(this.#low >>> 24);
    this.#low = (this.#low << 8) >>> 0;
  }
}

export class Decoder implements Coder {
  readonly #bytes: Uint8Array;
  #at = 0;
  /** From the start of the range. */
  #code = 0;
  #range = 2 ** 32 - 1;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    for (let i = 0; i < 4; i++) this.#shift();
  }

  bit(model: Uint32Array, context: number): number {
    const bound = (this.#range >>> PROBABILITY_BITS) * (model[context] >>> 8);
    const bit = this.#code >= bound ? 1 : 0;
    this.#narrow(bit * bound, bit ? this.#range - bound : bound);
    learn(model, context, bit);
    return bit;
  }

  raw(count: number): number {
    const step = this.#range >>> count;
    const value = Math.floor(this.#code / step);
    if (value >= 1 << count) throw new Damage('its code is impossible');
    this.#narrow(value * step, step);
    return value;
  }

  #narrow(start: number, range: number): void {
    this.#code -= start;
    for (this.#range = range; this.#range < LEAST_RANGE; this.#range *= 256) this.#shift();
  }

  #shift(): void {
    if (this.#at === this.#bytes.length) throw new Damage('it ends too soon');
    this.#code = this.#code * 256 + this.#bytes[this.#at++];
  }
}

/** One of a few symbols, as a run of ones. Each place in the run has a context, from `first` on. */
export function codeSymbol(
  coder: Coder,
  model: Uint32Array,
  first: number,
  count: number,
  symbol: number,
): number {
  let found = 0;
  while (found < count - 1 && coder.bit(model, first + found, symbol > found)) found++;
  return found;
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** Codes 32-bit numbers of one kind: their length against the length that is expected, and then their bits. */
export class Integers {
  readonly #coder: Coder;
  readonly #model = contexts(1 + 2 * 32);
  /** In sixteenths, by how much recent lengths went beyond their hints. */
  #excess = 0;

  constructor(coder: Coder) {
    this.#coder = coder;
  }

  /** The `hint` is a length that tends to rise and fall with the value's. */
  unsigned(value: number, hint = 0): number {
    const coder = this.#coder;
    const given = bitLength(value);
    const expected = Math.min(Math.max(hint + ((this.#excess + 8) >> 4), 0), 32);
    const length =
      expected > 0 && coder.bit(this.#model, 0, given < expected)
        ? expected - 1 - codeSymbol(coder, this.#model, 1, expected, expected - 1 - given)
        : expected + codeSymbol(coder, this.#model, 33, 33 - expected, given - expected);
    this.#excess += (16 * (length - hint) - this.#excess + 4) >> 3;

    let result = Math.min(length, 1);
    for (let left = length - 1; left > 0; left -= MAX_RAW_BITS) {
      const count = Math.min(left, MAX_RAW_BITS);
      result = (result << count) | coder.raw(count, (value >>> (left - count)) & ((1 << count) - 1));
    }
    return result >>> 0;
  }

  /** Only the difference from the prediction is coded. It wraps at 32 bits, so any prediction will do. */
  near(prediction: number, value: number, hint = 0): number {
    const difference = (value - prediction) | 0;
    const folded = this.unsigned((difference << 1) ^ (difference >> 31), hint);
    return (prediction + ((folded >>> 1) ^ -(folded & 1))) | 0;
  }

  /** For what a file could lie about. */
  below(limit: number, value: number, what: string): number {
    const result = this.unsigned(value);
    if (result >= limit) throw new Damage(`${what} is out of range`);
    return result;
  }
}
