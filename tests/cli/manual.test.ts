// The command lines and flags of the docs are those of the command.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { program } from '../../src/cli/program.ts';
import { codeBlocks } from '../support/docs.ts';

const COMMAND_LINE = /(?<=^ *(?:\$ )?(?:npx )?zmin )[a-z-].*/gm;

function helpOf(command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

function commandLinesIn({ page, code }) {
  return (code.replaceAll('\\\n', '').match(COMMAND_LINE) ?? []).map((line) => [page, line]);
}

/** Throws what the command would say against the line, but does none of its work. */
function parse(line) {
  const words = line
    .replace(/--shard \$\S+/, '--shard 1/2')
    .replace(/ +(#|\||>|&&) .*/, '')
    .match(/'[^']*'|"[^"]*"|\S+/g);
  const zmin = program();
  for (const command of zmin.commands) command.action(() => {});
  for (const command of [zmin, ...zmin.commands])
    command.configureOutput({ writeOut() {}, outputError() {} });
  try {
    zmin.parse(
      words.map((word) => word.replace(/^(['"])(.*)\1$/, '$2')),
      { from: 'user' },
    );
  } catch (error) {
    if (error.exitCode !== 0) throw error;
  }
}

test.each(codeBlocks().flatMap(commandLinesIn))('%s: zmin %s', (_, line) => {
  expect(() => parse(line)).not.toThrow();
});

test('a line with a wrong flag or value would not pass', () => {
  expect(() => parse('render a.ply -o a.png --veiw iso')).toThrow('unknown option');
  expect(() => parse('draw a.ply -o a.svg --sheet B5')).toThrow('Expected A0');
});

test('the manual has every flag of every verb, and no other', () => {
  const manual = readFileSync('docs/command.md', 'utf8').replace(/playwright run-server[^`\n]*/g, '');
  const flags = program().commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(new Set(manual.match(/(?<![\w-])--[a-z][a-z-]+/g))).toEqual(
    new Set([...flags, '--help', '--version']),
  );
});

test.each(program().commands.map((command) => [command.name(), command]))(
  '%s --help has examples that parse',
  (_, command) => {
    const examples = helpOf(command).match(COMMAND_LINE);
    expect(examples.length).toBeGreaterThan(0);
    for (const line of examples) parse(line);
  },
);
