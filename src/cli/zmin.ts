#!/usr/bin/env node

import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { ZminError } from '../errors.ts';
import { program } from './program.ts';
import { BAD_INPUT, exitStatusOf, report, showProgress } from './report.ts';

// At `process.exit` Playwright kills its browser, even one that is still starting, and removes the profile.
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
process.on('exit', () => showProgress(''));

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : BAD_INPUT);
  report(error instanceof ZminError ? error.message : `internal error: ${error}`);
  process.exitCode = exitStatusOf(error);
}
process.exit();
