import { badArgument, describe } from '../arguments.ts';
import { ZminError } from '../errors.ts';

/** A URL, a path in Node, the bytes themselves, or a `File`. */
export type ModelInput = string | URL | ArrayBuffer | ArrayBufferView | Blob;

type Content = Uint8Array | ReadableStream<Uint8Array>;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission to read it is denied',
};

export function nameOf(input: ModelInput): string {
  if (typeof input === 'string' || input instanceof URL) {
    return /^(data|blob):/.test(String(input)) ? 'model' : String(input);
  }
  return input instanceof Blob && 'name' in input ? String(input.name) : 'model';
}

async function download(url: string | URL, name: string): Promise<Content> {
  const response = await fetch(url).catch((cause: Error) => {
    throw new ZminError('file', `${name}: the request failed (${cause.message})`, { cause });
  });
  if (!response.ok) {
    await response.body?.cancel();
    throw new ZminError(
      'file',
      `${name}: the server answered ${response.status} ${response.statusText}`.trim(),
    );
  }
  return response.body ?? new Uint8Array();
}

async function openFile(path: string | URL, name: string): Promise<Content> {
  // Asked for by name at run time, so that bundlers meet no import of Node's.
  const { promises: files } = process.getBuiltinModule('node:fs');
  const { Readable } = process.getBuiltinModule('node:stream');
  const file = await files.open(path).catch((cause: NodeJS.ErrnoException) => {
    throw new ZminError('file', `${name}: ${FILE_PROBLEMS[cause.code ?? ''] ?? cause.message}`, { cause });
  });
  if ((await file.stat()).isDirectory()) {
    await file.close();
    throw new ZminError('file', `${name}: this is a folder, not a file`);
  }
  return Readable.toWeb(file.createReadStream({ highWaterMark: 1 << 20 })) as ReadableStream<Uint8Array>;
}

export async function openModel(input: ModelInput, name: string): Promise<Content> {
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof Blob) return input.stream();
  if (typeof input !== 'string' && !(input instanceof URL)) {
    throw badArgument(`loadModel takes a URL, a path, bytes or a File, not ${describe(input)}`);
  }
  const hasFiles = typeof globalThis.process?.getBuiltinModule === 'function';
  if (!hasFiles || /^(https?|data|blob):/i.test(String(input))) return download(input, name);
  return openFile(/^file:/i.test(String(input)) ? new URL(input) : input, name);
}
