import { badArgument, describe } from '../../arguments.ts';
import type { Access } from '../files/access.ts';
import { blobRanges } from '../files/blob-ranges.ts';
import { diskFile, hasDisk } from '../files/disk-file.ts';
import { droppedFiles, listDropped } from '../files/dropped-files.ts';
import { isAddress } from '../files/reference-paths.ts';
import { findOnWeb, webFile } from '../files/web-file.ts';
import { type Content, type InputFile, Unreachable } from '../input/input-file.ts';

/**
 * A URL, a path in Node, the bytes themselves, a stream of them, a `File`, or a set of files: an array, the
 * `files` of an input, or the `dataTransfer` of a drop, which may hold folders.
 */
export type ModelInput =
  | string
  | URL
  | ArrayBuffer
  | ArrayBufferView
  | ReadableStream<Uint8Array>
  | Blob
  | Iterable<File>
  | DataTransfer;

function nameOf(input: string | URL | Blob): string {
  if (input instanceof Blob) return 'name' in input ? String(input.name) : 'model';
  return /^(data|blob):/.test(String(input)) ? 'model' : String(input);
}

function loneFile(content: Content, byteCount: number, name: string, access: Access): InputFile {
  return {
    name,
    open: async () => access.deliver(content, name, byteCount),
    async find(reference) {
      if (isAddress(reference)) return findOnWeb(reference, undefined, access);
      throw new Unreachable("only the model's own file was given; pass its URL, or all its files together");
    },
  };
}

function openOne(input: unknown, name: string | undefined, access: Access): InputFile | undefined {
  if (typeof input === 'string' || input instanceof URL) {
    const open = hasDisk() && !/^(https?|data|blob):/i.test(String(input)) ? diskFile : webFile;
    return open(input, name ?? nameOf(input), access);
  }
  if (input instanceof Blob)
    return {
      ...loneFile(input.stream(), input.size, name ?? nameOf(input), access),
      ranges: async () => blobRanges(input),
    };
  if (input instanceof ReadableStream) return loneFile(input, 0, name ?? 'model', access);
  if (input instanceof ArrayBuffer) return openOne(new Uint8Array(input), name, access);
  if (!ArrayBuffer.isView(input)) return undefined;
  const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return loneFile(bytes, bytes.length, name ?? 'model', access);
}

/** One file, or a set of them in which the models are yet to be picked out. */
export async function openModel(
  input: ModelInput,
  name: string | undefined,
  access: Access,
): Promise<InputFile | InputFile[]> {
  const one = openOne(input, name, access);
  if (one) return one;
  if (typeof DataTransfer !== 'undefined' && input instanceof DataTransfer)
    return droppedFiles(await listDropped(input), access);
  const items = Symbol.iterator in Object(input) ? [...(input as Iterable<unknown>)] : [input];
  const stranger = items.findIndex((item) => !(item instanceof File));
  if (stranger < 0) return droppedFiles(await listDropped(items as File[]), access);
  const found = items[0] === input ? describe(input) : `a list with ${describe(items[stranger])}`;
  throw badArgument(`a model is a URL, a path, bytes, a File or a set of Files, not ${found}`);
}
