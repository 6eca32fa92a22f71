// Global set-up of the runtime tests. A library path is read when a process starts, so it is set before the
// workers do.

import type { TestProject } from 'vitest/node';
import { installRuntimes } from '../../tools/runtimes/install.ts';

export default function install({ config }: TestProject): void {
  config.env = { ...config.env, ...installRuntimes() };
}
