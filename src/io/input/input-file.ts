export type Content = Uint8Array | ReadableStream<Uint8Array>;

/** A file on disk, on a server or in memory, and the way to those that it names. */
export interface InputFile {
  /** What messages call it. No two files of a model have the same name. */
  name: string;
  /** Whether it was found only by dropping or changing the folders of the path that named it. */
  isGuess?: boolean;
  /** How many archives it lies within. Default: 0. */
  nesting?: number;
  /** Its size, where that is known before it is opened. */
  byteCount?: number;
  /** Rejects with an `Unreachable`, as does `find`. */
  open(): Promise<Content>;
  /** The same bytes, to be read at any place. A stream or a pipe has none. `warn` hears if that is slow. */
  ranges?(warn: (cause: string) => void): Promise<ByteRanges | undefined>;
  /** The file that a path or URL in this one means, however a careless exporter spelled it. */
  find(reference: string): Promise<InputFile>;
}

/** Why a file cannot be had, without its name. */
export class Unreachable extends Error {}

/** A file that can be read at any place, for as long as a model that came from it is in use. */
export interface ByteRanges {
  /** Known after the first read, if at all. */
  readonly size?: number;
  /** It gives fewer bytes where the file ends, and rejects with an `Unreachable`. */
  read(start: number, end: number, options?: RangeOptions): Promise<Uint8Array>;
}

export interface RangeOptions {
  /** What a cache holds may be stale, and is not to be used. */
  isFresh?: boolean;
  signal?: AbortSignal;
}

/** A failure that the next try may not have. */
export class Interrupted extends Unreachable {}
