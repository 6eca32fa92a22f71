import { type InputFile, Unreachable } from '../input/input-file.ts';
import type { Access } from './access.ts';
import { blobRanges } from './blob-ranges.ts';
import { isAddress, looseName, spellingsOf } from './reference-paths.ts';
import { findOnWeb } from './web-file.ts';

interface DroppedFile {
  path: string;
  file: Blob;
}

/** What macOS and version control leave in a folder. */
const LITTER = /(^|\/)(\.[^/.][^/]*|__MACOSX)(\/|$)/;

async function filesIn(entry: FileSystemEntry): Promise<DroppedFile[]> {
  const path = entry.fullPath.replace(/^\//, '');
  if (entry.isFile) {
    return [
      { path, file: await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends)) },
    ];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  let files: DroppedFile[] = [];
  // A reader gives a folder's entries in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return files;
    files = files.concat(...(await Promise.all(batch.filter(({ name }) => !LITTER.test(name)).map(filesIn))));
  }
}

function withPath(file: File): DroppedFile {
  return { path: file.webkitRelativePath || file.name, file };
}

/** Looks at a `DataTransfer` before its first await, because the browser empties it after the event. */
export async function listDropped(drop: DataTransfer | Iterable<File>): Promise<DroppedFile[]> {
  if (!('items' in drop))
    return Array.from(drop, withPath).filter(({ path }) => !path.includes('/') || !LITTER.test(path));
  const lists = Array.from(drop.items, (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry?.isDirectory ? filesIn(entry) : file ? [withPath(file)] : [];
  });
  return (await Promise.all(lists)).flat();
}

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps;
}

/** The file at that path, or else the one whose path ends most like it. */
function closestTo(wanted: string, files: DroppedFile[]): DroppedFile | undefined {
  const ending = looseName(wanted).split('/').reverse();
  let best: DroppedFile | undefined;
  let bestScore = 0;
  for (const file of files) {
    if (file.path === wanted) return file;
    const steps = looseName(file.path).split('/').reverse();
    const firstDifference = steps.findIndex((step, at) => step !== ending[at]);
    const score = firstDifference < 0 ? steps.length + 0.5 : firstDifference;
    if (score > bestScore) [best, bestScore] = [file, score];
  }
  return best;
}

/** Files that can name only each other. */
export function droppedFiles(files: DroppedFile[], access: Access): InputFile[] {
  const inputOf = ({ path, file }: DroppedFile): InputFile => ({
    name: path,
    open: async () => access.deliver(file.stream(), path, file.size),
    ranges: async () => blobRanges(file),
    async find(reference) {
      if (isAddress(reference)) return findOnWeb(reference, undefined, access);
      for (const spelling of spellingsOf(reference)) {
        const wanted = stepsOf(`${path}/../${spelling}`).join('/');
        const found = closestTo(wanted, files);
        // Files that were picked without their folders match by name alone, and that is no guess.
        if (found)
          return {
            ...inputOf(found),
            isGuess: found.path.includes('/') && looseName(found.path) !== looseName(wanted),
          };
      }
      throw new Unreachable('it is not among the files given');
    },
  });
  return files.map(inputOf);
}
