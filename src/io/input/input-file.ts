export type Content = Uint8Array | ReadableStream<Uint8Array>;

/** A file on disk, on a server or in memory, and the way to those that it names. */
export interface InputFile {
  /** What messages call it. No two files of a model have the same name. */
  name: string;
  /** Whether it was found only by dropping or changing the folders of the path that named it. */
  isGuess?: boolean;
  /** Rejects with an `Unreachable`, as does `find`. */
  open(): Promise<Content>;
  /** The file that a path or URL in this one means, however a careless exporter spelled it. */
  find(reference: string): Promise<InputFile>;
}

/** Why a file cannot be had, without its name. */
export class Unreachable extends Error {}
