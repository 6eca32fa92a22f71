import type { MeshSource } from './mesh-source.ts';

/** Numbers the vertices of one small piece of a mesh after another, at a cost that follows the piece. */
export class Renumbering {
  /** One more than the number in the piece, so that 0 is none. */
  readonly #numbers: Uint32Array;
  /** Room for the old numbers. */
  readonly #vertices: Uint32Array;

  constructor(vertexCount: number) {
    this.#numbers = new Uint32Array(vertexCount);
    this.#vertices = new Uint32Array(vertexCount);
  }

  /** Rewrites `indices` to count from 0 in order of first use, and returns each new vertex's old number. */
  compact(indices: Uint32Array): Uint32Array {
    const numbers = this.#numbers;
    const vertices = this.#vertices;
    let count = 0;
    for (let i = 0; i < indices.length; i++) {
      const vertex = indices[i];
      if (numbers[vertex] === 0) {
        vertices[count++] = vertex;
        numbers[vertex] = count;
      }
      indices[i] = numbers[vertex] - 1;
    }
    for (let i = 0; i < count; i++) numbers[vertices[i]] = 0;
    return vertices.slice(0, count);
  }
}

export function numbersBelow(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** Copies the three values of each chosen vertex or triangle to `picked`. */
function pickTriples<Values extends Float32Array | Uint32Array>(
  values: Values,
  chosen: Uint32Array,
  picked: Values,
): Values {
  for (let i = 0; i < chosen.length; i++) {
    const at = 3 * chosen[i];
    picked[3 * i] = values[at];
    picked[3 * i + 1] = values[at + 1];
    picked[3 * i + 2] = values[at + 2];
  }
  return picked;
}

export function pickCorners(corners: Uint32Array, triangles: Uint32Array): Uint32Array {
  return pickTriples(corners, triangles, new Uint32Array(3 * triangles.length));
}

export function pickPositions(positions: Float32Array, vertices: Uint32Array): Float32Array {
  return pickTriples(positions, vertices, new Float32Array(3 * vertices.length));
}

export function pickValues(values: ArrayLike<number>, chosen: Uint32Array): Uint32Array {
  const picked = new Uint32Array(chosen.length);
  for (let i = 0; i < chosen.length; i++) picked[i] = values[chosen[i]];
  return picked;
}

/** The chosen ones of `rowCount` rows of equal length. */
export function pickRows(words: Uint32Array, rowCount: number, chosen: Uint32Array): Uint32Array {
  const width = words.length / rowCount;
  const picked = new Uint32Array(width * chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    for (let word = 0; word < width; word++) picked[width * i + word] = words[width * chosen[i] + word];
  }
  return picked;
}

/** 1 for each vertex that a triangle, a line or a point has. */
export function usedVertices({ positions, indices = [], lines = [], points = [] }: MeshSource): Uint8Array {
  const isUsed = new Uint8Array(positions.length / 3);
  for (const corners of [indices, lines, points]) {
    for (let i = 0; i < corners.length; i++) isUsed[corners[i]] = 1;
  }
  return isUsed;
}

export function concatenate<Whole extends Uint8Array | Uint32Array | Float32Array>(
  Type: new (length: number) => Whole,
  pieces: ArrayLike<number>[],
): Whole {
  const whole = new Type(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Of `count` ascending values, the place of the last that is no greater than `value`. */
export function lastAtOrBelow(count: number, valueAt: (place: number) => number, value: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
