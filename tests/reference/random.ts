import type { Vector3 } from './vectors.ts';

/** Repeatable random numbers: a counter passed through the finalizer of MurmurHash3. */
export class Random {
  #counter: number;

  constructor(seed: number) {
    this.#counter = scramble(seed);
  }

  /** Uniform, from `least` up to but not including `limit`. */
  between(least: number, limit: number): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    return least + (scramble(this.#counter) / 2 ** 32) * (limit - least);
  }

  /** As likely in one decade as in another. */
  magnitude(least: number, limit: number): number {
    return least * (limit / least) ** this.between(0, 1);
  }

  /** In radians. */
  angle(): number {
    return this.between(0, 2 * Math.PI);
  }

  sign(): number {
    return this.between(-1, 1) < 0 ? -1 : 1;
  }

  /** A point whose coordinates are all within `extent` of zero. */
  point(extent: number): Vector3 {
    return [this.between(-extent, extent), this.between(-extent, extent), this.between(-extent, extent)];
  }
}

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
