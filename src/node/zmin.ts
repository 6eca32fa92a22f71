#!/usr/bin/env node

import { constants } from 'node:os';
import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { type ErrorKind, ZminError } from '../errors.ts';
import { drawCommand } from './draw-command.ts';
import { infoCommand } from './info-command.ts';
import { renderCommand } from './render-command.ts';
import { report } from './report.ts';

const BAD_INPUT = 2;
const NO_DEVICE = 3;
/** EX_SOFTWARE of sysexits.h: a fault of zmin's own. */
const INTERNAL_ERROR = 70;

const EXIT_STATUS: Record<ErrorKind, number> = {
  argument: BAD_INPUT,
  file: BAD_INPUT,
  limit: BAD_INPUT,
  device: NO_DEVICE,
};

const EPILOGUE = `
Example:
  zmin render dragon.ply -o dragon.png

"zmin render --help" has every flag, and more examples.
Exit status: 0 done, 2 bad input or usage, 3 no browser or adapter.`;

function program(): Command {
  const zmin = new Command('zmin')
    .description(description)
    .version(version)
    .addHelpText('after', EPILOGUE)
    .configureOutput({ outputError: (message) => report(message.replace(/^error: /, '')) })
    .exitOverride();
  for (const command of [renderCommand(), drawCommand(), infoCommand()])
    zmin.addCommand(command.copyInheritedSettings(zmin));
  return zmin;
}

async function exitStatusOfRun(): Promise<number> {
  try {
    await program().parseAsync();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
    report(error instanceof ZminError ? error.message : `internal error: ${error}`);
    return error instanceof ZminError ? EXIT_STATUS[error.kind] : INTERNAL_ERROR;
  }
}

// At `process.exit` Playwright kills its browser, even one that is still starting, and removes the profile.
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
process.exit(await exitStatusOfRun());
