import type { InputFile } from '../input/input-file.ts';
import type { Access } from './access.ts';
import { blobRanges } from './blob-ranges.ts';
import { fileSet, LITTER } from './file-set.ts';
import { findOnWeb } from './web-file.ts';

interface DroppedFile {
  path: string;
  file: Blob;
}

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

export function droppedFiles(files: DroppedFile[], access: Access): InputFile[] {
  const members = files.map(({ path, file }) => ({
    path,
    file: {
      name: path,
      open: async () => access.deliver(file.stream(), path, file.size),
      ranges: async () => blobRanges(file),
    },
  }));
  return fileSet(members, 'it is not among the files given', (address) =>
    findOnWeb(address, undefined, access),
  );
}
