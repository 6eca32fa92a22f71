import { accessSync, constants, existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { ZminError } from '../errors.ts';

/** What is wrong with one output is likely to be wrong with the next. */
export class WriteFailure extends ZminError {}

/** Turns a failure of the file system into a line that names the path as the user gave it. */
export function attempt<Result>(verb: 'read' | 'write', path: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    throw new (verb === 'write' ? WriteFailure : ZminError)('file', `cannot ${verb} ${path}: ${reason}`, {
      cause,
    });
  }
}

export function isUrl(model: string): boolean {
  return /^https?:\/\//i.test(model);
}

/** Of a model that is named by a path, or by an address on the web. */
export function locationOf(model: string): URL {
  if (!isUrl(model)) return pathToFileURL(model);
  if (URL.canParse(model)) return new URL(model);
  throw new ZminError('file', `cannot read ${model}: it is not a valid address`);
}

/** Such as /dev/null or a pipe: it is written to, never replaced. */
export function isSpecial(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile();
}

/** Where the path leads through links, whether or not there is a file yet. */
export function destinationOf(path: string): string {
  // For a ring of links, this is what fails.
  if (statSync(path, { throwIfNoEntry: false }) || dirname(path) === path) return realpathSync(path);
  const folder = destinationOf(dirname(path));
  const place = join(folder, basename(path));
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(folder, readlinkSync(place))) : place;
}

/** The nearest folder above it that is there. */
export function existingFolderOf(path: string): string {
  const folder = dirname(destinationOf(path));
  return existsSync(folder) ? folder : existingFolderOf(folder);
}

function refuseFolder(path: string): void {
  if (path === '') throw new Error('the name is empty');
  if (/[\\/]$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error('it is a folder');
  }
}

/** Finds out before any work is done whether it could be read and saved, and would overwrite nothing in use. */
export function checkPaths(models: string[], outputs: string[], references: string[] = []): void {
  const uses = new Map<string, string>();
  for (const [index, path] of [...models, ...references].entries()) {
    if (index < models.length && isUrl(path)) continue;
    attempt('read', path, () => {
      refuseFolder(path);
      accessSync(path, constants.R_OK);
      const use = index < models.length ? 'it is one of the models' : 'it is the reference';
      if (!isSpecial(path)) uses.set(destinationOf(path), use);
    });
  }
  for (const path of outputs) {
    attempt('write', path, () => {
      refuseFolder(path);
      if (existsSync(path)) accessSync(path, constants.W_OK);
      if (isSpecial(path)) return;
      const destination = destinationOf(path);
      accessSync(`${existingFolderOf(destination)}/`, constants.W_OK);
      if (uses.has(destination)) throw new Error(uses.get(destination));
      uses.set(destination, 'it is named for two outputs');
    });
  }
}

/** A picture named after its model may well have the name of the model's texture. */
export function refuseOverwriting(namedByModel: string[], outputs: string[]): void {
  if (namedByModel.length === 0) return;
  const inUse = new Set(namedByModel.filter((path) => !isUrl(path)).map(destinationOf));
  for (const path of outputs) {
    attempt('write', path, () => {
      if (existsSync(path) && inUse.has(destinationOf(path))) throw new Error('the model uses it');
    });
  }
}
