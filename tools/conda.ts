import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ZminError } from '../src/errors.ts';
import { succeeds } from './programs.ts';

/** Installs packages of conda-forge into a folder of this name, unless they are there, and returns its path. */
export function installFromConda(name: string, packages: string[]): string {
  const folder = resolve('node_modules/.cache', name);
  const records = existsSync(join(folder, 'conda-meta')) ? readdirSync(join(folder, 'conda-meta')) : [];
  const isThere = (wanted: string): boolean =>
    records.some((record) => new RegExp(`^${wanted.split('=')[0]}-\\d`).test(record));
  const flags = ['--yes', '--quiet', '--override-channels', '--channel=conda-forge', `--prefix=${folder}`];
  if (
    packages.every(isThere) ||
    succeeds('micromamba', [records.length > 0 ? 'install' : 'create', ...flags, ...packages])
  )
    return folder;
  throw new ZminError(
    'device',
    `this needs Linux, and micromamba to install ${packages.join(', ')} from conda-forge`,
  );
}
