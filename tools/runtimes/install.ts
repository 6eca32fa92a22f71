// Firefox, Deno, and one Vulkan driver for them and for Dawn to share.

import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { ZminError } from '../../src/errors.ts';
import { succeeds } from '../programs.ts';

const PROGRAMS = ['firefox', 'deno', 'mesa-lavapipe'];
/** The programs load these, but their packages leave them to the system, and a server has none. */
const LIBRARIES = ['libvulkan-loader', 'gtk3', 'alsa-lib'];
const PACKAGES = [...PROGRAMS, ...LIBRARIES];
const FOLDER = resolve('node_modules/.cache/zmin-runtimes');

function isInstalled(): boolean {
  const records = join(FOLDER, 'conda-meta');
  const names = existsSync(records) ? readdirSync(records) : [];
  return PACKAGES.every((wanted) => names.some((name) => new RegExp(`^${wanted}-\\d`).test(name)));
}

/** Returns the environment variables that make a new process find the programs and the driver. */
export function installRuntimes(): Record<string, string> {
  const flags = ['--yes', '--quiet', '--override-channels', '--channel=conda-forge', `--prefix=${FOLDER}`];
  if (!isInstalled() && !succeeds('micromamba', ['create', ...flags, ...PACKAGES])) {
    throw new ZminError(
      'device',
      `this needs Linux, and micromamba to install ${PACKAGES.join(', ')} from conda-forge`,
    );
  }
  const drivers = join(FOLDER, 'share/vulkan/icd.d');
  return {
    PATH: join(FOLDER, 'bin') + delimiter + process.env.PATH,
    LD_LIBRARY_PATH: join(FOLDER, 'lib'),
    VK_ICD_FILENAMES: join(drivers, readdirSync(drivers)[0]),
  };
}
