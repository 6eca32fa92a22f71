import { Command } from 'commander';
import { description, version } from '../../package.json';
import { bakeCommand } from './bake-command.ts';
import { drawCommand } from './draw-command.ts';
import { infoCommand } from './info-command.ts';
import { publishCommand } from './publish-command.ts';
import { renderCommand } from './render-command.ts';
import { report } from './report.ts';
import { viewCommand } from './view-command.ts';

const EPILOGUE = `
Example:
  zmin render dragon.ply -o dragon.png

"zmin render --help" has every flag, and more examples.
Exit status: 0 done, 1 differs from --reference, 2 bad input or usage, 3 no browser or adapter.`;

/** The command and its verbs. It throws where commander would exit. */
export function program(): Command {
  const zmin = new Command('zmin')
    .description(description)
    .version(version)
    .addHelpText('after', EPILOGUE)
    .configureOutput({ outputError: (message) => report(message.replace(/^error: /, '')) })
    .exitOverride();
  for (const command of [
    renderCommand(),
    drawCommand(),
    infoCommand(),
    viewCommand(),
    bakeCommand(),
    publishCommand(),
  ])
    zmin.addCommand(command.copyInheritedSettings(zmin));
  return zmin;
}
