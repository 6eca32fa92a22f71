// Global set-up of the tests that hold our files to programs of others.

import { delimiter, join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { installFromConda } from '../../tools/conda.ts';

const PACKAGES = ['python=3.12', 'py-opencv=*=headless*', 'pycocotools', 'parallel', 'poppler', 'ezdxf'];

export default function install({ config }: TestProject): void {
  config.env = {
    ...config.env,
    PATH: join(installFromConda('zmin-peers', PACKAGES), 'bin') + delimiter + process.env.PATH,
  };
}
