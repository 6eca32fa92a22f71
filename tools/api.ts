// `npm run api`: writes the report of the public API, which a test holds the code to.

import { mkdirSync, writeFileSync } from 'node:fs';
import { commandReport } from './api/command.ts';
import { libraryReport } from './api/library.ts';
import { viewerReport } from './api/viewer.ts';

const NOTICE = '`npm run api` writes this file, and `npm test` fails if it is out of date.';

/** The text of each file of the report, by its path. */
export const REPORTS: Record<string, () => Promise<string>> = {
  'api/library.md': async () => `# Entry points\n\n${NOTICE}\n\n${await libraryReport()}`,
  'api/viewer.md': async () => `# The element\n\n${NOTICE}\n\n${viewerReport()}`,
  'api/command.md': async () => `# The command\n\n${NOTICE}\n\n${commandReport()}`,
};

export default async function writeReports(): Promise<void> {
  mkdirSync('api', { recursive: true });
  for (const [path, report] of Object.entries(REPORTS)) writeFileSync(path, await report());
}
