import cluster from '../../../shaders/common/cluster.wgsl';
import { ZminError } from '../../errors.ts';
import { maxBindingBytes, mebibytes } from '../../gpu/buffers.ts';
import { type Range, RangeAllocator } from '../../gpu/range-allocator.ts';
import { StagedBuffer } from './staged-buffer.ts';

const { PAGE_BITS } = cluster.constants;
const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const MAX_PAGES = 2 ** (32 - PAGE_BITS);
/** Words are stored in chunks of up to this share of a page, which bounds what a full page wastes. */
const CHUNKS_PER_PAGE = 16;

interface Page {
  number: number;
  words: StagedBuffer;
  staging: Uint32Array;
  allocator: RangeAllocator;
}

interface Chunk {
  page: Page;
  range: Range;
}

export interface StoredWords {
  /** Of each block. */
  addresses: number[];
  chunks: Chunk[];
}

/** The triangles and vertices of clusters, in as many buffers as they need. */
export class PageStore {
  readonly #device: GPUDevice;
  readonly #pageWords: number;
  readonly #pages: Page[] = [];

  constructor(device: GPUDevice, pageBytes = Infinity) {
    this.#device = device;
    this.#pageWords = Math.min(2 ** PAGE_BITS, Math.min(pageBytes, maxBindingBytes(device)) / WORD_BYTES);
    this.#addPage(0);
  }

  get buffers(): GPUBuffer[] {
    return this.#pages.map((page) => page.words.buffer);
  }

  /** Keeps each block in one piece. Calls `makeRoom` before it takes more memory from the device. */
  store(blocks: Uint32Array[], makeRoom: () => void): StoredWords {
    const stored: StoredWords = { addresses: [], chunks: [] };
    let wordsToCome = blocks.reduce((sum, { length }) => sum + length, 0);
    try {
      for (let first = 0, end = 1; first < blocks.length; first = end++) {
        let { length } = blocks[first];
        while (end < blocks.length && length + blocks[end].length <= this.#pageWords / CHUNKS_PER_PAGE)
          length += blocks[end++].length;
        const chunk = this.#allocate(length, wordsToCome, makeRoom);
        stored.chunks.push(chunk);
        wordsToCome -= length;
        const { number, words, staging } = chunk.page;
        for (let i = first, at = chunk.range.start; i < end; at += blocks[i++].length) {
          staging.set(blocks[i], words.stage(at, blocks[i].length));
          stored.addresses.push(number * 2 ** PAGE_BITS + at);
        }
      }
    } catch (error) {
      this.release(stored);
      throw error;
    }
    return stored;
  }

  release({ chunks }: StoredWords): void {
    for (const { page, range } of chunks) page.allocator.free(range);
  }

  flush(): void {
    for (const page of this.#pages) page.words.flush();
  }

  destroy(): void {
    for (const page of this.#pages) page.words.destroy();
  }

  /** Prefers room that exists, then a larger page, then a new one. A page grows once for all `wordsToCome`. */
  #allocate(length: number, wordsToCome: number, makeRoom: () => void): Chunk {
    const search = (mayGrow: boolean): Chunk | undefined => {
      for (const page of this.#pages) {
        const range = page.allocator.allocate(length, mayGrow ? Infinity : page.words.capacity);
        if (!range) continue;
        if (mayGrow) page.words.reserve(Math.min(range.start + wordsToCome, this.#pageWords), 'keep');
        return { page, range };
      }
      return undefined;
    };
    const existing = search(false);
    if (existing) return existing;
    makeRoom();
    const grown = search(false) ?? search(true);
    if (grown) return grown;
    this.#addPage(wordsToCome);
    return search(true) as Chunk;
  }

  #addPage(wordsToCome: number): void {
    const number = this.#pages.length;
    if (number === MAX_PAGES) {
      const limit = MAX_PAGES * this.#pageWords * WORD_BYTES;
      throw new ZminError(
        'limit',
        `the scene's meshes need ${mebibytes(limit + wordsToCome * WORD_BYTES)} or more, but a renderer's limit is ${mebibytes(limit)}`,
      );
    }
    const words = new StagedBuffer(this.#device, 'words of geometry', WORD_BYTES, this.#pageWords);
    this.#device.queue.writeBuffer(words.buffer, 0, Uint32Array.of(number));
    this.#pages.push({
      number,
      words,
      staging: new Uint32Array(words.staging),
      allocator: new RangeAllocator(1, this.#pageWords),
    });
  }
}
