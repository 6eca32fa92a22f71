import {
  accessSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { ZminError } from '../errors.ts';

export interface OutputFile {
  path: string;
  bytes: Uint8Array;
}

/** Turns a failure of the file system into a line that names the path as the user gave it. */
function attempt<Result>(verb: 'read' | 'write', path: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    throw new ZminError('file', `cannot ${verb} ${path}: ${reason}`, { cause });
  }
}

/** Such as /dev/null or a pipe: it is written to, never replaced. */
function isSpecial(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** Where the path leads through links, whether or not there is a file yet. */
function destinationOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
}

function refuseFolder(path: string): void {
  if (path === '') throw new Error('the name is empty');
  if (/[\\/]$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error('it is a folder');
  }
}

/** Finds out before any work is done whether it could be read and saved, and would overwrite nothing in use. */
export function checkPaths(inputs: string[], outputs: string[]): void {
  const uses = new Map<string, string>();
  for (const path of inputs) {
    attempt('read', path, () => {
      refuseFolder(path);
      accessSync(path, constants.R_OK);
      if (!isSpecial(path)) uses.set(destinationOf(path), 'it is one of the models');
    });
  }
  for (const path of outputs) {
    attempt('write', path, () => {
      refuseFolder(path);
      if (existsSync(path)) accessSync(path, constants.W_OK);
      if (isSpecial(path)) return;
      const destination = destinationOf(path);
      accessSync(dirname(destination), constants.W_OK);
      if (uses.has(destination)) throw new Error(uses.get(destination));
      uses.set(destination, 'it is named for two outputs');
    });
  }
}

/** A picture named after its model may well have the name of the model's texture. */
export function refuseOverwriting(namedByModel: string[], outputs: string[]): void {
  const inUse = new Set(namedByModel.map(destinationOf));
  for (const path of outputs) {
    attempt('write', path, () => {
      if (existsSync(path) && inUse.has(destinationOf(path))) throw new Error('the model uses it');
    });
  }
}

/**
 * Writes each file beside its place, and moves them there only once all are whole. Being synchronous,
 * it is not cut short by a signal's handler.
 */
export function writeWhole(files: OutputFile[]): void {
  const drafts: { path: string; draft: string; destination: string }[] = [];
  try {
    for (const { path, bytes } of files) {
      attempt('write', path, () => {
        if (isSpecial(path)) return writeFileSync(path, bytes);
        const destination = destinationOf(path);
        const draft = join(dirname(destination), `.zmin-${process.pid}-${drafts.length}`);
        drafts.push({ path, draft, destination });
        writeFileSync(draft, bytes, { mode: statSync(destination, { throwIfNoEntry: false })?.mode });
      });
    }
    for (const { path, draft, destination } of drafts) {
      attempt('write', path, () => renameSync(draft, destination));
    }
  } finally {
    for (const { draft } of drafts) rmSync(draft, { force: true });
  }
}
