import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { ZminError } from '../../src/errors.ts';

/** npm runs a script in the project's folder, but a user's path is from where the user stands. */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

export function readUserFile(path: string): Promise<Buffer<ArrayBuffer>> {
  return readFile(userPath(path)).catch(({ message }: Error) => {
    throw new ZminError('file', `${path} cannot be read: ${message}`);
  });
}

export function writeUserFile(path: string, text: string): Promise<void> {
  return writeFile(userPath(path), text).catch(({ message }: Error) => {
    throw new ZminError('file', `${path} cannot be written: ${message}`);
  });
}
