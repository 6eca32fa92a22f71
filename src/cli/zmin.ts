#!/usr/bin/env node

import { CommanderError } from 'commander';
import { ZminError } from '../errors.ts';
import { leave, leaveAtSignals } from './leaving.ts';
import { program } from './program.ts';
import { BAD_INPUT, exitStatusOf, report, showProgress } from './report.ts';

leaveAtSignals();
process.on('exit', () => showProgress(''));

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) leave(error.exitCode === 0 ? 0 : BAD_INPUT);
  report(error instanceof ZminError ? error.message : `internal error: ${error}`);
  process.exitCode = exitStatusOf(error);
}
leave();
