import { type ByteRanges, type Content, type InputFile, Unreachable } from '../input/input-file.ts';
import { type Access, NO_SUCH_FILE, refusal } from './access.ts';
import { guessesFor, isAddress, looseName, spellingsOf } from './reference-paths.ts';
import { findOnWeb } from './web-file.ts';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: NO_SUCH_FILE,
  ENOTDIR: NO_SUCH_FILE,
  EACCES: 'permission to read it is denied',
};

// Asked for by name at run time, so that bundlers meet no import of Node's.
const disk = () => process.getBuiltinModule('node:fs').promises;
const paths = () => process.getBuiltinModule('node:path');

export function hasDisk(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function';
}

function rejectAsUnreachable(cause: NodeJS.ErrnoException): never {
  throw new Unreachable(FILE_PROBLEMS[cause.code ?? ''] ?? cause.message, { cause });
}

/** The file is opened for each read, since nothing says when a model is done with. */
export async function diskRanges(path: string): Promise<ByteRanges | undefined> {
  const status = await disk()
    .stat(path)
    .catch(() => undefined);
  if (!status?.isFile()) return undefined;
  return {
    size: status.size,
    async read(start, end) {
      const file = await disk().open(path).catch(rejectAsUnreachable);
      const reading = file
        .read(new Uint8Array(end - start), 0, end - start, start)
        .catch(rejectAsUnreachable);
      const { buffer, bytesRead } = await reading.finally(() => file.close());
      return buffer.subarray(0, bytesRead);
    },
  };
}

async function openPath(path: string, name: string, access: Access): Promise<Content> {
  const file = await disk().open(path).catch(rejectAsUnreachable);
  const status = await file.stat();
  if (status.isDirectory()) {
    await file.close();
    throw new Unreachable('this is a folder, not a file');
  }
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        const { buffer, bytesRead } = await file.read(
          new Uint8Array(Math.min(status.size || 2 ** 16, 2 ** 20)),
        );
        if (bytesRead > 0) return controller.enqueue(buffer.subarray(0, bytesRead));
        await file.close();
        controller.close();
      } catch (error) {
        await file.close();
        throw error;
      }
    },
    cancel: () => file.close(),
  });
  return access.deliver(stream, name, status.size);
}

function isWithin(path: string, folder: string): boolean {
  const { relative, isAbsolute, sep } = paths();
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

/** A folder's names, each by itself and by its loose form. */
async function listFolder(folder: string): Promise<Map<string, string>> {
  const names = await disk()
    .readdir(folder)
    .catch((): string[] => []);
  const loose = names.toReversed().map((name) => [`/${looseName(name)}`, name] as const);
  return new Map([...loose, ...names.map((name) => [name, name] as const)]);
}

/** The files of a model on disk, and the guard that keeps its references near it. */
class Folder {
  private readonly modelPath: string;
  private readonly access: Access;
  private allowed?: Promise<string[]>;
  private readonly listings = new Map<string, Promise<Map<string, string>>>();

  constructor(modelPath: string, access: Access) {
    this.modelPath = modelPath;
    this.access = access;
  }

  fileAt(path: string, name: string): InputFile {
    return {
      name,
      open: () => openPath(path, name, this.access),
      ranges: () => diskRanges(path),
      find: (reference) => this.find(reference, paths().dirname(path)),
    };
  }

  private async find(reference: string, folder: string): Promise<InputFile> {
    if (isAddress(reference)) return findOnWeb(reference, undefined, this.access);
    const { resolve, relative, dirname } = paths();
    const spellings = spellingsOf(reference);
    const guesses = spellings.flatMap(guessesFor);
    const candidates = [
      ...[...spellings, ...guesses].map((path) => resolve(folder, path)),
      ...[...spellings, ...guesses]
        .map((path) => resolve(dirname(this.modelPath), path))
        .filter(() => folder !== dirname(this.modelPath)),
    ];

    let isRefused = false;
    for (const [index, candidate] of candidates.entries()) {
      // First by its spelling, so that nothing outside is touched; then by where its links lead.
      const isNear = await this.allows(candidate);
      const path = isNear ? await this.matchCase(candidate) : undefined;
      const target =
        path &&
        (await disk()
          .realpath(path)
          .catch(() => undefined));
      if (!isNear || (target && !(await this.allows(target)))) {
        isRefused = true;
      } else if (path && target && (await disk().stat(target)).isFile()) {
        this.access.onDiskFile?.(path);
        const name = isWithin(path, '.') ? relative('.', path) : path;
        return { ...this.fileAt(path, name), isGuess: index >= spellings.length };
      }
    }
    throw isRefused
      ? refusal("it is outside the model's folder and the working folder", this.access)
      : new Unreachable(NO_SUCH_FILE);
  }

  /** The path that exists, whatever the case of the names in it. Each folder is listed once. */
  private async matchCase(path: string): Promise<string | undefined> {
    const { basename, dirname, join } = paths();
    const { existsSync } = process.getBuiltinModule('node:fs');
    const missing: string[] = [];
    let found = path;
    for (; !this.listings.has(found) && !existsSync(found); found = dirname(found)) {
      if (dirname(found) === found) return undefined;
      missing.push(basename(found));
    }
    for (const wanted of missing.reverse()) {
      const listing = this.listings.get(found) ?? listFolder(found);
      this.listings.set(found, listing);
      const names = await listing;
      const name = names.get(wanted) ?? names.get(`/${looseName(wanted)}`);
      if (name === undefined) return undefined;
      found = join(found, name);
    }
    return found;
  }

  private async allows(path: string): Promise<boolean> {
    if (this.access.limits.allowExternal) return true;
    this.allowed ??= this.listAllowed();
    return (await this.allowed).some((folder) => isWithin(path, folder));
  }

  private async listAllowed(): Promise<string[]> {
    // A pipe has no folder of its own.
    const hasFolder = !this.modelPath.startsWith('/dev/fd/') && this.modelPath !== '/dev/stdin';
    const folders = [process.cwd(), ...(hasFolder ? [paths().dirname(this.modelPath)] : [])];
    return [...folders, ...(await Promise.all(folders.map((folder) => disk().realpath(folder))))];
  }
}

export function diskFile(location: string | URL, name: string, access: Access): InputFile {
  const isUrl = /^file:/i.test(String(location));
  const path = paths().resolve(
    isUrl ? process.getBuiltinModule('node:url').fileURLToPath(location) : String(location),
  );
  return new Folder(path, access).fileAt(path, name);
}
