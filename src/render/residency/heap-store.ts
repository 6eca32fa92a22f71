import cluster from '../../../shaders/common/cluster.wgsl';
import { ZminError } from '../../errors.ts';
import { maxBindingBytes, mebibytes } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { HEAP_BITS } = cluster.constants;
const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const MAX_HEAPS = 2 ** (32 - HEAP_BITS);
/** Words are stored in chunks of up to this share of a heap, which bounds what a full heap wastes. */
const CHUNKS_PER_HEAP = 16;

interface Heap {
  number: number;
  words: StagedBuffer;
  staging: Uint32Array;
  allocator: RangeAllocator;
}

interface Chunk {
  heap: Heap;
  range: Range;
}

export interface StoredWords {
  /** Of each block. */
  addresses: number[];
  chunks: Chunk[];
}

/** The triangles and vertices of clusters, in as many buffers as they need. */
export class HeapStore {
  readonly #device: GPUDevice;
  readonly #heapWords: number;
  readonly #heaps: Heap[] = [];

  constructor(device: GPUDevice, heapBytes = Infinity) {
    this.#device = device;
    this.#heapWords = Math.min(2 ** HEAP_BITS, Math.min(heapBytes, maxBindingBytes(device)) / WORD_BYTES);
    this.#addHeap(0);
  }

  get buffers(): GPUBuffer[] {
    return this.#heaps.map((heap) => heap.words.buffer);
  }

  /**
   * Keeps each block in one piece. Calls `makeRoom` before it takes more memory from the device, and then takes no
   * more than `maxSpareWords` beyond its need.
   */
  store(blocks: Uint32Array[], makeRoom: () => void, maxSpareWords = Infinity): StoredWords {
    const stored: StoredWords = { addresses: [], chunks: [] };
    let wordsToCome = blocks.reduce((sum, { length }) => sum + length, 0);
    try {
      for (let first = 0, end = 1; first < blocks.length; first = end++) {
        let { length } = blocks[first];
        while (end < blocks.length && length + blocks[end].length <= this.#heapWords / CHUNKS_PER_HEAP)
          length += blocks[end++].length;
        const chunk = this.#allocate(length, wordsToCome, makeRoom, maxSpareWords);
        stored.chunks.push(chunk);
        wordsToCome -= length;
        const { number, words, staging } = chunk.heap;
        for (let i = first, at = chunk.range.start; i < end; at += blocks[i++].length) {
          staging.set(blocks[i], words.stage(at, blocks[i].length));
          stored.addresses.push(number * 2 ** HEAP_BITS + at);
        }
      }
    } catch (error) {
      this.release(stored);
      throw error;
    }
    return stored;
  }

  release({ chunks }: StoredWords): void {
    for (const { heap, range } of chunks) heap.allocator.free(range);
  }

  flush(): void {
    for (const heap of this.#heaps) heap.words.flush();
  }

  destroy(): void {
    for (const heap of this.#heaps) heap.words.destroy();
  }

  /** Prefers room that exists, then a larger heap, then a new one. A heap grows once for all `wordsToCome`. */
  #allocate(length: number, wordsToCome: number, makeRoom: () => void, maxSpareWords: number): Chunk {
    const search = (mayGrow: boolean): Chunk | undefined => {
      for (const heap of this.#heaps) {
        const range = heap.allocator.allocate(length, mayGrow ? Infinity : heap.words.capacity);
        if (!range) continue;
        if (mayGrow)
          heap.words.reserve(Math.min(range.start + wordsToCome, this.#heapWords), 'keep', maxSpareWords);
        return { heap, range };
      }
      return undefined;
    };
    const existing = search(false);
    if (existing) return existing;
    makeRoom();
    const grown = search(false) ?? search(true);
    if (grown) return grown;
    this.#addHeap(wordsToCome);
    return search(true) as Chunk;
  }

  #addHeap(wordsToCome: number): void {
    const number = this.#heaps.length;
    if (number === MAX_HEAPS) {
      const limit = MAX_HEAPS * this.#heapWords * WORD_BYTES;
      throw new ZminError(
        'limit',
        `the scene's meshes need ${mebibytes(limit + wordsToCome * WORD_BYTES)} or more, but a renderer's limit is ${mebibytes(limit)}`,
      );
    }
    const words = new StagedBuffer(this.#device, 'words of geometry', WORD_BYTES, this.#heapWords);
    this.#device.queue.writeBuffer(words.buffer, 0, Uint32Array.of(number));
    this.#heaps.push({
      number,
      words,
      staging: new Uint32Array(words.staging),
      allocator: new RangeAllocator(1, this.#heapWords),
    });
  }
}
