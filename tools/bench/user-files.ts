import { readFile } from 'node:fs/promises';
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
