// Firefox, Deno, and one Vulkan driver for them and for Dawn to share.

import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installFromConda } from '../conda.ts';

const PROGRAMS = ['firefox', 'deno', 'mesa-lavapipe'];
/** The programs load these, but their packages leave them to the system, and a server has none. */
const LIBRARIES = ['libvulkan-loader', 'gtk3', 'alsa-lib'];

/** Returns the environment variables that make a new process find the programs and the driver. */
export function installRuntimes(): Record<string, string> {
  const folder = installFromConda('zmin-runtimes', [...PROGRAMS, ...LIBRARIES]);
  const drivers = join(folder, 'share/vulkan/icd.d');
  return {
    PATH: join(folder, 'bin') + delimiter + process.env.PATH,
    LD_LIBRARY_PATH: join(folder, 'lib'),
    VK_ICD_FILENAMES: join(drivers, readdirSync(drivers)[0]),
  };
}
